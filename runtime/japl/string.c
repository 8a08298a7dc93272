#include "japl/string.h"

#include "japl/collector.h"

#include <stdlib.h>

enum {
    /* A table of offsets has one entry for this many code points. */
    JP_INDEX_STRIDE = 32,
    JP_LONGEST_CHARACTER = 4,
    /* Below this many bytes, copying on every `+` is cheaper than a buffer. */
    JP_LONG_SUM = 128,
    /* A slice is a view if it has this many bytes, and so large a share of what it keeps alive. */
    JP_LONG_SLICE = 64,
    JP_LEAST_SHARE = 4
};

/* Heads bytes that views share. Those from `start` to `end` are in use, and only a view that
 * reaches one of the two may grow on that side. */
typedef struct jp_buffer {
    char *start, *end, *limit;
} jp_buffer;

/* The offsets of a string, as far as they have been needed. */
typedef struct jp_string_index {
    jp_ref string;
    uint32_t *offsets;
    size_t count, capacity;
} jp_string_index;

jp_string jp_short_strings[JP_ASCII_COUNT + 1];

static struct {
    jp_string_index *at;
    size_t count, capacity;
} jp_indexes;

void jp_strings_start(void) {
    static char ascii[JP_ASCII_COUNT + 1];
    static const jp_string empty = JP_ASCII("");
    for (int code = 0; code <= JP_ASCII_COUNT; code++) {
        jp_string *string = &jp_short_strings[code];
        *string = empty;
        ascii[code] = (char)(code % JP_ASCII_COUNT);
        string->bytes = &ascii[code];
        string->size = string->length = code < JP_ASCII_COUNT;
    }
}

NIFC_INLINE jp_string *jp_string_header(jp_kind kind, size_t room, size_t size, size_t length) {
    if ((uint64_t)size >= UINT32_MAX) jp_out_of_memory();
    jp_string *string = jp_as_string(jp_new(sizeof *string + room, kind, kind));
    string->bytes = (char *)(string + 1);
    string->size = (uint32_t)size;
    string->length = (uint32_t)length;
    string->hash = string->index = 0;
    return string;
}

jp_ref jp_string_reserve(jp_kind kind, size_t size, size_t length, char **bytes) {
    jp_string *string = jp_string_header(kind, size, size, length);
    *bytes = (char *)(string + 1);
    return &string->header;
}

/* How many characters start in eight bytes. */
NIFC_INLINE size_t jp_starts_in_word(const char *bytes) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return (size_t)(((~word >> 7 | word >> 6) & ones) * ones >> 56);
}

size_t jp_count_characters(const char *bytes, size_t size) {
    size_t at = 0, count = 0;
    for (; at + sizeof(uint64_t) <= size; at += sizeof(uint64_t))
        count += jp_starts_in_word(bytes + at);
    for (; at < size; at++)
        count += !jp_continues_character(bytes[at]);
    return count;
}

jp_ref jp_string_new(const char *bytes, size_t size) {
    if (size == 0) return jp_empty_string();
    if (size == 1) return &jp_short_strings[(unsigned char)*bytes].header;
    jp_string *string = jp_string_header(JP_STRING, size, size, jp_count_characters(bytes, size));
    jp_copy_bytes((char *)(string + 1), bytes, size);
    return &string->header;
}

jp_ref jp_string_from_c(const char *text) {
    return jp_string_new(text, strlen(text));
}

jp_ref jp_bytes_new(const char *bytes, size_t size) {
    jp_string *copy = jp_string_header(JP_BYTES, size, size, size);
    if (size > 0) memcpy(copy + 1, bytes, size);
    return &copy->header;
}

/* Code points. */

static size_t jp_character_size(char first) {
    unsigned char byte = (unsigned char)first;
    return byte < 0x80 ? 1 : byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4;
}

uint32_t jp_read_character(const char **at) {
    size_t size = jp_character_size(**at);
    uint32_t code = (unsigned char)*(*at)++;
    if (size > 1) code &= 0x7Fu >> size;
    while (--size > 0)
        code = code << 6 | ((unsigned char)*(*at)++ & 0x3Fu);
    return code;
}

size_t jp_write_character(uint32_t code, char *bytes) {
    static const unsigned char leads[] = {0, 0x00, 0xC0, 0xE0, 0xF0};
    unsigned char *out = (unsigned char *)bytes;
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6)
        out[i] = (unsigned char)(0x80 | (code & 0x3F));
    out[0] = (unsigned char)(leads[size] | code);
    return size;
}

size_t jp_valid_utf8(const char *bytes, size_t size) {
    size_t at = 0;
    while (at < size) {
        size_t width = jp_character_size(bytes[at]);
        if (width > 1) {
            if (width > size - at) break;
            const char *cursor = bytes + at;
            uint32_t code = jp_read_character(&cursor);
            char again[4];
            if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) break;
            if (jp_write_character(code, again) != width || memcmp(again, bytes + at, width)) break;
        }
        at += width;
    }
    return at;
}

/* The offset of the code point that comes `count` after the one at the offset `at`. There is one.
 */
