/* The classes of characters, for all of Unicode. */
#ifndef JP_CHARACTER_H
#define JP_CHARACTER_H

#include "japl/primitive.h"

bool jp_is_letter(uint32_t code);
/* A digit of some decimal system. */
bool jp_is_decimal(uint32_t code);
/* A letter, or any character that stands for a number. */
bool jp_is_alnum(uint32_t code);

/* Whether a string has characters, and all are of the class. */
JP_PRIMITIVE JP_PURE bool jp_is_all_digits(jp_string_ref string);
JP_PRIMITIVE JP_PURE bool jp_is_all_letters(jp_string_ref string);
JP_PRIMITIVE JP_PURE bool jp_is_all_alnum(jp_string_ref string);
JP_PRIMITIVE JP_PURE bool jp_is_all_spaces(jp_string_ref string);

#endif
