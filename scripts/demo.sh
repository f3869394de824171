#!/bin/sh
# Solves the heat sink on two ranks, or as one process where there is no MPI. The arguments are the packages to install first.
set -eu
cd "$(dirname "$0")/.."

ranks=2
if ! scripts/install-packages.sh "$@" && ! bin/splitlsq doctor >/dev/null; then
    echo "MPI does not work here, so the demo runs as one process. 'bin/splitlsq doctor' says how to mend that."
    ranks=1
fi

set -x
bin/splitlsq run examples/heat-sink/heat-sink.toml -n "$ranks" --force
