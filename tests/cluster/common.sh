#!/bin/bash
# Shared by the cluster checks. It starts the calling script again in namespaces of its own: there it reaches no network,
# and all its processes, mounts and files end with it.

root=$(realpath "$(dirname "$0")/../..")

fail() {
    echo "FAILED: $1" >&2
    tail -n 40 -- *.log >&2 || true
    exit 1
}

# isolate PACKAGE... installs the packages, and returns only inside the namespaces, in an empty folder with a space in its name.
isolate() {
    if [[ $$ != 1 ]]; then
        [[ $(id -u) == 0 ]] || { echo "This check makes namespaces, so it needs root." >&2; exit 1; }
        [[ -x $root/bin/splitlsq ]] || { echo "bin/splitlsq is missing: run 'make build'." >&2; exit 1; }
        "$root/scripts/install-packages.sh" iproute2 jq mpich libmetis5 "$@"
        timeout --foreground --signal=KILL 20m unshare --net --uts --ipc --mount --pid --mount-proc --kill-child "$0"
        exit
    fi

    trap 'exit 130' INT TERM
    mount -t tmpfs tmpfs /run
    mount -t tmpfs tmpfs /dev/shm
    ip link set lo up
    mkdir /run/tmp "/run/my work"
    cd "/run/my work" || exit
    cp -R "$root/cluster-scripts" scripts
    export TMPDIR=/run/tmp SPLITLSQ=$root/bin/splitlsq OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

    cat >"my case.toml" <<'CASE'
[mesh]
box = [[0, 0], [1, 1]]
cells = [100, 100]
shape = "triangle"
[equation]
source = "sin(40 * x * y + 30 * t)"
[boundary.xmin]
value = 0
[time]
end = 1
steps = 50
CASE
}

# same_answer FOLDER REFERENCE RANKS LIBRARY
same_answer() {
    jq --exit-status --slurpfile reference "$2/summary.json" --argjson ranks "$3" --arg library "$4" '
        $reference[0] as $r | .steps == $r.steps and .ranks.total == $ranks and (.ranks.mpi | startswith($library))
        and (.norms.u_l2 / $r.norms.u_l2 - 1 | fabs) < 1e-6 and (.norms.flux_l2 / $r.norms.flux_l2 - 1 | fabs) < 1e-6' \
        "$1/summary.json" >/dev/null || fail "$1 is not the answer of $2 from $3 ranks of $4"
}
