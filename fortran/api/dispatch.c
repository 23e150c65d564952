/* Hand a job to the copy of the kernel for this processor. See engine/builds.F90. */
#include <stdbool.h>
#include <stdint.h>

#ifdef BULKFLUX_DISPATCH
#include "processor.h"

typedef void kernel(const void *job, const double *parameters, int64_t first, int64_t last,
                    void *tally);
kernel bulkflux_v3_run_here, bulkflux_v4_run_here;

static long known_level;

__attribute__((constructor)) static void find_level(void) { known_level = level(); }

bool bulkflux_ran_wider(const void *job, const double *parameters, int64_t first, int64_t last,
                        void *tally) {
    if (known_level < 3)
        return false;
    (known_level == 3 ? bulkflux_v3_run_here : bulkflux_v4_run_here)(job, parameters, first, last,
                                                                    tally);
    return true;
}
#endif
