#include "japl/unicode.h"

#include "japl/printable_table.h"
#include "japl/string.h"

bool jp_is_within(uint32_t code, const uint32_t *edges, size_t count) {
    size_t passed = 0;
    while (passed < count) {
        size_t middle = passed + (count - passed) / 2;
        if (edges[middle] <= code)
            passed = middle + 1;
        else
            count = middle;
    }
    return passed % 2 == 1;
}

bool jp_is_printable(uint32_t code) {
    if (code < JP_ASCII_COUNT) return code >= ' ' && code <= '~';
    return jp_is_within(code, jp_printable_edges, sizeof jp_printable_edges / sizeof(uint32_t));
}

static bool jp_is_trimmed(uint32_t code, jp_ref characters) {
    if (!characters) return jp_is_space(code);
    const char *at = jp_as_string(characters)->bytes, *end = at + jp_as_string(characters)->size;
    while (at != end)
        if (jp_read_character(&at) == code) return true;
    return false;
}

void jp_trim(const char **at, const char **end, jp_ref characters) {
    for (const char *next = *at;
         next != *end && jp_is_trimmed(jp_read_character(&next), characters);)
        *at = next;
    while (*at != *end) {
        const char *last = *end - 1;
        while (jp_continues_character(*last))
            last--;
        const char *cursor = last;
        if (!jp_is_trimmed(jp_read_character(&cursor), characters)) break;
        *end = last;
    }
}
