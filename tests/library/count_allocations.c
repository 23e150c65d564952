/* Linked with -Wl,--wrap=malloc and the like, this counts the allocations of a static program. */
#include <stddef.h>

static int count;
void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void *, size_t);

void *__wrap_malloc(size_t size) { return count++, __real_malloc(size); }
void *__wrap_calloc(size_t n, size_t size) { return count++, __real_calloc(n, size); }
void *__wrap_realloc(void *old, size_t size) { return count++, __real_realloc(old, size); }
int allocations(void) { return count; }
