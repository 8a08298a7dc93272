/* Hints about memory, which change only its speed. */
#ifndef NIFC_PLATFORM_MEMORY_H
#define NIFC_PLATFORM_MEMORY_H

#include "platform.h"

/* The usual size of a huge page. */
enum { NIFC_HUGE_PAGE_BYTES = 2 * 1024 * 1024 };

/* Asks for huge pages under a block from malloc, which spares page faults and misses of the TLB. */
void nifc_prefer_huge_pages(void *block, size_t bytes);

#endif
