/* Strings, which are UTF-8, and bytes, which share their layout. A lone surrogate has the three
 * bytes that its number would give. */
#ifndef JP_STRING_H
#define JP_STRING_H

#include "japl/heap.h"

#include <string.h>

/* The `detail` of a string. */
enum {
    JP_STRING_PLAIN,
    /* A result of `jp_string_grow`, with room up to the next multiple of JP_OPEN_GRAIN. */
    JP_STRING_OPEN,
    /* A long result of `+`, which is likely to be added to again. */
    JP_STRING_SUM,
    /* A jp_view. */
    JP_STRING_VIEW
};

JP_KNOWN typedef struct jp_string {
    jp_object header;
    const char *bytes;
    /* In bytes, and in code points. They are equal in ASCII text and in bytes. */
    uint32_t size, length;
    /* 0 until it is needed. */
    uint32_t hash;
    /* In long text that is not ASCII: which table of offsets finds a code point, from 1, or 0.
     * In ASCII: the number of the entry at which a dict last had it as a key. */
    uint32_t index;
} jp_string;

/* Text whose bytes are in another string, or in a buffer with room to spare. It makes loops of
 * `s += t`, of `s = t + s` and of `s = s[1:]` linear. */
typedef struct jp_view {
    jp_string string;
    jp_ref owner;
} jp_view;

#define JP_ASCII(text)                                                                             \
    { {JP_STRING, 0, JP_STATIC, 0, JP_STRING}, text, sizeof(text) - 1, sizeof(text) - 1, 0, 0 }

enum { JP_ASCII_COUNT = 128 };

/* The strings of one ASCII character, and then the empty one. */
extern jp_string jp_short_strings[JP_ASCII_COUNT + 1];

NIFC_INLINE jp_string *jp_as_string(jp_ref object) {
    return (jp_string *)(void *)object;
}

NIFC_INLINE jp_ref jp_empty_string(void) {
    return &jp_short_strings[JP_ASCII_COUNT].header;
}

NIFC_INLINE bool jp_continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* Most strings are short, and two moves that may overlap beat a call of the C library. */
NIFC_INLINE void jp_copy_bytes(char *to, const char *from, size_t size) {
/* Where a short array is copied, gcc warns of the branches for longer ones. */
#if defined(__GNUC__) && __GNUC__ >= 11
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif
    if (size > 16) {
        memcpy(to, from, size);
    } else if (size >= 8) {
        memcpy(to, from, 8);
        memcpy(to + size - 8, from + size - 8, 8);
    } else if (size >= 4) {
        memcpy(to, from, 4);
        memcpy(to + size - 4, from + size - 4, 4);
    } else if (size > 0) {
        to[0] = from[0];
        to[size / 2] = from[size / 2];
        to[size - 1] = from[size - 1];
    }
#if defined(__GNUC__) && __GNUC__ >= 11
#pragma GCC diagnostic pop
#endif
}

NIFC_INLINE bool jp_same_bytes(const char *a, const char *b, size_t size) {
    if (size > 8) return memcmp(a, b, size) == 0;
    if (size >= 4) return memcmp(a, b, 4) == 0 && memcmp(a + size - 4, b + size - 4, 4) == 0;
    return size == 0 || (a[0] == b[0] && a[size / 2] == b[size / 2] && a[size - 1] == b[size - 1]);
}

void jp_strings_start(void);
/* Drops the tables of offsets of the strings that a collection found dead. Gives the bytes that it
 * had to look at. */
size_t jp_sweep_string_indexes(void);

/* The object that holds the bytes of a string. */
NIFC_INLINE jp_ref jp_string_owner(jp_ref string) {
    return string->detail == JP_STRING_VIEW ? ((jp_view *)(void *)string)->owner : string;
}

/* A string or bytes whose `size` bytes the caller writes to `*bytes`. */
jp_ref jp_string_reserve(jp_kind kind, size_t size, size_t length, char **bytes);
jp_ref jp_string_new(const char *bytes, size_t size);
jp_ref jp_string_from_c(const char *text);
jp_ref jp_bytes_new(const char *bytes, size_t size);
size_t jp_count_characters(const char *bytes, size_t size);
/* How many of the bytes, from the start, are valid UTF-8. */
size_t jp_valid_utf8(const char *bytes, size_t size);
/* Gives the code point at `*at`, and steps over it. */
uint32_t jp_read_character(const char **at);
/* Writes up to four bytes, and gives how many. */
size_t jp_write_character(uint32_t code, char *bytes);

/* The offset in bytes of a code point, from 0 up to the length. */
size_t jp_string_offset(jp_ref string, size_t index);
jp_ref jp_string_at_slowly(jp_ref string, int64_t index);
uint32_t jp_string_hash_slowly(jp_string *string);
/* `count` code points from `start` on, all of which are in range. */
jp_ref jp_string_slice(jp_ref string, size_t start, size_t count);
/* `left` and then `size` bytes that hold `length` code points. */
jp_ref jp_string_extend(jp_ref left, const char *bytes, size_t size, size_t length);

JP_API JP_ALLOCATES jp_ref jp_string_concat(jp_ref left, jp_ref right);

enum { JP_OPEN_GRAIN = 16 };

jp_ref jp_string_grow_slowly(jp_ref left, jp_ref right, bool is_unseen);

/* Gives less than 0, 0 or more than 0. */
JP_INLINE JP_PURE int jp_string_compare(jp_ref left, jp_ref right) {
    const jp_string *a = jp_as_string(left), *b = jp_as_string(right);
    size_t common = a->size < b->size ? a->size : b->size;
    int order = common > 0 ? (unsigned char)*a->bytes - (unsigned char)*b->bytes : 0;
    if (order == 0 && common > 1) order = memcmp(a->bytes, b->bytes, common);
    return order != 0 ? order : (a->size > b->size) - (a->size < b->size);
}

JP_INLINE JP_PURE JP_MEASURES int64_t jp_string_length(jp_ref string) {
    return jp_as_string(string)->length;
}

JP_INLINE JP_PURE bool jp_string_equal(jp_ref left, jp_ref right) {
    const jp_string *a = jp_as_string(left), *b = jp_as_string(right);
    return a == b || (a->size == b->size && jp_same_bytes(a->bytes, b->bytes, a->size));
}

JP_INLINE JP_PURE bool jp_string_is_character(jp_ref string, int ascii) {
    return jp_as_string(string)->size == 1 && jp_as_string(string)->bytes[0] == ascii;
}

/* The index must be in range. */
JP_INLINE JP_ALLOCATES_LITTLE jp_ref jp_string_at(jp_ref string, int64_t index) {
    const jp_string *text = jp_as_string(string);
    if (NIFC_UNLIKELY(text->size != text->length)) return jp_string_at_slowly(string, index);
    return &jp_short_strings[(unsigned char)text->bytes[index]].header;
}

JP_INLINE JP_PURE int64_t jp_bytes_at(jp_ref bytes, int64_t index) {
    return (unsigned char)jp_as_string(bytes)->bytes[index];
}

NIFC_INLINE uint32_t jp_string_hash(jp_ref string) {
    jp_string *text = jp_as_string(string);
    return NIFC_LIKELY(text->hash != 0) ? text->hash : jp_string_hash_slowly(text);
}

#endif
