#!/bin/bash
# Checks hostfile-launch.sh with MPICH and with Open MPI, over TCP between two network namespaces that stand for two machines.
set -euo pipefail
# shellcheck source=tests/cluster/common.sh
source "$(dirname "$0")/common.sh"
isolate openmpi-bin

printf '127.0.0.1 localhost\n192.0.2.1 alpha\n192.0.2.2 beta\n' >/run/hosts
mount --bind /run/hosts /etc/hosts
ip netns add alpha
ip netns add beta
ip link add wire netns alpha type veth peer name wire netns beta
for host in alpha:1 beta:2; do
    ip -n "${host%:*}" address add "192.0.2.${host#*:}/24" dev wire
    ip -n "${host%:*}" link set wire up
    ip -n "${host%:*}" link set lo up
done

# Stands in for ssh. The machine that it enters has its own name and its own shared memory, so ranks can only meet over the wire.
cat >/run/enter <<'ENTER'
#!/bin/bash
while [[ $1 == -* ]]; do shift; done
host=$1
shift
exec ip netns exec "$host" unshare --uts --ipc --mount bash -c "hostname $host && mount -t tmpfs tmpfs /dev/shm && $*"
ENTER
chmod +x /run/enter

received() { ip -n beta -json -statistics link show wire | jq '.[0].stats64.rx.bytes'; }

"$SPLITLSQ" run "my case.toml" --out alone.out --quiet >/dev/null
printf '# two machines\nalpha\nbeta slots=2\n' >"my hosts"
export REMOTE_SHELL=/run/enter INTERFACE=wire
for launcher in mpich:MPICH "openmpi:Open MPI"; do
    name=${launcher%:*} before=$(received)
    MPIEXEC=mpiexec.$name timeout 2m /run/enter alpha "scripts/hostfile-launch.sh 'my hosts' run 'my case.toml' --out '$name run.out'" \
        >"$name.log" 2>&1 || fail "the launch with $name failed or hung"
    same_answer "$name run.out" alone.out 3 "${launcher#*:}"

    # Starting the ranks takes some kilobytes. Sending them the mesh and the fields takes far more.
    bytes=$(($(received) - before))
    ((bytes > 100000)) || fail "only $bytes bytes crossed the wire with $name"
    echo "ok: ${launcher#*:} on two machines gives the answer of one process; $bytes bytes reached the second"
done
