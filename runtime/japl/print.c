#include "japl/print.h"

#include "japl/error.h"
#include "japl/text.h"
#include "nifc_output.h"

#include <stdio.h>

/* In UTF-8's scheme, U+D800 to U+DFFF start with this byte and then one of at least 0xA0. */
enum { JP_SURROGATE_LEAD = 0xED, JP_SURROGATE_SECOND = 0xA0 };

/* The first surrogate in some text, or its end. */
static const char *jp_find_surrogate(const char *at, const char *end) {
    for (; (at = memchr(at, JP_SURROGATE_LEAD, (size_t)(end - at))) != NULL; at++)
        if ((unsigned char)at[1] >= JP_SURROGATE_SECOND) return at;
    return end;
}

NIFC_FORCE_INLINE void jp_write_line(size_t start, void (*write_bytes)(const char *, size_t)) {
    jp_text_byte('\n');
    const char *line = jp_text.bytes + start, *end = jp_text.bytes + jp_text.size;
    jp_text_drop(start);
    if (jp_find_surrogate(line, end) == end)
        write_bytes(line, (size_t)(end - line));
    else
        jp_fail(JP_VALUE_ERROR, "a lone surrogate has no encoding in UTF-8");
}

void jp_text_print(size_t start) {
    jp_write_line(start, nifc_print);
}

void jp_text_print_err(size_t start) {
    jp_write_line(start, nifc_print_error);
}

void jp_text_print_valid(size_t start) {
    jp_text_byte('\n');
    nifc_print(jp_text.bytes + start, jp_text.size - start);
    jp_text_drop(start);
}

void jp_text_report(size_t start) {
    jp_text_byte('\n');
    const char *at = jp_text.bytes + start, *end = jp_text.bytes + jp_text.size;
    for (const char *surrogate; (surrogate = jp_find_surrogate(at, end)) != end;) {
        char escape[16];
        nifc_report(at, (size_t)(surrogate - at));
        at = surrogate;
        snprintf(escape, sizeof escape, "\\u%04lx", (unsigned long)jp_read_character(&at));
        nifc_report(escape, strlen(escape));
    }
    nifc_report(at, (size_t)(end - at));
    jp_text_drop(start);
}
