#include "japl/search.h"

#include "japl/byte_array.h"
#include "japl/span.h"
#include "japl/text.h"

/* The part of the data that is searched, and the index at which that starts. */
typedef struct jp_window {
    jp_span span;
    int64_t first;
} jp_window;

static bool jp_read_bound(jp_value bound, int64_t length, int64_t *index) {
    if (jp_is_nil(bound)) return true;
    if (!jp_need(bound, JP_INTEGER, "an index")) return false;
    *index = bound.as.integer;
    if (*index < 0) *index = *index < -length ? 0 : *index + length;
    return true;
}

/* Gives false if it raises, or if the ends cross, so that not even an empty part is found. */
NIFC_INLINE bool jp_open_window(jp_ref data, jp_value start, jp_value end, jp_window *window) {
    window->span = jp_span_of(data);
    window->first = 0;
    if (jp_is_nil(start) && jp_is_nil(end)) return true;
    int64_t length = jp_string_length(data), last = length;
    if (!jp_read_bound(start, length, &window->first) || !jp_read_bound(end, length, &last))
        return false;
    if (last > length) last = length;
    if (window->first > last) return false;
    window->span.end = window->span.at + jp_string_offset(data, (size_t)last);
    window->span.at += jp_string_offset(data, (size_t)window->first);
    return true;
}

/* The bytes to look for, which for an integer are in `*byte`. */
static bool jp_read_part(jp_ref data, jp_value part, unsigned char *byte, jp_span *wanted) {
    if (data->kind != JP_STRING && jp_is_integer(part)) {
        *byte = (unsigned char)part.as.integer;
        wanted->at = (const char *)byte;
        wanted->end = wanted->at + 1;
        return jp_need_byte(part);
    }
    if (!jp_need_like(data, part, "part")) return false;
    *wanted = jp_span_of(part.as.ref);
    return true;
}

static int64_t jp_items_between(jp_ref data, const char *at, const char *end) {
    size_t size = (size_t)(end - at);
    return (int64_t)(jp_is_bytewise(data) ? size : jp_count_characters(at, size));
}

int64_t jp_find_part(jp_ref data, jp_value part, jp_value start, jp_value end, bool last) {
    unsigned char byte;
    jp_span wanted;
    jp_window window;
    if (!jp_read_part(data, part, &byte, &wanted) || !jp_open_window(data, start, end, &window))
        return -1;
    if (!last) {
        const char *found = jp_span_find(window.span, wanted);
        return found ? window.first + jp_items_between(data, window.span.at, found) : -1;
    }
    /* Counting from the end keeps a loop that walks backwards linear. */
    const char *found = jp_span_find_last(window.span, wanted);
    int64_t length = jp_string_length(data), stop = length;
    jp_read_bound(end, length, &stop);
    if (stop > length) stop = length;
    return found ? stop - jp_items_between(data, found, window.span.end) : -1;
}

int64_t jp_index_of_part(jp_ref data, jp_value part, jp_value start, jp_value end, bool last) {
    int64_t index = jp_find_part(data, part, start, end, last);
    if (index < 0 && !jp_failed())
        jp_fail(JP_VALUE_ERROR, "%r is not in the %t", part, jp_box_ref(data));
    return index;
}

int64_t jp_count_parts(jp_ref data, jp_value part, jp_value start, jp_value end) {
    unsigned char byte;
    jp_span wanted;
    jp_window window;
    if (!jp_read_part(data, part, &byte, &wanted) || !jp_open_window(data, start, end, &window))
        return 0;
    if (wanted.at == wanted.end) return jp_items_between(data, window.span.at, window.span.end) + 1;
    int64_t count = 0;
    for (const char *found; (found = jp_span_find(window.span, wanted)) != NULL; count++)
        window.span.at = found + jp_span_size(wanted);
    return count;
}

NIFC_INLINE bool jp_is_affix(jp_span text, jp_ref affix, bool at_end) {
    size_t size = jp_as_string(affix)->size;
    return size <= jp_span_size(text) &&
           jp_same_bytes(at_end ? text.end - size : text.at, jp_as_string(affix)->bytes, size);
}

bool jp_has_affix(jp_ref data, jp_value part, jp_value start, jp_value end, bool at_end) {
    jp_window window;
    bool is_open = jp_open_window(data, start, end, &window), is_one = jp_kind_of(part) != JP_TUPLE;
    const jp_value *choices = is_one ? &part : jp_tuple_items(part.as.ref);
    int64_t count = is_one ? 1 : jp_tuple_length(part.as.ref);
    for (int64_t i = 0; i < count && !jp_failed(); i++)
        if (jp_need_like(data, choices[i], "part") && is_open &&
            jp_is_affix(window.span, choices[i].as.ref, at_end))
            return true;
    return false;
}

jp_ref jp_remove_affix(jp_ref data, jp_value part, bool at_end) {
    if (!jp_need_like(data, part, "part")) return NULL;
    jp_span text = jp_span_of(data);
    size_t size = jp_is_affix(text, part.as.ref, at_end) ? jp_as_string(part.as.ref)->size : 0;
    return jp_part_of(data, at_end ? text.at : text.at + size, at_end ? text.end - size : text.end);
}

jp_ref jp_replace(jp_ref data, jp_value old, jp_value replacement, int64_t limit) {
    if (!jp_need_like(data, old, "old") || !jp_need_like(data, replacement, "replacement"))
        return NULL;
    jp_span text = jp_span_of(data), wanted = jp_span_of(old.as.ref);
    size_t start = jp_text_begin();
    if (limit < 0) limit = INT64_MAX;
    for (const char *found; limit-- > 0 && (found = jp_span_find(text, wanted)) != NULL;) {
        jp_text_bytes(text.at, (size_t)(found - text.at));
        jp_text_string(replacement.as.ref);
        text.at = found + jp_span_size(wanted);
        /* The empty string is found once between any two characters. */
        if (wanted.at != wanted.end) continue;
        if (text.at == text.end) break;
        jp_next_code(data, &text.at);
        jp_text_bytes(found, (size_t)(text.at - found));
    }
    jp_text_bytes(text.at, jp_span_size(text));
    return jp_text_end_as((jp_kind)data->kind, start);
}

bool jp_string_has(jp_ref string, jp_ref part) {
    jp_span text = jp_span_of(string), wanted = jp_span_of(part);
    return jp_span_find(text, wanted) != NULL;
}

jp_value jp_string_contains(jp_args args) {
    return jp_box_boolean(jp_need_like(args.at[0].as.ref, args.at[1], "part") &&
                          jp_string_has(args.at[0].as.ref, args.at[1].as.ref));
}
