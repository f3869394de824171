#!/bin/bash
# Submits a strong-scaling study: a job for each rank count and layout, and a last one that writes FOLDER/table.txt.
#
#   slurm-sweep.sh CASE 1,2,4,8 FOLDER [options of 'splitlsq run']
#
# sbatch takes its options from the environment: SBATCH_PARTITION, SBATCH_ACCOUNT, SBATCH_TIMELIMIT and so on.
# SPLITLSQ and SLURM_MPI_TYPE are as in slurm-job.sh.
set -euo pipefail

if (($# < 3)) || [[ ! $2 =~ ^[1-9][0-9]*(,[1-9][0-9]*)*$ ]]; then
    echo "usage: slurm-sweep.sh CASE 1,2,4,8 FOLDER [options]" >&2
    exit 2
fi

case_file=$1
mapfile -t counts < <(tr , '\n' <<<"$2" | sort -nu)
export SWEEP=$3 SPLITLSQ=${SPLITLSQ:-splitlsq}
shift 3
[[ -f $case_file ]] || { echo "$case_file: no such file." >&2; exit 2; }
[[ ! -e $SWEEP ]] || { echo "$SWEEP exists already. Name a new folder." >&2; exit 2; }
mkdir -p "$SWEEP"

# Slurm reads % in the name of a log as a pattern.
logs=${SWEEP//%/%%}
jobs=
for ranks in "${counts[@]}"; do
    for layout in shared split; do
        [[ $ranks == 1 && $layout == split ]] && continue
        # Each run has its nodes to itself and is never requeued, or its time would not compare.
        job=$(OUT=$SWEEP/$ranks-$layout.out MAX_REQUEUES=0 sbatch --parsable --exclusive --no-requeue --ntasks="$ranks" \
            --output="$logs/$ranks-$layout.log" "$(dirname "$0")/slurm-job.sh" "$case_file" --layout "$layout" "$@")
        jobs+=:${job%%;*}
    done
done

sbatch --job-name=splitlsq-table --ntasks=1 --time=5 --dependency="afterany$jobs" --output="$logs/table.txt" <<'TABLE'
#!/bin/bash
finished=()
for log in "$SWEEP"/*.log; do
    out=${log%.log}.out
    if grep -qs '"finished": true' "$out/summary.json"; then finished+=("$out"); else echo "Left out, as it did not finish: see $log"; fi
done
"$SPLITLSQ" scale "${finished[@]}" --out "$SWEEP"
TABLE
echo "The table will be in $SWEEP/table.txt."
