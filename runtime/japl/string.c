#include "japl/string.h"

#include "japl/collector.h"

#include <stdlib.h>

enum {
    /* A table of offsets has one entry for this many code points. */
    JP_INDEX_STRIDE = 32,
    /* Below this many bytes, copying on every `+` is cheaper than a buffer. */
    JP_LONG_SUM = 128
};

/* Bytes that views share. Only the view that ends at `used` may add to them. */
typedef struct jp_buffer {
    size_t used, capacity;
} jp_buffer;

typedef struct jp_string_index {
    jp_ref string;
    uint32_t *offsets;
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

size_t jp_count_characters(const char *bytes, size_t size) {
    size_t at = 0, count = size;
    for (uint64_t word; at + sizeof word <= size; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        if (word & UINT64_C(0x8080808080808080)) break;
    }
    for (; at < size; at++)
        count -= jp_continues_character(bytes[at]);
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

static void jp_build_index(jp_string *string) {
    uint32_t *offsets = malloc((string->length / JP_INDEX_STRIDE + 1) * sizeof *offsets);
    if (!offsets) jp_out_of_memory();
    for (uint32_t i = 0, at = 0; i < string->length; i++) {
        if (i % JP_INDEX_STRIDE == 0) offsets[i / JP_INDEX_STRIDE] = at;
        at += (uint32_t)jp_character_size(string->bytes[at]);
    }
    jp_string_index index = {&string->header, offsets};
    jp_indexes.at =
        jp_grow_array(jp_indexes.at, jp_indexes.count, &jp_indexes.capacity, sizeof index);
    jp_indexes.at[jp_indexes.count++] = index;
    string->index = (uint32_t)jp_indexes.count;
}

void jp_sweep_string_indexes(void) {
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
    if (index >= 2 * JP_INDEX_STRIDE) {
        if (text->index == 0) jp_build_index(text);
        at = jp_indexes.at[text->index - 1].offsets[index / JP_INDEX_STRIDE];
        index %= JP_INDEX_STRIDE;
    }
    while (index-- > 0)
        at += jp_character_size(text->bytes[at]);
    return at;
}

jp_ref jp_string_at_slowly(jp_ref string, int64_t index) {
    const char *at = jp_as_string(string)->bytes + jp_string_offset(string, (size_t)index);
    return jp_string_new(at, jp_character_size(*at));
}

/* Joining. */

static jp_buffer *jp_buffer_of(const jp_string *view) {
    return (jp_buffer *)(uintptr_t)view->bytes - 1;
}

jp_ref jp_string_buffer(jp_ref view) {
    return jp_blob_header(jp_buffer_of(jp_as_string(view)));
}

/* A buffer that holds just `left` and has room for `total` bytes. */
static jp_buffer *jp_buffer_after(const jp_string *left, size_t total) {
    if (left->header.detail == JP_STRING_VIEW) {
        jp_buffer *buffer = jp_buffer_of(left);
        if (buffer->used == left->size && buffer->capacity >= total) return buffer;
    }
    size_t capacity = total + total / 2;
    jp_buffer *buffer = jp_blob_new(jp_total_bytes(sizeof *buffer, capacity, 1));
    buffer->capacity = capacity;
    memcpy(buffer + 1, left->bytes, left->size);
    return buffer;
}

jp_ref jp_string_extend(jp_ref left, const char *bytes, size_t size, size_t length) {
    if (size == 0) return left;
    const jp_string *start = jp_as_string(left);
    size_t total = jp_total_bytes(start->size, size, 1);
    bool view = left->detail != JP_STRING_PLAIN && size < start->size;
    jp_string *sum =
        jp_string_header((jp_kind)left->kind, view ? 0 : total, total, start->length + length);
    char *out = (char *)(sum + 1);
    if (view) {
        jp_buffer *buffer = jp_buffer_after(start, total);
        buffer->used = total;
        sum->bytes = out = (char *)(buffer + 1);
        sum->header.detail = JP_STRING_VIEW;
    } else {
        jp_copy_bytes(out, start->bytes, start->size);
        if (total >= JP_LONG_SUM) sum->header.detail = JP_STRING_SUM;
    }
    jp_copy_bytes(out + start->size, bytes, size);
    return &sum->header;
}

jp_ref jp_string_concat(jp_ref left, jp_ref right) {
    const jp_string *end = jp_as_string(right);
    if (jp_as_string(left)->size == 0) return right;
    return jp_string_extend(left, end->bytes, end->size, end->length);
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
