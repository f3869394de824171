#!/bin/bash
# Runs the archives of 'make dist' on stand-ins for their systems. For use after isolate.
# shellcheck source=tests/cluster/common.sh
source "$(dirname "$0")/../cluster/common.sh"

# unpack SYSTEM
unpack() {
    local archive=$root/artifacts/dist/splitlsq-$1
    if [[ -f $archive.zip ]]; then unzip -q "$archive.zip"; else tar -xzf "$archive.tar.gz"; fi || fail "run 'make dist' first"
}

set_up_wine() {
    export WINEPREFIX=/run/wine WINEDEBUG=-all
    unpack win-x64
    # The overrides keep it from asking for Mono and Gecko.
    WINEDLLOVERRIDES=mscoree,mshtml='' wineboot --init >wine.log 2>&1
    winecfg -v win10 >>wine.log 2>&1
}

on_windows() { timeout 5m wine splitlsq-win-x64/splitlsq.exe "$@" </dev/null; }
on_arm() { timeout 5m qemu-aarch64-static -L /usr/aarch64-linux-gnu splitlsq-linux-arm64/splitlsq "$@"; }
on_x86() { splitlsq-linux-x64/splitlsq "$@"; }

# without_avx2 PROGRAM ARGUMENT...
without_avx2() { timeout 5m qemu-x86_64-static -cpu Nehalem "$@"; }
on_old_x86() { without_avx2 "$(compgen -G splitlsq-linux-x64/portable/splitlsq || echo splitlsq-linux-x64/splitlsq)" "$@"; }
