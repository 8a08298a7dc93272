/* Python's format mini-language, but for the type `n`. */
#ifndef JP_FORMAT_H
#define JP_FORMAT_H

#include "japl/primitive.h"

/* `[[fill]align][sign][z][#][0][width][grouping][.precision][type]`, with 0 for a character that is
 * left out and -1 for a precision. */
typedef struct jp_specifier {
    const char *fill;
    size_t fill_size;
    char align, sign, grouping, type;
    bool drops_negative_zero, is_alternate, pads_with_zeros;
    int64_t width, precision;
} jp_specifier;

/* With an empty specifier, any value is turned to text as `toString` does it. */
JP_PRIMITIVE JP_REENTERS jp_string_ref jp_format(JP_SHOWN jp_value value, jp_string_ref spec);
/* The same for a value that has no `toString` in it. */
JP_API JP_RAISES JP_ALLOCATES jp_ref jp_format_plain(jp_value value, jp_ref spec);

JP_INLINE_PRIMITIVE JP_RAISES JP_ALLOCATES jp_string_ref jp_format_integer(int64_t number,
                                                                           jp_string_ref spec) {
    return jp_format_plain(jp_box_integer(number), spec);
}

#endif
