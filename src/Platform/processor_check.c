/* Linked into the native program for x86, which is compiled for AVX2 and its companions. It runs before .NET, which would abort. */
#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void check_processor(void)
{
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2")) return;

    fputs("error: This build of splitlsq needs a processor with AVX2, and this one has none. Use a build for the .NET runtime:\n"
          "       portable/splitlsq in the Linux archive, or that of 'make build NATIVE=false' or cluster-scripts/publish.sh.\n",
          stderr);
    _Exit(1);
}
