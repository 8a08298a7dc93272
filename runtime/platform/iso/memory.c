#include "platform/memory.h"

void nifc_prefer_huge_pages(void *block, size_t bytes) {
    (void)block;
    (void)bytes;
}
