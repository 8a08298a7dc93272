#include "japl/split.h"

#include "japl/collections.h"
#include "japl/iterate.h"
#include "japl/list.h"
#include "japl/search.h"
#include "japl/span.h"
#include "japl/text.h"
#include "japl/unicode.h"

/* Most lines have no more fields than this. */
enum { JP_USUAL_PIECES = 8 };

NIFC_INLINE void jp_add_piece(jp_ref pieces, jp_ref data, const char *at, const char *end) {
    jp_ref piece = jp_part_of(data, at, end);
    int64_t place = jp_list_lengthen(pieces);
    jp_list_refs(pieces)[place] = piece;
}

/* Bytes have only the six spaces of C. */
NIFC_INLINE bool jp_is_space_in(jp_ref data, uint32_t code) {
    if (data->kind == JP_STRING) return jp_is_space(code);
    return code == ' ' || (code >= '\t' && code <= '\r');
}

/* The start of the first character that is, or is not, a space. */
NIFC_INLINE const char *jp_seek_space(jp_ref data, jp_span text, bool space) {
    while (text.at != text.end) {
        const char *next = text.at + 1;
        bool is_space = *text.at == ' ';
        /* Nearly all text is printable ASCII. */
        if (NIFC_UNLIKELY((unsigned char)(*text.at - ' ') >= JP_ASCII_COUNT - ' ')) {
            next = text.at;
            is_space = jp_is_space_in(data, jp_next_code(data, &next));
        }
        if (is_space == space) break;
        text.at = next;
    }
    return text.at;
}

/* The end of the last one. */
static const char *jp_seek_space_back(jp_ref data, jp_span text, bool space) {
    for (const char *before = text.end; text.at != text.end; text.end = before)
        if (jp_is_space_in(data, jp_previous_code(data, &before)) == space) break;
    return text.end;
}

static bool jp_need_separator(jp_ref data, jp_value separator) {
    if (!jp_need_like(data, separator, "separator")) return false;
    if (jp_as_string(separator.as.ref)->size == 0)
        jp_fail(JP_VALUE_ERROR, "the separator is empty");
    return !jp_failed();
}

jp_ref jp_split(jp_ref data, jp_value separator, int64_t limit) {
    jp_span text = jp_span_of(data);
    jp_ref pieces = jp_list_new(JP_AS_REF, JP_USUAL_PIECES);
    if (limit < 0) limit = INT64_MAX;
    if (jp_is_nil(separator)) {
        while ((text.at = jp_seek_space(data, text, false)) != text.end) {
            const char *end = limit-- > 0 ? jp_seek_space(data, text, true) : text.end;
            jp_add_piece(pieces, data, text.at, end);
            text.at = end;
        }
    } else if (jp_need_separator(data, separator)) {
        jp_span wanted = jp_span_of(separator.as.ref);
        for (const char *found; limit-- > 0 && (found = jp_span_find(text, wanted)) != NULL;) {
            jp_add_piece(pieces, data, text.at, found);
            text.at = found + jp_span_size(wanted);
        }
        jp_add_piece(pieces, data, text.at, text.end);
    }
    return pieces;
}

jp_ref jp_split_from_end(jp_ref data, jp_value separator, int64_t limit) {
    jp_span text = jp_span_of(data);
    jp_ref pieces = jp_list_new(JP_AS_REF, JP_USUAL_PIECES);
    if (limit < 0) limit = INT64_MAX;
    if (jp_is_nil(separator)) {
        while ((text.end = jp_seek_space_back(data, text, false)) != text.at) {
            const char *start = limit-- > 0 ? jp_seek_space_back(data, text, true) : text.at;
            jp_add_piece(pieces, data, start, text.end);
            text.end = start;
        }
    } else if (jp_need_separator(data, separator)) {
        jp_span wanted = jp_span_of(separator.as.ref);
        for (const char *found; limit-- > 0 && (found = jp_span_find_last(text, wanted)) != NULL;) {
            jp_add_piece(pieces, data, found + jp_span_size(wanted), text.end);
            text.end = found;
        }
        jp_add_piece(pieces, data, text.at, text.end);
    }
    jp_reverse_items(pieces);
    return pieces;
}

NIFC_INLINE bool jp_breaks_line(jp_ref data, uint32_t code) {
    if (data->kind != JP_STRING) return code == '\n' || code == '\r';
    if (code >= ' ') return code == 0x85 || code == 0x2028 || code == 0x2029;
    return (code >= '\n' && code <= '\r') || (code >= 0x1C && code <= 0x1E);
}

