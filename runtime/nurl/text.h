/* Strings, which are bytes that end in a zero. Those that take an `owner` give a new string. */
#ifndef NURL_TEXT_H
#define NURL_TEXT_H

#include "nurl/core.h"

NURL_INLINE_BUILTIN NURL_PURE NURL_MEASURES int64_t nurl_str_len(const char *text) {
    return (int64_t)nurl_length(text);
}

/* For the library, where it goes on to read all of the text anyway. */
NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_count_bytes(const char *text) {
    return (int64_t)strlen(text);
}

NURL_INLINE_BUILTIN NURL_PURE NURL_MEASURES int64_t nurl_str_get(const char *text, int64_t index) {
    uintptr_t start = (uintptr_t)text;
    bool is_known =
        start == nurl_latest_span.start && (uint64_t)index < nurl_latest_span.end - start;
    if (NIFC_LIKELY(is_known)) return *(const unsigned char *)(start + (uintptr_t)index);
    return (uint64_t)index < nurl_length(text) ? (unsigned char)text[index] : 0;
}

/* The same two in a loop that cannot change `text`. `*length` is -1 until it is first needed. */

NURL_INLINE int64_t nurl_loop_str_len(int64_t *length, const char *text) {
    if (NIFC_UNLIKELY(*length < 0)) *length = nurl_str_len(text);
    return *length;
}

NURL_INLINE int64_t nurl_loop_str_get(int64_t *length, const char *text, int64_t index) {
    bool is_inside = (uint64_t)index < (uint64_t)nurl_loop_str_len(length, text);
    return is_inside ? (unsigned char)text[index] : 0;
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_str_eq(const char *first, const char *second) {
    return strcmp(first, second) == 0;
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_str_cmp(const char *first, const char *second) {
    int order = strcmp(first, second);
    return (order > 0) - (order < 0);
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_is_alpha(int64_t byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_is_digit(int64_t byte) {
    return byte >= '0' && byte <= '9';
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_is_space(int64_t byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_is_alnum_(int64_t byte) {
    return nurl_is_alpha(byte) || nurl_is_digit(byte) || byte == '_';
}

NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_str_cat(nurl_owner **owner, const char *first,
                                                      const char *second, const char *at);
NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_str_cat3(nurl_owner **owner, const char *first,
                                                       const char *second, const char *third,
                                                       const char *at);
NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_str_cat4(nurl_owner **owner, const char *first,
                                                       const char *second, const char *third,
                                                       const char *fourth, const char *at);
NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_str_int(nurl_owner **owner, int64_t number,
                                                      const char *at);
NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_str_float(nurl_owner **owner, double number,
                                                        const char *at);
/* The shortest text that reads back as `number`. A whole number below 2^53 has all its digits. */
NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_str_shortest(nurl_owner **owner, double number,
                                                           const char *at);
NURL_BUILTIN NURL_STOPS NURL_MEASURES NURL_OWNED char *
nurl_str_slice(nurl_owner **owner, const char *text, int64_t start, int64_t length, const char *at);

/* Each replaces the string that `*owner` holds, and reuses its bytes unless they are shared. The
 * result may start anywhere in its allocation, unless it starts as the old string did. */

NURL_KNOWN enum { NURL_MOST_PARTS = 8 };

/* Joins `count` strings, of which the one at the index `old` is the owner's. There are at most
 * NURL_MOST_PARTS. */
NURL_API NURL_STOPS char *nurl_str_extend(nurl_owner **owner, const char *at, int old, int count,
                                          ...);
NURL_API NURL_STOPS char *nurl_str_narrow(nurl_owner **owner, char *text, int64_t start,
                                          int64_t length, const char *at);

NURL_BUILTIN NURL_PURE int64_t nurl_str_find(const char *text, const char *needle);
NURL_BUILTIN NURL_PURE int64_t nurl_str_starts(const char *text, const char *prefix);
NURL_BUILTIN NURL_PURE NURL_MEASURES int64_t nurl_str_ends(const char *text, const char *suffix);
NURL_BUILTIN NURL_PURE int64_t nurl_memcmp_lex(const char *first, int64_t first_length,
                                               const char *second, int64_t second_length);
NURL_BUILTIN NURL_PURE int64_t nurl_memmem_range(const char *bytes, int64_t length,
                                                 const char *needle, int64_t needle_length);

NURL_BUILTIN NURL_PURE int64_t nurl_str_to_int(const char *text);
NURL_BUILTIN NURL_PURE double nurl_str_to_float(const char *text);
/* Whether all of `text` is a number, which `nurl_str_float_value` then gives. */
NURL_BUILTIN int64_t nurl_str_to_float_safe(const char *text);
NURL_BUILTIN NURL_PURE double nurl_str_float_value(void);
NURL_BUILTIN NURL_PURE int64_t nurl_parse_int_range(const char *bytes, int64_t length);
NURL_BUILTIN NURL_STOPS double nurl_parse_float_range(const char *bytes, int64_t length,
                                                      const char *at);

#endif
