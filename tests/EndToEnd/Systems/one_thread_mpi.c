/* Lies over MPICH, and says whether MPI is used as its standard demands of a program that calls it from several threads. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>

static pthread_t first;
static int level;

int MPI_Init_thread(int *count, char ***arguments, int required, int *provided)
{
    first = pthread_self();
    level = required;
    return ((int (*)(int *, char ***, int, int *))dlsym(RTLD_NEXT, "MPI_Init_thread"))(count, arguments, required, provided);
}

int MPI_Finalize(void)
{
    fprintf(stderr, "Level %d, ended on %s thread.\n", level, pthread_equal(first, pthread_self()) ? "the same" : "another");
    return ((int (*)(void))dlsym(RTLD_NEXT, "MPI_Finalize"))();
}
