/* The digits of a float, as a format specifier asks for them. */
#ifndef JP_FORMAT_FLOAT_H
#define JP_FORMAT_FLOAT_H

#include "japl/format.h"

/* Adds a number that is not negative to jp_text, with no sign, grouping or padding. */
void jp_text_magnitude(double real, const jp_specifier *spec);
/* Whether the number that was added at `start` has been rounded to zero. */
bool jp_text_is_zero(size_t start);

#endif