static size_t jp_skip_characters(const jp_string *text, size_t at, size_t count) {
    for (size_t starts; at + sizeof(uint64_t) <= text->size &&
                        (starts = jp_starts_in_word(text->bytes + at)) <= count;
         at += sizeof(uint64_t))
        count -= starts;
    for (; count > 0 || jp_continues_character(text->bytes[at]); at++)
        count -= !jp_continues_character(text->bytes[at]);
    return at;
}

static jp_string_index *jp_index_of(jp_string *text) {
    if (text->index == 0) {
        jp_string_index index = {&text->header, NULL, 0, 0};
        jp_indexes.at =
            jp_grow_array(jp_indexes.at, jp_indexes.count, &jp_indexes.capacity, sizeof index);
        jp_indexes.at[jp_indexes.count++] = index;
        text->index = (uint32_t)jp_indexes.count;
    }
    return &jp_indexes.at[text->index - 1];
}

/* The offset of the code point `entry * JP_INDEX_STRIDE`. */
static size_t jp_indexed_offset(jp_string *text, size_t entry) {
    jp_string_index *index = jp_index_of(text);
    for (; index->count <= entry; index->count++) {
        size_t next = index->count;
        index->offsets = jp_grow_array(index->offsets, next, &index->capacity, sizeof(uint32_t));
        index->offsets[next] =
            next ? (uint32_t)jp_skip_characters(text, index->offsets[next - 1], JP_INDEX_STRIDE)
                 : 0;
    }
    return index->offsets[entry];
}

/* Gives the offsets of a string to a longer one that starts with it, and is likely to replace it.
 */
static jp_ref jp_hand_index_on(jp_ref from, jp_ref to) {
    jp_string *text = jp_as_string(from);
    if (text->size != text->length && text->index != 0) {
        jp_index_of(text)->string = to;
        jp_as_string(to)->index = text->index;
        text->index = 0;
    }
    return to;
}

size_t jp_sweep_string_indexes(void) {
    size_t kept = 0;
    for (size_t i = 0; i < jp_indexes.count; i++) {
        jp_string_index index = jp_indexes.at[i];
        if (!jp_survives(index.string)) {
            free(index.offsets);
            continue;
        }
        jp_indexes.at[kept++] = index;
        jp_as_string(index.string)->index = (uint32_t)kept;
    }
    jp_indexes.count = kept;
    return kept * sizeof *jp_indexes.at;
}

size_t jp_string_offset(jp_ref string, size_t index) {
    jp_string *text = jp_as_string(string);
    if (text->size == text->length) return index;
    size_t at = 0;
    if (text->length - index < JP_INDEX_STRIDE / 4) {
        at = text->size;
        for (size_t back = text->length - index; back > 0;)
            back -= !jp_continues_character(text->bytes[--at]);
        return at;
    }
    if (index < 2 * JP_INDEX_STRIDE) return jp_skip_characters(text, 0, index);
    at = jp_indexed_offset(text, index / JP_INDEX_STRIDE);
    return jp_skip_characters(text, at, index % JP_INDEX_STRIDE);
}

jp_ref jp_string_at_slowly(jp_ref string, int64_t index) {
    const char *at = jp_as_string(string)->bytes + jp_string_offset(string, (size_t)index);
    size_t size = jp_character_size(*at);
    if (size == 1) return &jp_short_strings[(unsigned char)*at].header;
    jp_string *character = jp_string_header(JP_STRING, JP_LONGEST_CHARACTER, size, 1);
    jp_copy_bytes((char *)(character + 1), at, size);
    return &character->header;
}

/* Views. */

static jp_ref jp_view_new(jp_ref like, jp_ref owner, const char *bytes, size_t size,
                          size_t length) {
    jp_string *view =
        jp_string_header((jp_kind)like->kind, sizeof(jp_view) - sizeof(jp_string), size, length);
    view->header.detail = JP_STRING_VIEW;
    view->bytes = bytes;
    ((jp_view *)(void *)view)->owner = owner;
    return &view->header;
}

/* The buffer that a string is in, or NULL. */
static jp_buffer *jp_buffer_of(jp_ref string) {
    jp_ref owner = jp_string_owner(string);
    return owner->kind == JP_BLOB ? (jp_buffer *)(void *)(owner + 1) : NULL;
}

/* A buffer that holds a string, with room before and after it. */
static jp_buffer *jp_buffer_new(const jp_string *text, size_t before, size_t after) {
    size_t room = jp_total_bytes(before, after, 1);
    jp_buffer *buffer = jp_blob_new(jp_total_bytes(sizeof *buffer + room, text->size, 1));
    buffer->start = memcpy((char *)(buffer + 1) + before, text->bytes, text->size);
    buffer->end = buffer->start + text->size;
    buffer->limit = buffer->end + after;
    return buffer;
}

