/* Properties of code points. */
#ifndef JP_UNICODE_H
#define JP_UNICODE_H

#include "japl/value.h"

/* Whether a code point is in a set, given as the sorted points at which membership changes. */
bool jp_is_within(uint32_t code, const uint32_t *edges, size_t count);
#define JP_IS_IN(code, edges) jp_is_within(code, edges, sizeof(edges) / sizeof *(edges))

/* Whether a collection shows it as itself, and not as an escape. */
bool jp_is_printable(uint32_t code);

NIFC_INLINE bool jp_is_space(uint32_t code) {
    if (code < 0x80) return code <= ' ' && (code >= 0x1C || (code >= '\t' && code <= '\r'));
    return code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
           code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
}

/* Moves both ends of some text past its spaces. */
void jp_trim(const char **at, const char **end);

#endif
