#include "platform/memory.h"

#include <sys/mman.h>
#include <unistd.h>

void nifc_prefer_huge_pages(void *block, size_t bytes) {
#if defined(MADV_HUGEPAGE)
    /* Advice for less than its whole mapping would split that, and realloc could not move it. */
    size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((void *)((uintptr_t)block - before), before + bytes, MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}
