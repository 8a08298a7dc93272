/* Turns text to bytes and back. */
#ifndef JP_ENCODING_H
#define JP_ENCODING_H

#include "japl/primitive.h"

/* `errors` is "strict", "replace" or "ignore". */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_bytes_ref jp_encode_as(jp_string_ref string,
                                                              jp_string_ref encoding,
                                                              jp_string_ref errors);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_string_ref jp_decode_as(jp_bytes_ref data,
                                                               jp_string_ref encoding,
                                                               jp_string_ref errors);
/* Two digits for each byte, with `separator` between each `group` of them, counted from the end, or
 * from the start if that is negative. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_string_ref jp_bytes_to_hex(jp_bytes_ref data,
                                                                  JP_NULLABLE jp_data_ref separator,
                                                                  int64_t group);

/* A string, or a ValueError if the bytes are not UTF-8. */
jp_value jp_decode(const char *bytes, size_t size);
/* Whether a string has no lone surrogate. If it has, raises a ValueError. */
bool jp_need_encodable(jp_ref string);

#endif
