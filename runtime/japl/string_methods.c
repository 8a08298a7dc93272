#include "japl/string_methods.h"

#include "japl/call.h"
#include "japl/iterate.h"
#include "japl/list.h"
#include "japl/sequence.h"
#include "japl/text.h"
#include "japl/unicode.h"

typedef struct jp_span {
    const char *at, *end;
} jp_span;

static jp_span jp_span_of(jp_value string) {
    const jp_string *text = jp_as_string(string.as.ref);
    jp_span span = {text->bytes, text->bytes + text->size};
    return span;
}

static size_t jp_span_size(jp_span span) {
    return (size_t)(span.end - span.at);
}

/* Where `part` first stands in `text`, or NULL. */
static const char *jp_span_find(jp_span text, jp_span part) {
    size_t size = jp_span_size(part);
    if (size == 0) return text.at;
    for (; jp_span_size(text) >= size; text.at++) {
        text.at = memchr(text.at, *part.at, jp_span_size(text) - size + 1);
        if (!text.at || size == 1 || memcmp(text.at, part.at, size) == 0) return text.at;
    }
    return NULL;
}

/* An optional count, where one that is negative or left out means no limit. */
static bool jp_read_limit(jp_args args, int index, const char *needer, int64_t *limit) {
    if (index < args.count && !jp_need(args.at[index], JP_INTEGER, needer)) return false;
    *limit = index < args.count && args.at[index].as.integer >= 0 ? args.at[index].as.integer
                                                                  : INT64_MAX;
    return true;
}

static void jp_add_piece(jp_ref pieces, const char *at, const char *end) {
    jp_ref piece = jp_string_new(at, (size_t)(end - at));
    int64_t place = jp_list_lengthen(pieces);
    jp_list_refs(pieces)[place] = piece;
}

/* The first character that is, or is not, a space. */
static const char *jp_seek_space(jp_span text, bool space) {
    for (const char *next = text.at; text.at != text.end; text.at = next) {
        uint32_t code = (unsigned char)*next < JP_ASCII_COUNT ? (unsigned char)*next++
                                                              : jp_read_character(&next);
        if (jp_is_space(code) == space) break;
    }
    return text.at;
}

static void jp_split_words(jp_ref pieces, jp_span text, int64_t limit) {
    while ((text.at = jp_seek_space(text, false)) != text.end) {
        const char *end = limit-- > 0 ? jp_seek_space(text, true) : text.end;
        jp_add_piece(pieces, text.at, end);
        text.at = end;
    }
}

jp_value jp_string_split(jp_args args) {
    int64_t limit;
    if (!jp_read_limit(args, 2, "split()", &limit)) return jp_nil();
    jp_span text = jp_span_of(args.at[0]);
    jp_ref pieces = jp_list_new(JP_AS_REF, 4);
    if (jp_is_nil(jp_optional(args, 1))) {
        jp_split_words(pieces, text, limit);
        return jp_box_ref(pieces);
    }
    if (!jp_need(args.at[1], JP_STRING, "split()")) return jp_nil();
    jp_span separator = jp_span_of(args.at[1]);
    if (separator.at == separator.end) return jp_fail(JP_VALUE_ERROR, "the separator is empty");
    for (const char *found; limit-- > 0 && (found = jp_span_find(text, separator)) != NULL;) {
        jp_add_piece(pieces, text.at, found);
        text.at = found + jp_span_size(separator);
    }
    jp_add_piece(pieces, text.at, text.end);
    return jp_box_ref(pieces);
}

jp_value jp_string_join(jp_args args) {
    jp_ref items =
        jp_kind_of(args.at[1]) == JP_LIST ? args.at[1].as.ref : jp_gather_items(args.at[1]);
    if (jp_failed()) return jp_nil();
    const jp_string *separator = jp_as_string(args.at[0].as.ref);
    int64_t count = jp_list_length(items);
    uint64_t size = 0, length = 0;
    for (int64_t i = 0; i < count; i++) {
        jp_value item = jp_list_get(items, i);
        if (jp_kind_of(item) != JP_STRING)
            return jp_fail(JP_TYPE_ERROR, "join() needs strings, not %t", item);
        size += (uint64_t)jp_as_string(item.as.ref)->size + (i > 0 ? separator->size : 0);
        length += (uint64_t)jp_as_string(item.as.ref)->length + (i > 0 ? separator->length : 0);
    }
    char *out;
    jp_ref joined = jp_string_reserve(JP_STRING, jp_total_bytes(0, size, 1), (size_t)length, &out);
    for (int64_t i = 0; i < count; i++) {
        const jp_string *piece = jp_as_string(jp_list_get(items, i).as.ref);
        for (uint32_t at = 0; i > 0 && at < separator->size; at++)
            *out++ = separator->bytes[at];
        jp_copy_bytes(out, piece->bytes, piece->size);
        out += piece->size;
    }
    return jp_box_ref(joined);
}

