/* Parts of a string, of bytes or of a ByteArray, on which their methods work alike. */
#ifndef JP_SPAN_H
#define JP_SPAN_H

#include "japl/primitive.h"
#include "japl/sequence.h"
#include "japl/string.h"

typedef struct jp_span {
    const char *at, *end;
} jp_span;

NIFC_INLINE jp_span jp_span_of(jp_ref data) {
    const jp_string *text = jp_as_string(data);
    jp_span span = {text->bytes, text->bytes + text->size};
    return span;
}

NIFC_INLINE size_t jp_span_size(jp_span span) {
    return (size_t)(span.end - span.at);
}

/* Whether each byte is an item of its own, as in bytes and in ASCII text. */
NIFC_INLINE bool jp_is_bytewise(jp_ref data) {
    return jp_as_string(data)->size == jp_as_string(data)->length;
}

/* Gives the item of `data` at `*at`, and steps over it. */
NIFC_INLINE uint32_t jp_next_code(jp_ref data, const char **at) {
    bool is_one_byte = (unsigned char)**at < JP_ASCII_COUNT || data->kind != JP_STRING;
    return is_one_byte ? (unsigned char)*(*at)++ : jp_read_character(at);
}

/* The same for the item that ends at `*end`. */
NIFC_INLINE uint32_t jp_previous_code(jp_ref data, const char **end) {
    do
        --*end;
    while (data->kind == JP_STRING && jp_continues_character(**end));
    const char *at = *end;
    return jp_next_code(data, &at);
}

/* Up to this size, a part is simply compared at each place where it may stand. */
enum { JP_SHORT_PART = 16 };

const char *jp_span_find_long(jp_span text, jp_span part);

/* Where `part` first stands in `text`, or NULL. The time is linear in their sizes. */
NIFC_INLINE const char *jp_span_find(jp_span text, jp_span part) {
    size_t size = jp_span_size(part);
    if (size == 0) return text.at;
    if (size > JP_SHORT_PART) return jp_span_find_long(text, part);
    for (; jp_span_size(text) >= size; text.at++) {
        text.at = memchr(text.at, *part.at, jp_span_size(text) - size + 1);
        if (!text.at || size == 1 || memcmp(text.at, part.at, size) == 0) return text.at;
    }
    return NULL;
}

/* Where it last stands. */
const char *jp_span_find_last(jp_span text, jp_span part);

/* Some bytes from within `data`, as a new value of its kind. */
NIFC_INLINE jp_ref jp_part_of(jp_ref data, const char *at, const char *end) {
    size_t size = (size_t)(end - at);
    if (data->kind == JP_BYTE_ARRAY) return jp_byte_array_new(at, size, 0);
    if (size == jp_as_string(data)->size) return data;
    if (data->kind == JP_BYTES) return jp_bytes_new(at, size);
    if (size < 2 || !jp_is_bytewise(data)) return jp_string_new(at, size);
    char *bytes;
    jp_ref part = jp_string_reserve(JP_STRING, size, size, &bytes);
    jp_copy_bytes(bytes, at, size);
    return part;
}

/* Ends the piece of jp_text that began at `start`, as a value of this kind. */
jp_ref jp_text_end_as(jp_kind kind, size_t start);

NIFC_COLD bool jp_refuse_unlike(jp_ref data, jp_value other, const char *name);

/* Whether `other` is a string if `data` is, and else bytes. If not, raises a TypeError. */
NIFC_INLINE bool jp_need_like(jp_ref data, jp_value other, const char *name) {
    bool is_like = data->kind == JP_STRING ? jp_kind_of(other) == JP_STRING : jp_is_binary(other);
    return NIFC_LIKELY(is_like) || jp_refuse_unlike(data, other, name);
}

#endif
