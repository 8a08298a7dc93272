#include "nurl/text.h"

#include <errno.h>
#include <stdio.h>

NIFC_FORCE_INLINE char *nurl_owned_string(nurl_owner **owner, const char *source, size_t length,
                                          const char *at) {
    char *text = nurl_own(owner, length + 1, at);
    text[length] = '\0';
    return memcpy(text, source, length);
}

NIFC_FORCE_INLINE char *nurl_join(nurl_owner **owner, const char *const *parts, int count,
                                  const char *at) {
    size_t lengths[4], total = 0;
    for (int part = 0; part < count; part++)
        total += lengths[part] = strlen(parts[part]);
    char *joined = nurl_own(owner, total + 1, at), *end = joined;
    for (int part = 0; part < count; end += lengths[part++])
        memcpy(end, parts[part], lengths[part]);
    *end = '\0';
    return joined;
}

char *nurl_str_cat(nurl_owner **owner, const char *first, const char *second, const char *at) {
    const char *parts[] = {first, second};
    return nurl_join(owner, parts, 2, at);
}

char *nurl_str_cat3(nurl_owner **owner, const char *first, const char *second, const char *third,
                    const char *at) {
    const char *parts[] = {first, second, third};
    return nurl_join(owner, parts, 3, at);
}

char *nurl_str_cat4(nurl_owner **owner, const char *first, const char *second, const char *third,
                    const char *fourth, const char *at) {
    const char *parts[] = {first, second, third, fourth};
    return nurl_join(owner, parts, 4, at);
}

char *nurl_str_int(nurl_owner **owner, int64_t number, const char *at) {
    char digits[20], *end = digits + sizeof digits, *start = end;
    uint64_t left = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    do
        *--start = (char)('0' + left % 10);
    while ((left /= 10) > 0);
    if (number < 0) *--start = '-';
    return nurl_owned_string(owner, start, (size_t)(end - start), at);
}

char *nurl_str_float(nurl_owner **owner, double number, const char *at) {
    char text[32] = "nan";
    /* The sign of a NaN differs between targets, so it is not shown. */
    if (number == number) snprintf(text, sizeof text, "%g", number);
    return nurl_owned_string(owner, text, strlen(text), at);
}

char *nurl_str_slice(nurl_owner **owner, const char *text, int64_t start, int64_t length,
                     const char *at) {
    uint64_t from = start < 0 ? 0 : (uint64_t)start;
    uint64_t to = from + (length < 0 ? 0 : (uint64_t)length);
    /* The text is measured no further than the slice reaches. */
    const char *end = memchr(text, '\0', (size_t)(to < SIZE_MAX / 2 ? to : SIZE_MAX / 2));
    if (end) to = (uint64_t)(end - text);
    if (from > to) from = to;
    return nurl_owned_string(owner, text + from, (size_t)(to - from), at);
}

int64_t nurl_str_find(const char *text, const char *needle) {
    const char *found = strstr(text, needle);
    return found ? found - text : -1;
}

int64_t nurl_str_starts(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

int64_t nurl_str_ends(const char *text, const char *suffix) {
    size_t length = strlen(text), suffix_length = strlen(suffix);
    return suffix_length <= length && strcmp(text + length - suffix_length, suffix) == 0;
}

int64_t nurl_memcmp_lex(const char *first, int64_t first_length, const char *second,
                        int64_t second_length) {
    int64_t shared = first_length < second_length ? first_length : second_length;
    int order = shared > 0 ? memcmp(first, second, (size_t)shared) : 0;
    if (order != 0) return order < 0 ? -1 : 1;
    return (first_length > second_length) - (first_length < second_length);
}

int64_t nurl_memmem_range(const char *bytes, int64_t length, const char *needle,
                          int64_t needle_length) {
    if (needle_length <= 0) return 0;
    for (int64_t start = 0; length >= needle_length && start <= length - needle_length; start++) {
        const char *found =
            memchr(bytes + start, *needle, (size_t)(length - needle_length - start + 1));
        if (!found) break;
        start = found - bytes;
        if (memcmp(found, needle, (size_t)needle_length) == 0) return start;
    }
    return -1;
}

int64_t nurl_str_to_int(const char *text) {
    return strtoll(text, NULL, 10);
}

double nurl_str_to_float(const char *text) {
    return strtod(text, NULL);
}

static double nurl_parsed_float;

int64_t nurl_str_to_float_safe(const char *text) {
    char *end;
    errno = 0;
    double number = strtod(text, &end);
    bool is_number = end != text && errno != ERANGE && end[strspn(end, " \t")] == '\0';
    nurl_parsed_float = is_number ? number : 0.0;
    return is_number;
}

double nurl_str_float_value(void) {
    return nurl_parsed_float;
}

int64_t nurl_parse_int_range(const char *bytes, int64_t length) {
    bool is_negative = length > 0 && *bytes == '-';
    uint64_t number = 0;
    for (int64_t index = is_negative || (length > 0 && *bytes == '+');
         index < length && nurl_is_digit(bytes[index]); index++) {
        number = number * 10 + (uint64_t)(bytes[index] - '0');
    }
    return (int64_t)(is_negative ? 0 - number : number);
}

double nurl_parse_float_range(const char *bytes, int64_t length, const char *at) {
    if (length <= 0) return 0.0;
    char *text = nurl_new_string(bytes, (size_t)length, at);
    double number = strtod(text, NULL);
    free(text);
    return number;
}
