#include "japl/regex.h"

#include "japl/handle.h"
#include "japl/list.h"
#include "japl/regex_matcher.h"
#include "japl/span.h"

static uint32_t jp_regex_offset(jp_ref text, int64_t index) {
    if (index <= 0) return 0;
    if (index >= jp_string_length(text)) return jp_as_string(text)->size;
    return (uint32_t)jp_string_offset(text, (size_t)index);
}

static jp_ref jp_regex_match(jp_regex_search *search, jp_ref handle, jp_ref text, bool from_start) {
    const jp_regex *regex = search->regex = jp_handle_data(handle);
    search->text = (const unsigned char *)jp_as_string(text)->bytes;
    if (regex->is_bytes == (text->kind == JP_STRING)) return NULL;
    if (search->start > search->end || !jp_regex_run(search, from_start)) return NULL;
    jp_ref match = jp_list_sized(JP_AS_INTEGER, regex->group_slots + 1);
    int64_t *numbers = jp_list_integers(match);
    for (uint32_t i = 0; i < regex->group_slots; i++)
        numbers[i] = regex->slots[i] == JP_REGEX_UNSET ? -1 : (int64_t)regex->slots[i];
    numbers[regex->group_slots] = search->last_group;
    return match;
}

jp_integers_ref jp_regex_find(jp_handle_ref regex, jp_data_ref text, int64_t start, int64_t end,
                              bool from_start, bool to_end) {
    jp_regex_search search;
    jp_regex_begin(&search, jp_regex_offset(text, start), jp_regex_offset(text, end));
    if (to_end) search.least_end = search.end;
    jp_ref match = jp_regex_match(&search, regex, text, from_start);
    jp_regex_finish(&search);
    return match;
}

static bool jp_regex_close_scan(void *search) {
    jp_regex_finish(search);
    return true;
}

jp_handle_ref jp_regex_scan(jp_data_ref text, int64_t start, int64_t end) {
    static const jp_handle_type type = {"scan", jp_regex_close_scan};
    jp_ref scan = jp_handle_new(&type, sizeof(jp_regex_search));
    jp_regex_begin(jp_handle_data(scan), jp_regex_offset(text, start), jp_regex_offset(text, end));
    return scan;
}

jp_integers_ref jp_regex_next(jp_handle_ref scan, jp_handle_ref regex, jp_data_ref text) {
    jp_regex_search *search = jp_handle_data(scan);
    jp_ref match = jp_regex_match(search, regex, text, false);
    if (match)
        jp_regex_advance(search);
    else
        jp_regex_finish(search);
    return match;
}

/* A program can change the text of a match, so an offset may not fit it. */
NIFC_INLINE const char *jp_regex_place(jp_ref text, int64_t offset) {
    jp_span span = jp_span_of(text);
    if ((uint64_t)offset >= jp_span_size(span)) return span.end;
    while (text->kind == JP_STRING && jp_continues_character(span.at[offset]))
        offset--;
    return span.at + offset;
}

jp_data_ref jp_regex_piece(jp_data_ref text, int64_t start, int64_t end) {
    const char *first = jp_regex_place(text, start), *last = jp_regex_place(text, end);
    return jp_part_of(text, first, last > first ? last : first);
}

/* Bisects, since counting from the start for each match of a long text would be quadratic. */
int64_t jp_regex_index(jp_data_ref text, int64_t offset) {
    enum { JP_COUNTED_BYTES = 256 };
    const jp_string *string = jp_as_string(text);
    if (offset <= 0 || jp_is_bytewise(text)) return offset;
    if (offset >= string->size) return string->length;
    size_t low = 0, low_offset = 0, high = string->length;
    while ((size_t)offset - low_offset > JP_COUNTED_BYTES) {
        size_t middle = low + (high - low) / 2, middle_offset = jp_string_offset(text, middle);
        if (middle_offset > (size_t)offset) {
            high = middle;
        } else {
            low = middle;
            low_offset = middle_offset;
        }
    }
    return (int64_t)(low +
                     jp_count_characters(string->bytes + low_offset, (size_t)offset - low_offset));
}
