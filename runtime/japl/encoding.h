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

/* How many bytes a character of UTF-8 has that starts with this one, or 1 if none does. */
NIFC_INLINE size_t jp_size_by_lead(unsigned char lead) {
    return lead < 0xC2 || lead > 0xF4 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
}

/* Whether a byte can stand at this index, from 1, of a character. The limits of the second byte
 * rule out long forms, surrogates and what lies beyond U+10FFFF. */
NIFC_INLINE bool jp_can_continue(unsigned char lead, size_t index, unsigned char byte) {
    unsigned least = 0x80, most = 0xBF;
    if (index == 1) {
        least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : least;
        most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : most;
    }
    return byte >= least && byte <= most;
}

#endif