jp_value jp_string_strip(jp_args args) {
    jp_value characters = jp_optional(args, 1);
    if (!jp_is_nil(characters) && !jp_need(characters, JP_STRING, "strip()")) return jp_nil();
    jp_span text = jp_span_of(args.at[0]);
    jp_trim(&text.at, &text.end, characters.as.ref);
    if (jp_span_size(text) == jp_as_string(args.at[0].as.ref)->size) return args.at[0];
    return jp_box_ref(jp_string_new(text.at, jp_span_size(text)));
}

jp_value jp_string_replace(jp_args args) {
    int64_t limit;
    if (!jp_need(args.at[1], JP_STRING, "replace()") ||
        !jp_need(args.at[2], JP_STRING, "replace()") ||
        !jp_read_limit(args, 3, "replace()", &limit))
        return jp_nil();
    jp_span text = jp_span_of(args.at[0]), old = jp_span_of(args.at[1]);
    size_t start = jp_text_begin();
    for (const char *found; limit-- > 0 && (found = jp_span_find(text, old)) != NULL;) {
        jp_text_bytes(text.at, (size_t)(found - text.at));
        jp_text_string(args.at[2].as.ref);
        text.at = found + jp_span_size(old);
        /* The empty string is found once between any two characters. */
        if (old.at != old.end) continue;
        if (text.at == text.end) break;
        jp_text_character(jp_read_character(&text.at));
    }
    jp_text_bytes(text.at, jp_span_size(text));
    return jp_box_ref(jp_text_end(start));
}

jp_value jp_string_find(jp_args args) {
    if (!jp_need(args.at[1], JP_STRING, "find()") ||
        (args.count > 2 && !jp_need(args.at[2], JP_INTEGER, "find()")))
        return jp_nil();
    int64_t length = jp_string_length(args.at[0].as.ref),
            start = args.count > 2 ? args.at[2].as.integer : 0;
    if (start < 0) start = start < -length ? 0 : start + length;
    if (start > length) return jp_box_integer(-1);
    jp_span text = jp_span_of(args.at[0]);
    text.at += jp_string_offset(args.at[0].as.ref, (size_t)start);
    const char *found = jp_span_find(text, jp_span_of(args.at[1]));
    return jp_box_integer(
        found ? start + (int64_t)jp_count_characters(text.at, (size_t)(found - text.at)) : -1);
}

bool jp_string_has(jp_ref string, jp_ref part) {
    jp_span text = jp_span_of(jp_box_ref(string)), wanted = jp_span_of(jp_box_ref(part));
    return jp_span_find(text, wanted) != NULL;
}

jp_value jp_string_contains(jp_args args) {
    return jp_box_boolean(jp_need(args.at[1], JP_STRING, "contains()") &&
                          jp_string_has(args.at[0].as.ref, args.at[1].as.ref));
}

static bool jp_has_affix(jp_value string, jp_value affix, bool at_end) {
    if (!jp_need(affix, JP_STRING, at_end ? "endsWith()" : "startsWith()")) return false;
    jp_span text = jp_span_of(string), part = jp_span_of(affix);
    size_t size = jp_span_size(part);
    return size <= jp_span_size(text) &&
           jp_same_bytes(at_end ? text.end - size : text.at, part.at, size);
}

/* `affixes` is a string or a tuple of them. */
static jp_value jp_has_any_affix(jp_value string, jp_value affixes, bool at_end) {
    if (jp_kind_of(affixes) != JP_TUPLE)
        return jp_box_boolean(jp_has_affix(string, affixes, at_end));
    for (int64_t i = 0; i < jp_tuple_length(affixes.as.ref) && !jp_failed(); i++)
        if (jp_has_affix(string, jp_tuple_items(affixes.as.ref)[i], at_end))
            return jp_box_boolean(true);
    return jp_box_boolean(false);
}

jp_value jp_string_starts_with(jp_args args) {
    return jp_has_any_affix(args.at[0], args.at[1], false);
}

jp_value jp_string_ends_with(jp_args args) {
    return jp_has_any_affix(args.at[0], args.at[1], true);
}

bool jp_need_encodable(jp_ref string) {
    const jp_string *text = jp_as_string(string);
    if (text->size == text->length || jp_valid_utf8(text->bytes, text->size) == text->size)
        return true;
    jp_fail(JP_VALUE_ERROR, "a lone surrogate has no encoding in UTF-8");
    return false;
}

jp_value jp_string_encode(jp_args args) {
    jp_span text = jp_span_of(args.at[0]);
    return jp_box_ref(
        jp_need_encodable(args.at[0].as.ref) ? jp_bytes_new(text.at, jp_span_size(text)) : NULL);
}

jp_value jp_decode(const char *bytes, size_t size) {
    size_t valid = jp_valid_utf8(bytes, size);
    if (valid == size) return jp_box_ref(jp_string_new(bytes, size));
    return jp_fail(JP_VALUE_ERROR, "the bytes at offset %v are not UTF-8",
                   jp_box_integer((int64_t)valid));
}

jp_value jp_bytes_decode(jp_args args) {
    jp_span bytes = jp_span_of(args.at[0]);
    return jp_decode(bytes.at, jp_span_size(bytes));
}
