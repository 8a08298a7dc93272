/* Adding to a string in place, which the optimiser calls for `s += t` in a loop. */
#ifndef JP_GROW_H
#define JP_GROW_H

#include "japl/primitive.h"
#include "japl/string.h"

/* `left + right`. If `left` is the result of the last call and `is_unseen` since, it may change. */
JP_INLINE_PRIMITIVE JP_ALLOCATES jp_string_ref jp_string_grow(jp_string_ref left,
                                                              jp_string_ref right, bool is_unseen) {
    jp_string *text = jp_as_string(left);
    const jp_string *more = jp_as_string(right);
    bool has_room = left->detail == JP_STRING_OPEN && text->size % JP_OPEN_GRAIN != 0;
    if (!is_unseen || !has_room || more->size != 1)
        return jp_string_grow_slowly(left, right, is_unseen);
    char byte = more->bytes[0];
    text->length++;
    ((char *)(text + 1))[text->size++] = byte;
    return left;
}

#endif
