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
    return JP_IS_IN(code, jp_printable_edges);
}

void jp_trim(const char **at, const char **end) {
    for (const char *next = *at; next != *end && jp_is_space(jp_read_character(&next));)
        *at = next;
    while (*at != *end) {
        const char *last = *end - 1;
        while (jp_continues_character(*last))
            last--;
        const char *cursor = last;
        if (!jp_is_space(jp_read_character(&cursor))) break;
        *end = last;
    }
}
