/* Upper and lower case, for all of Unicode. */
#ifndef JP_CASE_H
#define JP_CASE_H

#include "japl/value.h"

/* Every `stride`th code point from `first` to `last` maps to itself plus `offset`. */
typedef struct jp_case_run {
    uint32_t first, last, stride;
    int32_t offset;
} jp_case_run;

/* A code point that maps to two or three. */
typedef struct jp_case_expansion {
    uint32_t code, mapped[3];
} jp_case_expansion;

JP_API jp_value jp_string_upper(jp_args args);
JP_API jp_value jp_string_lower(jp_args args);

#endif
