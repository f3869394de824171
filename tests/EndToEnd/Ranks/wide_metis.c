/* METIS with 64-bit indices, which Debian does not ship: the same interface, over the 32-bit library.
   It notes in parts.txt each number of parts that it is asked for. */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef int narrow_partition(int32_t *, int32_t *, int32_t *, int32_t *, int32_t *, int32_t *, int32_t *, int32_t *,
                             float *, float *, int32_t *, int32_t *, int32_t *);

static int32_t *narrow(const int64_t *wide, int64_t count)
{
    int32_t *copy = wide ? calloc(count, sizeof *copy) : NULL;
    for (int64_t i = 0; wide && i < count; i++) {
        if (wide[i] != (int32_t)wide[i]) abort();
        copy[i] = (int32_t)wide[i];
    }
    return copy;
}

int METIS_SetDefaultOptions(int64_t *options)
{
    for (int i = 0; i < 40; i++) options[i] = -1;
    return 1;
}

#define PARTITION(name)                                                                                                \
    int name(int64_t *nodes, int64_t *constraints, int64_t *starts, int64_t *neighbours, int64_t *weights,             \
             int64_t *sizes, int64_t *edge_weights, int64_t *parts, float *shares, float *slack, int64_t *options,     \
             int64_t *cut, int64_t *assigned)                                                                          \
    {                                                                                                                  \
        FILE *log = fopen("parts.txt", "a");                                                                           \
        fprintf(log, "%lld\n", (long long)*parts);                                                                     \
        fclose(log);                                                                                                   \
        narrow_partition *real = (narrow_partition *)dlsym(dlopen("libmetis.so.5", RTLD_NOW), #name);                  \
        int32_t narrow_cut, *result = calloc(*nodes, sizeof *result);                                                  \
        int status = real(narrow(nodes, 1), narrow(constraints, 1), narrow(starts, *nodes + 1),                        \
                          narrow(neighbours, starts[*nodes]), narrow(weights, *nodes), narrow(sizes, *nodes),          \
                          narrow(edge_weights, starts[*nodes]), narrow(parts, 1), shares, slack, narrow(options, 40),  \
                          &narrow_cut, result);                                                                        \
        for (int64_t i = 0; i < *nodes; i++) assigned[i] = result[i];                                                  \
        *cut = narrow_cut;                                                                                             \
        return status;                                                                                                 \
    }

PARTITION(METIS_PartGraphRecursive)
PARTITION(METIS_PartGraphKway)
