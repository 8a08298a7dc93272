/* Upper, lower and title case, for all of Unicode. */
#ifndef JP_CASE_H
#define JP_CASE_H

#include "japl/primitive.h"

/* Every `stride`th code point from `first` to `last` maps to itself plus `offset`. */
typedef struct jp_case_run {
    uint32_t first, last, stride;
    int32_t offset;
} jp_case_run;

/* A code point that maps to two or three. */
typedef struct jp_case_expansion {
    uint32_t code, mapped[3];
} jp_case_expansion;

/* One code point for all that differ only in case. */
uint32_t jp_fold_case(uint32_t code);

JP_PRIMITIVE JP_ALLOCATES jp_string_ref jp_string_upper(jp_string_ref string);
JP_PRIMITIVE JP_ALLOCATES jp_string_ref jp_string_lower(jp_string_ref string);
/* Title case for the first character, or for that of each word, and lower case for the rest. */
JP_PRIMITIVE JP_ALLOCATES jp_string_ref jp_string_title(jp_string_ref string, bool each_word);
/* Whether a string has characters with a case, and all have this one. */
JP_PRIMITIVE JP_PURE bool jp_has_only_case(jp_string_ref string, bool upper);

#endif