jp_ref jp_split_lines(jp_ref data, bool keep_ends) {
    jp_span text = jp_span_of(data);
    jp_ref lines = jp_list_new(JP_AS_REF, JP_USUAL_PIECES);
    for (const char *next = text.at; next != text.end;) {
        const char *end = next;
        uint32_t code = jp_next_code(data, &next);
        if (!jp_breaks_line(data, code)) continue;
        if (code == '\r' && next != text.end && *next == '\n') next++;
        jp_add_piece(lines, data, text.at, keep_ends ? next : end);
        text.at = next;
    }
    if (text.at != text.end) jp_add_piece(lines, data, text.at, text.end);
    return lines;
}

int64_t jp_find_separator(jp_ref data, jp_value separator, bool last) {
    jp_value whole = jp_nil();
    return jp_need_separator(data, separator) ? jp_find_part(data, separator, whole, whole, last)
                                              : -1;
}

NIFC_INLINE bool jp_is_stripped(jp_ref data, uint32_t code, jp_ref characters) {
    if (!characters) return jp_is_space_in(data, code);
    for (jp_span set = jp_span_of(characters); set.at != set.end;)
        if (jp_next_code(characters, &set.at) == code) return true;
    return false;
}

jp_ref jp_strip(jp_ref data, jp_value characters, bool at_start, bool at_end) {
    if (!jp_is_nil(characters) && !jp_need_like(data, characters, "characters")) return NULL;
    jp_span text = jp_span_of(data);
    for (const char *next = text.at; at_start && text.at != text.end; text.at = next)
        if (!jp_is_stripped(data, jp_next_code(data, &next), characters.as.ref)) break;
    for (const char *before = text.end; at_end && text.at != text.end; text.end = before)
        if (!jp_is_stripped(data, jp_previous_code(data, &before), characters.as.ref)) break;
    return jp_part_of(data, text.at, text.end);
}

jp_ref jp_justify(jp_ref string, int64_t width, jp_ref fill, int64_t side) {
    if (jp_string_length(fill) != 1)
        return jp_fail(JP_TYPE_ERROR, "'fill' must be one character, not %r", jp_box_ref(fill))
            .as.ref;
    if (width <= jp_string_length(string)) return string;
    int64_t margin = width - jp_string_length(string);
    /* An odd margin leans the way that Python's does. */
    int64_t before = side < 0 ? 0 : side > 0 ? margin : margin / 2 + (margin & width & 1);
    const jp_string *filler = jp_as_string(fill);
    size_t start = jp_text_begin();
    jp_text_insert(start, filler->bytes, filler->size, (uint64_t)before);
    jp_text_string(string);
    jp_text_insert(jp_text.size, filler->bytes, filler->size, (uint64_t)(margin - before));
    return jp_text_end(start);
}

jp_value jp_join(jp_args args) {
    jp_ref items =
        jp_kind_of(args.at[1]) == JP_LIST ? args.at[1].as.ref : jp_gather_items(args.at[1]);
    if (jp_failed()) return jp_nil();
    const jp_string *separator = jp_as_string(args.at[0].as.ref);
    jp_kind kind = separator->header.kind == JP_STRING ? JP_STRING : JP_BYTES;
    int64_t count = jp_list_length(items);
    uint64_t size = 0, length = 0;
    for (int64_t i = 0; i < count; i++) {
        jp_value item = jp_list_get(items, i);
        if (kind == JP_STRING ? jp_kind_of(item) != JP_STRING : !jp_is_binary(item))
            return jp_fail(JP_TYPE_ERROR, "join() needs %s, not %t",
                           kind == JP_STRING ? "strings" : "bytes", item);
        size += (uint64_t)jp_as_string(item.as.ref)->size + (i > 0 ? separator->size : 0);
        length += (uint64_t)jp_as_string(item.as.ref)->length + (i > 0 ? separator->length : 0);
    }
    char *out;
    jp_ref joined = jp_string_reserve(kind, jp_total_bytes(0, size, 1), (size_t)length, &out);
    for (int64_t i = 0; i < count; i++) {
        const jp_string *piece = jp_as_string(jp_list_get(items, i).as.ref);
        for (uint32_t at = 0; i > 0 && at < separator->size; at++)
            *out++ = separator->bytes[at];
        jp_copy_bytes(out, piece->bytes, piece->size);
        out += piece->size;
    }
    if (separator->header.kind != JP_BYTE_ARRAY) return jp_box_ref(joined);
    return jp_box_ref(jp_byte_array_new(jp_as_string(joined)->bytes, (size_t)size, 0));
}
