/* Ask for memory ahead of its use, which Fortran has no way to say. It is only a hint, so it may
 * point past the end of an array. */
#include <stdint.h>

void bulkflux_prefetch(const void *block, int bytes) {
#if defined(__GNUC__)
    for (int offset = 0; offset < bytes; offset += 64)
        __builtin_prefetch((const void *)((uintptr_t)block + 2 * bytes + offset));
#endif
}
