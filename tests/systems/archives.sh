#!/bin/bash
# Checks the archives of 'make dist': Arm and an x86 without AVX2 under QEMU, and Windows under Wine. That for macOS can only be read.
set -euo pipefail
# shellcheck source=tests/systems/emulators.sh
source "$(dirname "$0")/emulators.sh"
isolate qemu-user-static libc6-arm64-cross libstdc++6-arm64-cross wine wine64 unzip file

for system in linux-x64 linux-arm64 osx-arm64; do unpack "$system"; done
set_up_wine

# A mesh file and a path that is not ASCII. The checkpoint is from two ranks, and is resumed on one.
on_x86 new nafems-t4 --out "größe" >new.log
solve=(run "größe/nafems-t4.toml" --quiet)
on_x86 "${solve[@]}" --out alone.out >x86.log
on_x86 "${solve[@]}" --out stopped.out -n 2 --stop-after 5 >>x86.log || (($? == 75)) || fail "the run on x86 did not stop"

for system in arm windows old_x86; do
    "on_$system" "${solve[@]}" --out "$system.out" >"$system.log" 2>&1 || fail "the run on $system failed"
    same_answer "$system.out" alone.out 1 none
    grep -q '</html>' "$system.out/report.html" || fail "$system wrote no whole report"

    cp -R stopped.out "$system résumé.out"
    "on_$system" "${solve[@]}" --out "$system résumé.out" --resume >>"$system.log" 2>&1 || fail "the resumed run on $system failed"
    same_answer "$system résumé.out" alone.out 1 none
    [[ $(jq .first_step "$system résumé.out/summary.json") == 5 ]] || fail "$system did not resume the checkpoint"
    grep -q "$system résumé.out" "$system.log" || fail "$system does not print UTF-8"

    "on_$system" "${solve[@]}" --out "$system.out" --stop-after 7 >>"$system.log" 2>&1 || (($? == 75)) || fail "$system did not stop"
    on_x86 "${solve[@]}" --out "$system.out" --resume >>x86.log
    same_answer "$system.out" alone.out 1 none
    echo "ok: $system solves the case and writes its report, and checkpoints pass between it and x86 Linux both ways"
done

if [[ -d splitlsq-linux-x64/portable ]]; then
    without_avx2 splitlsq-linux-x64/splitlsq --version 2>native.log || (($? == 1)) || fail "the native program crashed without AVX2"
    grep -q portable/splitlsq native.log || fail "the native program did not say what to use without AVX2"
    echo "ok: without AVX2 the native program names the build for the .NET runtime"
fi

[[ $(file splitlsq-osx-arm64/splitlsq) == *"Mach-O 64-bit arm64 executable"* ]] || fail "the program for macOS is not one"
echo "ok: the archive for macOS holds a program for it, which has not been run"
