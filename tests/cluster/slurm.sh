#!/bin/bash
# Checks the Slurm scripts under a real Slurm of one node, on the loopback of a private network namespace. It takes some minutes.
set -euo pipefail
# shellcheck source=tests/cluster/common.sh
source "$(dirname "$0")/common.sh"
# Slurm loads PMIx by the name that only the development package has.
isolate slurm-wlm openmpi-bin libpmix-dev

hostname localhost
# The resolver finds no IPv4 address at all while 127.0.0.1 is the only one.
ip address add 127.0.0.2/8 dev lo
mkdir -p /run/slurm/spool
export SLURM_CONF=/run/slurm/slurm.conf
cat >"$SLURM_CONF" <<'CONF'
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
# Nothing outside this namespace can reach the daemons.
AuthType=auth/none
CredType=cred/none
StateSaveLocation=/run/slurm/state
SlurmdSpoolDir=/run/slurm/spool
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=2,batch_sched_delay=0
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=localhost Default=YES
CONF
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &

# await WHAT COMMAND...
await() {
    local deadline=$((SECONDS + 300))
    until "${@:2}"; do
        ((SECONDS < deadline)) || fail "waited in vain for $1"
        sleep 0.5
    done
}
node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
field() { scontrol show job "$job" | grep -oP "\b$1=\K\S+"; }
has_run() { [[ $(field JobState) =~ ^(COMPLETED|FAILED|CANCELLED|TIMEOUT)$ ]]; }
was_requeued_or_has_run() { [[ $(field JobState) == PENDING && $(field Restarts) != 0 ]] || has_run; }
has_stepped() { [[ -f $1/history.csv ]] && (($(wc -l <"$1/history.csv") > 3)); }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
submit() { job=$(sbatch --parsable --output=job.log "$@"); }
expect_end() {
    await "job $job" has_run
    [[ "$(field JobState) $(field Restarts)" == "$1 $2" ]] || fail "job $job is $(field JobState) after $(field Restarts) restarts, not $1 after $2"
}

await "the node" node_is_idle
"$SPLITLSQ" run "my case.toml" --out alone.out --quiet >/dev/null
endless=(--set time.steps=10000000 --set output.fields=false)

for launcher in pmi2:MPICH "pmix:Open MPI"; do
    SLURM_MPI_TYPE=${launcher%:*} submit --ntasks=3 scripts/slurm-job.sh "my case.toml"
    expect_end COMPLETED 0
    same_answer "my case-$job.out" alone.out 3 "${launcher#*:}"
    echo "ok: srun --mpi=${launcher%:*} runs on ${launcher#*:}"
done

# The shell is one task of three, and the others end at once. From it, a rank can be alone, started by -n, or a task of a new step.
cat >wrapper <<'WRAPPER'
#!/bin/bash
"$SPLITLSQ" "$@"
exit $?
WRAPPER
chmod +x wrapper
cat >typed <<'TYPED'
set -ex
"$SPLITLSQ" --help
"$SPLITLSQ" run "my case.toml" --out "$1-1.out"
"$SPLITLSQ" run "my case.toml" --out "$1-2.out" -n 2
srun --overlap --mpi=pmi2 --ntasks=3 ./wrapper run "my case.toml" --out "$1-3.out"
TYPED
for type in none pmi2 pmix; do
    shell="srun --mpi=$type --ntasks=3 --pty bash -c '[ \$SLURM_PROCID != 0 ] || bash typed $type'"
    timeout --foreground 3m script --quiet --return --command "$shell" /dev/null >"shell-$type.log" < <(sleep 200) ||
        fail "a command failed in the shell of srun --mpi=$type --pty"
    same_answer "$type-1.out" alone.out 1 none
    same_answer "$type-2.out" alone.out 2 MPICH
    same_answer "$type-3.out" alone.out 3 MPICH
    echo "ok: the commands work in the shell of srun --mpi=$type --pty"
done

# Slurm's own warning stops the first two turns of a case that would never end. For the third turn its end is brought near.
sed 's/^steps = .*/step = 0.02/; s/^end = .*/end = 100000/' "my case.toml" >long.toml
OUT="long run.out" submit --time=2 --signal=USR1@60 scripts/slurm-job.sh long.toml --set "mesh.cells=[300,300]" --set output.fields=false
for turn in 1 2; do
    await "requeue $turn" was_requeued_or_has_run
    [[ $(field JobState) == PENDING ]] || fail "the job was not requeued before its time limit"
    steps=$(($(wc -l <"long run.out/history.csv") + 3))
    ((turn == 1)) || sed -i "s/^end = .*/end = $((steps * 2))e-2/" long.toml
    # Slurm would hold a requeued job for two minutes. It refuses one that starts in the second in which its last turn was revoked.
    sleep 2
    scontrol update JobId="$job" StartTime=now
    ((turn == 2)) || await "the second turn" grep -q Resuming job.log
done
expect_end COMPLETED 2
"$SPLITLSQ" run long.toml --set "mesh.cells=[300,300]" --set output.fields=false -n 2 --out unbroken.out --quiet >/dev/null
same_answer "long run.out" unbroken.out 2 MPICH
cmp <(cut -d, -f1 "long run.out/history.csv") <(cut -d, -f1 unbroken.out/history.csv) || fail "the history has a gap or a repeat"
echo "ok: requeued twice at the time limit, the job ends after $steps steps as the unbroken run does"

OUT=cancelled.out submit scripts/slurm-job.sh "my case.toml" "${endless[@]}"
await "the first steps" has_stepped cancelled.out
scancel "$job"
expect_end CANCELLED 0
compgen -G "cancelled.out/checkpoint/step*" >/dev/null || fail "the cancelled job left no checkpoint"
echo "ok: a cancelled job checkpoints, and is not requeued"

OUT=killed.out submit scripts/slurm-job.sh "my case.toml" "${endless[@]}"
await "the first steps" has_stepped killed.out
kill -KILL "$(scontrol listpids "$job.0" | awk '$4 == 1 { print $1 }')"
killed=$SECONDS
expect_end FAILED 0
echo "ok: a job that loses a rank fails, after $((SECONDS - killed)) s"

scripts/slurm-sweep.sh "my case.toml" 1,2 "my sweep" >/dev/null
await "the sweep" queue_is_empty
same_answer "my sweep/2-shared.out" alone.out 2 MPICH
[[ $(grep -cE '^\W*[12]\W+(shared|split)' "my sweep/table.txt") == 3 ]] || fail "the sweep's table lacks a run: $(cat "my sweep/table.txt")"
echo "ok: the sweep tabulates its three runs"
