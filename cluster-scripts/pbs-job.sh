#!/bin/bash
# Runs a case under PBS Professional or OpenPBS. Before the time limit it checkpoints and submits itself again.
#
#   qsub -v CASE=part.toml pbs-job.sh
#
# Set the resources in this file, not on the command line, so that the later jobs get them too.
# With -v you may also give SPLITLSQ, OUT and MAX_REQUEUES, as in slurm-job.sh, and MPIEXEC. PBS allows no comma in their values.
#
#PBS -N splitlsq
#PBS -j oe
#PBS -l select=2:ncpus=16:mpiprocs=16
#PBS -l walltime=01:00:00
set -euo pipefail

# Less than the walltime above, by the time that the start, one step and one checkpoint take.
stop_after=55m

script=$(realpath "$0")
cd "${PBS_O_WORKDIR:?submit this script with qsub}"
export CASE=${CASE:?usage: qsub -v CASE=part.toml pbs-job.sh}
export OUT=${OUT:-$(basename "$CASE" .toml)-${PBS_JOBID%%.*}.out}
export SPLITLSQ=${SPLITLSQ:-splitlsq} MPIEXEC=${MPIEXEC:-mpiexec} MAX_REQUEUES=${MAX_REQUEUES:-20}
stopped=75

status=0
"$MPIEXEC" -n "$(wc -l <"$PBS_NODEFILE")" "$SPLITLSQ" run "$CASE" --out "$OUT" --resume --wall-time "$stop_after" || status=$?
((status == stopped)) || exit "$status"

if ((MAX_REQUEUES-- == 0)); then
    echo "Not submitted again. To go on, submit the job with OUT='$OUT'." >&2
    exit "$stopped"
fi

qsub -v CASE,OUT,SPLITLSQ,MPIEXEC,MAX_REQUEUES "$script"
