/* The Two-Way search of Crochemore and Perrin, which takes linear time and constant memory. */
#ifndef JP_TWO_WAY_H
#define JP_TWO_WAY_H

#include "platform.h"

#include <stddef.h>

/* How many bytes of `text` come before the first `part`, which is not empty, or -1. Both are read
 * in the direction of `step`: if that is -1, the pointers are to their last bytes. */
ptrdiff_t jp_two_way_find(const char *text, ptrdiff_t text_size, const char *part, ptrdiff_t size,
                          ptrdiff_t step);

#endif
