#!/bin/bash
# Checks Open MPI 5 and MPICH 5 from conda-forge, each put first on the paths as a cluster's module would be, with Debian's MPIs behind.
# It also starts Microsoft MPI's library under Wine, where its mpiexec does not work.
set -euo pipefail
# shellcheck source=tests/systems/emulators.sh
source "$(dirname "$0")/emulators.sh"

modules=$root/artifacts/modules
# fetch NAME ARGUMENT...
fetch() { [[ -d $modules/$1/conda-meta ]] || micromamba create --yes --quiet --channel conda-forge --prefix "$modules/$1" "${@:2}"; }
fetch openmpi 'openmpi=5' metis
fetch mpich 'mpich=5'
fetch msmpi --platform win-64 --no-deps msmpi
isolate openmpi-bin wine wine64 unzip

hostname localhost
ip address add 127.0.0.2/8 dev lo
"$SPLITLSQ" run "my case.toml" --out alone.out --quiet >/dev/null

# with MODULE COMMAND...
with() { PATH=$modules/$1/bin:$PATH LD_LIBRARY_PATH=$modules/$1/lib timeout 2m "${@:2}"; }

# solves LIBRARY WORD...: the words, which end with the program, solve the case on three ranks of the library.
solves() {
    "${@:2}" run "my case.toml" --out many.out -n 3 >last.log 2>&1 || fail "'${*:2}' failed"
    same_answer many.out alone.out 3 "$1"
    rm -r many.out
    echo "ok: '${*:2}' runs on $1"
}

solves "MPICH 5" with mpich "$SPLITLSQ"
solves "MPICH 5" with mpich mpiexec -n 3 "$SPLITLSQ"
solves "MPICH 5" with mpich mpiexec -pmi-port -n 3 "$SPLITLSQ"
solves "MPICH 5" "$modules/mpich/bin/mpiexec" -n 3 "$SPLITLSQ"
solves "MPICH 4" with mpich mpiexec.mpich -n 3 "$SPLITLSQ"
solves "Open MPI 5" with openmpi "$SPLITLSQ"
solves "Open MPI 5" with openmpi mpiexec --oversubscribe -n 3 "$SPLITLSQ"
solves "Open MPI 5" with openmpi prterun --allow-run-as-root --map-by :oversubscribe -n 3 "$SPLITLSQ"

for module in mpich openmpi; do
    with "$module" "$SPLITLSQ" doctor >doctor.log 2>&1 || fail "doctor failed with $module"
    grep -Eq 'exchanged messages through (MPICH|Open MPI) 5' doctor.log || fail "doctor did not try $module"
    with "$module" "$SPLITLSQ" run "my case.toml" -n 3 --set no=1 >bad.log 2>&1 || (($? == 2)) || fail "bad input gave another code"

    # timeout sends SIGTERM, which must reach the ranks as a request to stop.
    endless=(run "my case.toml" -n 3 --out "$module.out" --set time.steps=10000000 --set output.fields=false)
    with "$module" timeout --preserve-status 15 "$SPLITLSQ" "${endless[@]}" >stop.log 2>&1 || (($? == 75)) ||
        fail "SIGTERM did not stop the run"
    compgen -G "$module.out/checkpoint/step*" >/dev/null || fail "SIGTERM left no checkpoint with $module"
    echo "ok: doctor, bad input and SIGTERM with $module"
done
grep -qF "$modules/openmpi/lib/libmetis.so" doctor.log || fail "the module's METIS was not taken"

# A launcher that gives a rank but no size makes the program ask MPI, which then starts as a job of one.
set_up_wine
WINEPATH=$modules/msmpi/Library/bin PALS_RANKID=0 on_windows run "my case.toml" --out windows.out >windows.log 2>&1 || fail "MS-MPI failed"
same_answer windows.out alone.out 1 "Microsoft MPI"
echo "ok: Microsoft MPI starts and ends, on one rank"
