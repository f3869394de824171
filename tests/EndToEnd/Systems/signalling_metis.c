/* METIS, but the process gets SIGTERM in the middle of a partition: after METIS has set its trap, when it first asks for memory. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stddef.h>
#include <unistd.h>

void *gk_malloc(size_t bytes, char *purpose)
{
    static int sent;
    if (!sent++) {
        /* The pauses let the caller's other threads settle, and the signal arrive. */
        usleep(200000);
        kill(getpid(), SIGTERM);
        usleep(200000);
    }

    return ((void *(*)(size_t, char *))dlsym(RTLD_NEXT, "gk_malloc"))(bytes, purpose);
}
