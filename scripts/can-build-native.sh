#!/bin/sh
# Succeeds if this machine can link a native program and run it: that takes a C compiler with its libraries, and AVX2 on x86.
set -eu

[ "$(uname -m)" != x86_64 ] || grep -qsw avx2 /proc/cpuinfo
command -v objcopy >/dev/null

# .NET chooses its linker in this order.
compiler=$(command -v clang || command -v gcc)
echo 'int main(void) { return 0; }' | "$compiler" -x c - -o /dev/null 2>/dev/null