jp_ref jp_string_slice(jp_ref string, size_t start, size_t count) {
    size_t from = jp_string_offset(string, start);
    size_t size = jp_string_offset(string, start + count) - from;
    const char *bytes = jp_as_string(string)->bytes + from;
    if (size >= JP_LONG_SLICE) {
        jp_ref owner = jp_string_owner(string);
        const jp_buffer *buffer = jp_buffer_of(string);
        size_t kept = buffer ? (size_t)(buffer->end - buffer->start) : jp_as_string(owner)->size;
        if (size >= kept / JP_LEAST_SHARE) return jp_view_new(string, owner, bytes, size, count);
    }
    return string->kind == JP_BYTES ? jp_bytes_new(bytes, size) : jp_string_new(bytes, size);
}

/* Joining. */

static jp_ref jp_string_append(jp_ref left, const char *bytes, size_t size, size_t length) {
    const jp_string *text = jp_as_string(left);
    jp_buffer *buffer = jp_buffer_of(left);
    if (!buffer || buffer->end != text->bytes + text->size ||
        (size_t)(buffer->limit - buffer->end) < size)
        buffer = jp_buffer_new(text, 0, jp_total_bytes(size, text->size / 2, 1));
    const char *start = buffer->end - text->size;
    jp_copy_bytes(buffer->end, bytes, size);
    buffer->end += size;
    return jp_view_new(left, jp_blob_header(buffer), start, (size_t)(buffer->end - start),
                       text->length + length);
}

static jp_ref jp_string_prepend(const jp_string *start, jp_ref right) {
    const jp_string *text = jp_as_string(right);
    jp_buffer *buffer = jp_buffer_of(right);
    if (!buffer || buffer->start != text->bytes ||
        (size_t)(buffer->start - (char *)(buffer + 1)) < start->size)
        buffer = jp_buffer_new(text, jp_total_bytes(start->size, text->size / 2, 1), 0);
    buffer->start -= start->size;
    jp_copy_bytes(buffer->start, start->bytes, start->size);
    return jp_view_new(right, jp_blob_header(buffer), buffer->start,
                       jp_total_bytes(start->size, text->size, 1),
                       (size_t)start->length + text->length);
}

/* Whether a string is likely to grow by many more pieces of this size. */
static bool jp_is_growing(jp_ref string, size_t piece) {
    return string->detail >= JP_STRING_SUM && piece < jp_as_string(string)->size;
}

jp_ref jp_string_extend(jp_ref left, const char *bytes, size_t size, size_t length) {
    if (size == 0) return left;
    if (jp_is_growing(left, size))
        return jp_hand_index_on(left, jp_string_append(left, bytes, size, length));
    const jp_string *start = jp_as_string(left);
    size_t total = jp_total_bytes(start->size, size, 1);
    jp_string *sum = jp_string_header((jp_kind)left->kind, total, total, start->length + length);
    if (total >= JP_LONG_SUM) sum->header.detail = JP_STRING_SUM;
    jp_copy_bytes((char *)(sum + 1), start->bytes, start->size);
    jp_copy_bytes((char *)(sum + 1) + start->size, bytes, size);
    return &sum->header;
}

jp_ref jp_string_concat(jp_ref left, jp_ref right) {
    const jp_string *start = jp_as_string(left), *end = jp_as_string(right);
    if (start->size == 0) return right;
    if (jp_is_growing(right, start->size)) return jp_string_prepend(start, right);
    return jp_string_extend(left, end->bytes, end->size, end->length);
}

jp_ref jp_string_grow_slowly(jp_ref left, jp_ref right, bool is_unseen) {
    jp_string *sum = jp_as_string(left);
    const jp_string *start = sum, *end = jp_as_string(right);
    size_t size = start->size, total = jp_total_bytes(size, end->size, 1);
    if (end->size == 0 || total >= JP_LONG_SUM) {
        jp_ref joined = jp_string_concat(left, right);
        /* It may be one of the operands, which other code has. */
        if (joined->detail == JP_STRING_OPEN) joined->detail = JP_STRING_PLAIN;
        return joined;
    }
    size_t room = (total + JP_OPEN_GRAIN - 1) / JP_OPEN_GRAIN * JP_OPEN_GRAIN;
    if (!is_unseen || left->detail != JP_STRING_OPEN || room - size >= JP_OPEN_GRAIN) {
        sum = jp_string_header(JP_STRING, room, size, start->length);
        sum->header.detail = JP_STRING_OPEN;
        jp_copy_bytes((char *)(sum + 1), start->bytes, size);
    }
    jp_copy_bytes((char *)(sum + 1) + size, end->bytes, end->size);
    sum->size = (uint32_t)total;
    sum->length += end->length;
    return &sum->header;
}

uint32_t jp_string_hash_slowly(jp_string *string) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = string->size, word;
    size_t at = 0;
    for (; at + sizeof word <= string->size; at += sizeof word) {
        memcpy(&word, string->bytes + at, sizeof word);
        hash = (hash ^ word) * odd;
        hash ^= hash >> 32;
    }
    for (word = 0; at < string->size; at++)
        word = word << 8 | (unsigned char)string->bytes[at];
    hash = (hash ^ word) * odd;
    hash = (hash ^ hash >> 32) * odd;
    string->hash = (uint32_t)(hash >> 32);
    if (string->hash == 0) string->hash = 1;
    return string->hash;
}
