#!/bin/bash
# Runs a case under Slurm. Before the time limit it checkpoints and requeues itself, until the case is finished.
#
#   sbatch --ntasks=64 --time=4:00:00 slurm-job.sh CASE [options of 'splitlsq run']
#
#   SPLITLSQ        the program; default: splitlsq on the PATH
#   OUT             the output folder; default: NAME-JOBID.out. A checkpoint that is there is resumed
#   MAX_REQUEUES    default: 20
#   SLURM_MPI_TYPE  pmi2 (the default) for MPICH and Intel MPI, pmix for Open MPI, cray_shasta for Cray MPICH
#
# Intel MPI also needs I_MPI_PMI_LIBRARY to name Slurm's libpmi2.so.
#
#SBATCH --job-name=splitlsq
#SBATCH --ntasks=2
#SBATCH --time=1:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
# The ranks get this signal five minutes before the limit. One step and one checkpoint must fit in that time.
#SBATCH --signal=USR1@300
set -euo pipefail

case_file=${1:?usage: sbatch slurm-job.sh CASE [options]}
shift
out=${OUT:-$(basename "$case_file" .toml)-${SLURM_JOB_ID:?submit this script with sbatch}.out}
stopped=75

# Killing the other ranks as soon as one exits with 75 would hide that code. --wait still ends a job that has lost a rank.
status=0
srun --mpi="${SLURM_MPI_TYPE:-pmi2}" --kill-on-bad-exit=0 --wait=8 "${SPLITLSQ:-splitlsq}" run "$case_file" --out "$out" --resume "$@" || status=$?
((status == stopped)) || exit "$status"

# A cancelled job checkpoints too, and must stay cancelled.
[[ $(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T) == RUNNING ]] || exit "$stopped"

if ((${SLURM_RESTART_COUNT:-0} >= ${MAX_REQUEUES:-20})); then
    echo "Not requeued again. To go on, submit the job with OUT='$out'." >&2
    exit "$stopped"
fi

echo "Requeueing job $SLURM_JOB_ID." >&2
scontrol requeue "$SLURM_JOB_ID"
