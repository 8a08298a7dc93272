#include "nurl/text.h"

#include <errno.h>
#include <float.h>
#include <stdarg.h>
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

char *nurl_str_shortest(nurl_owner **owner, double number, const char *at) {
    char text[32] = "nan";
    double size = number < 0 ? -number : number;
    if (size < 9007199254740992.0 && size == (double)(int64_t)size) {
        snprintf(text, sizeof text, "%.0f", number);
    } else if (number == number) {
        /* `%g` drops trailing zeros, so only a subnormal number needs a try with few digits. */
        for (int digits = size < DBL_MIN ? 1 : DBL_DIG; digits <= 17; digits++) {
            snprintf(text, sizeof text, "%.*g", digits, number);
            if (strtod(text, NULL) == number) break;
        }
    }
    return nurl_owned_string(owner, text, strlen(text), at);
}

/* Clamps a slice to the text, which is measured no further than the slice reaches. Gives the
 * slice's length, and its start in `*from`. */
NIFC_FORCE_INLINE size_t nurl_clamp_slice(const char *text, int64_t start, int64_t length,
                                          size_t *from) {
    uint64_t first = start < 0 ? 0 : (uint64_t)start;
    uint64_t reach = first + (length < 0 ? 0 : (uint64_t)length);
    size_t to;
    if (reach < NURL_LONG_STRING) {
        const char *zero = memchr(text, '\0', (size_t)reach);
        to = zero ? (size_t)(zero - text) : (size_t)reach;
    } else {
        to = nurl_measure(text, reach < NURL_ANY_LENGTH ? (size_t)reach : NURL_ANY_LENGTH);
    }
    *from = first < to ? (size_t)first : to;
    return to - *from;
}

char *nurl_str_slice(nurl_owner **owner, const char *text, int64_t start, int64_t length,
                     const char *at) {
    size_t from, size = nurl_clamp_slice(text, start, length, &from);
    return nurl_owned_string(owner, text + from, size, at);
}

static bool nurl_is_unshared(const nurl_owner *owner) {
    return owner && owner->references == 1 && !owner->is_handed_over && !owner->lender;
}

/* Whether the allocation has `before` bytes in front of `text`, and `after` from its start on. */
static bool nurl_has_room(const nurl_owner *owner, const char *text, size_t before, size_t after) {
    size_t offset = (size_t)(text - (const char *)owner->allocation);
    return before <= offset && after <= owner->capacity - offset;
}

char *nurl_str_extend(nurl_owner **owner, const char *at, int old, int count, ...) {
    char *parts[NURL_MOST_PARTS], *old_text = NULL;
    size_t lengths[NURL_MOST_PARTS], before = 0, total = 0;
    va_list arguments;
    va_start(arguments, count);
    for (int part = 0; part < count; part++) {
        parts[part] = va_arg(arguments, char *);
        if (part == old) {
            old_text = parts[part];
            before = total;
        }
        lengths[part] = part == old ? nurl_length(old_text) : strlen(parts[part]);
        total += lengths[part];
    }
    va_end(arguments);

    nurl_owner *replaced = NULL;
    bool is_unshared = nurl_is_unshared(*owner);
    bool is_in_place = is_unshared && nurl_has_room(*owner, old_text, before, total - before + 1);
    char *joined;
    if (is_in_place) {
        joined = old_text - before;
    } else {
        /* Room that doubles makes a run of updates linear. */
        size_t spare = is_unshared && total < NURL_ANY_LENGTH / 2 ? total : 0;
        replaced = *owner;
        joined = (char *)nurl_own(owner, total + spare + 1, at) + (old > 0 ? spare / 2 : 0);
    }
    char *end = joined;
    for (int part = 0; part < count; end += lengths[part++]) {
        if (part != old || !is_in_place) memcpy(end, parts[part], lengths[part]);
    }
    *end = '\0';
    nurl_note_write(end, 1);
    nurl_drop(&replaced);
    nurl_note_length(joined, total);
    return joined;
}

char *nurl_str_narrow(nurl_owner **owner, char *text, int64_t start, int64_t length,
                      const char *at) {
    size_t from, size = nurl_clamp_slice(text, start, length, &from);
    char *rest = text + from;
    /* A small remainder moves, so that it does not keep a large allocation alive. */
    if (nurl_is_unshared(*owner) && size >= (*owner)->capacity / 4) {
        rest[size] = '\0';
        nurl_note_write(rest + size, 1);
    } else {
        nurl_owner *replaced = *owner;
        rest = nurl_owned_string(owner, rest, size, at);
        nurl_drop(&replaced);
    }
    nurl_note_length(rest, size);
    return rest;
}

int64_t nurl_str_find(const char *text, const char *needle) {
    const char *found = strstr(text, needle);
    return found ? found - text : -1;
}

int64_t nurl_str_starts(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

int64_t nurl_str_ends(const char *text, const char *suffix) {
    size_t length = nurl_length(text), suffix_length = strlen(suffix);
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
