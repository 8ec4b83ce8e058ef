/* Compiled with the released header: prints where today's library wants more than its macros give. */

#include <gapfit.h>
#include <stdio.h>

#define CHECK(name, NAME)                                                                          \
    do {                                                                                           \
        const unsigned long long released =                                                        \
            GAPFIT_##NAME##_WORKSPACE_MINIMUM(agents, jobs, resources);                            \
        size_t minimum = 0;                                                                        \
        if (gapfit_##name##_workspace_size(NULL, agents, jobs, resources, &minimum, NULL) ||       \
            minimum > released) {                                                                  \
            printf(#name " at %u x %u x %u: %zu bytes, and it was %llu\n", agents, jobs,           \
                   resources, minimum, released);                                                  \
            faults++;                                                                              \
        }                                                                                          \
    } while (0)

int main(void) {
    static const uint32_t counts[] = {0, 1, 2, 3, 7, 10, 33, 60, 200, 1024, 16000, 65000, 1048576};
    const size_t kinds = sizeof counts / sizeof *counts;
    int faults = 0;
    for (size_t index = 0; index < kinds * kinds * kinds && faults < 20; index++) {
        const uint32_t agents = counts[index % kinds], jobs = counts[index / kinds % kinds];
        const uint32_t resources = counts[index / kinds / kinds];
        if (agents > GAPFIT_MAX_AGENTS || resources > GAPFIT_MAX_RESOURCES ||
            (resources + 1ull) * agents * jobs > GAPFIT_MAX_ENTRIES) {
            continue;
        }
#include "each_algorithm.inc"
    }
    return 0;
}
