/* Stable sorting. */
#ifndef JP_SORT_H
#define JP_SORT_H

#include "japl/value.h"

JP_API JP_WALKS jp_value jp_sorted(jp_args args);
JP_API JP_WALKS jp_value jp_list_sort(jp_args args);

#endif
