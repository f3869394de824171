#!/bin/bash
# Runs a case under PBS Professional or OpenPBS. Before the time limit it checkpoints and submits itself again.
#
#   qsub -v CASE=part.toml pbs-job.sh
#
# Load your modules first: the job gets the environment that it is submitted from. Or name them, as in -v CASE=part.toml,MODULES=openmpi.
# Set the resources in this file, not on the command line, so that the later jobs get them too.
# With -v you may also give SPLITLSQ, OUT and MAX_REQUEUES, as in slurm-job.sh, and MPIEXEC. PBS allows no comma in their values.
#
#PBS -N splitlsq
#PBS -j oe
#PBS -V
#PBS -l select=2:ncpus=16:mpiprocs=16
#PBS -l walltime=01:00:00
set -euo pipefail

# Less than the walltime above, by the time that the start, one step and one checkpoint take.
stop_after=55m

# PBS and the login shell set a PATH of their own, even with -V.
export PATH=${PBS_O_PATH:+$PBS_O_PATH:}$PATH MODULES=${MODULES:-}
if [[ -n $MODULES ]]; then
    # The module command is a function that a login shell defines, and it does not expect these options.
    set +eu
    # shellcheck source=/dev/null
    command -v module >/dev/null || source /etc/profile
    # shellcheck disable=SC2086 # one word for each module
    module load $MODULES || exit 1
    set -eu
fi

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
