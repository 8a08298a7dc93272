#include "japl/json_reader.h"

#include "japl/call.h"
#include "japl/dict.h"
#include "japl/list.h"
#include "japl/text.h"

#include <float.h>
#include <stdlib.h>

enum {
    JP_JSON_KNOWN_KEYS = 256,
    /* Up to this many keys are compared with each other, so that their dict needs no index. */
    JP_JSON_FEW_KEYS = 32,
    /* So many digits always fit in 64 bits without a sign. */
    JP_JSON_SAFE_DIGITS = 19,
    JP_JSON_EXACT_POWERS = 22,
    JP_JSON_HUGE_EXPONENT = 100000,
    JP_JSON_END = -1
};

typedef struct jp_json_reader {
    const char *start, *at, *end;
    int depth, most_depth;
    /* The finished items of the open arrays and objects. They need no roots: nothing collects. */
    jp_value *values;
    size_t count, capacity;
    /* Recent keys by a hash of their text, so that records share them. */
    jp_ref keys[JP_JSON_KNOWN_KEYS];
} jp_json_reader;

/* Each function that gives a bool gives false after it has raised. */
static bool jp_json_read_value(jp_json_reader *reader);

static NIFC_COLD bool jp_json_fault(const jp_json_reader *reader, const char *at,
                                    const char *what) {
    int64_t line = 1;
    const char *line_start = reader->start;
    for (const char *next = line_start; next != at;) {
        if (*next++ != '\n') continue;
        line++;
        line_start = next;
    }
    size_t column = jp_count_characters(line_start, (size_t)(at - line_start)) + 1;
    jp_value line_number = jp_box_integer(line), column_number = jp_box_integer((int64_t)column);
    jp_fail(JP_VALUE_ERROR, "invalid JSON at line %v, column %v: %s", line_number, column_number,
            what);
    return false;
}

NIFC_INLINE bool jp_json_keep(jp_json_reader *reader, jp_value value) {
    if (reader->count == reader->capacity)
        reader->values =
            jp_grow_array(reader->values, reader->count, &reader->capacity, sizeof value);
    reader->values[reader->count++] = value;
    return true;
}

/* Skips white space, and gives the byte after it or JP_JSON_END. */
NIFC_INLINE int jp_json_peek(jp_json_reader *reader) {
    const char *at = reader->at, *end = reader->end;
    while (at != end && (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t'))
        at++;
    reader->at = at;
    return at == end ? JP_JSON_END : (unsigned char)*at;
}

NIFC_INLINE bool jp_json_skip(jp_json_reader *reader, char punctuation) {
    if (jp_json_peek(reader) != punctuation) return false;
    reader->at++;
    return true;
}

/* Strings. */

/* The first byte from `at` on that does not stand for itself in a string. */
NIFC_INLINE const char *jp_json_plain_end(const char *at, const char *end) {
    while (at != end && *at != '"' && *at != '\\' && (unsigned char)*at >= ' ')
        at++;
    return at;
}

/* The number in the `\uXXXX` at `at`, or -1 if there is none. */
static int32_t jp_json_code_unit(const char *at, const char *end) {
    if (end - at < 6 || at[0] != '\\' || at[1] != 'u') return -1;
    int32_t unit = 0;
    for (int i = 2; i < 6; i++) {
        int letter = at[i] | 0x20;
        if (at[i] >= '0' && at[i] <= '9')
            unit = unit * 16 + at[i] - '0';
        else if (letter >= 'a' && letter <= 'f')
            unit = unit * 16 + letter - 'a' + 10;
        else
            return -1;
    }
    return unit;
}

/* Adds what the escape at `at` means to the text, and gives its end, or NULL if it is faulty. */
static const char *jp_json_unescape(const char *at, const char *end) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = end - at > 1 ? memchr(letters, at[1], sizeof letters - 1) : NULL;
    if (letter) {
        jp_text_byte(meanings[letter - letters]);
        return at + 2;
    }
    int32_t code = jp_json_code_unit(at, end);
    if (code < 0) return NULL;
    at += 6;
    if (code >= 0xD800 && code <= 0xDFFF) {
        int32_t low = code < 0xDC00 ? jp_json_code_unit(at, end) : -1;
        bool is_pair = low >= 0xDC00 && low <= 0xDFFF;
        code = is_pair ? 0x10000 + (code - 0xD800) * 0x400 + (low - 0xDC00) : 0xFFFD;
        if (is_pair) at += 6;
    }
    jp_text_character((uint32_t)code);
    return at;
}

static bool jp_json_read_escaped(jp_json_reader *reader) {
    const char *at = reader->at + 1, *end = reader->end, *fault = NULL;
    size_t start = jp_text_begin();
    while (!fault) {
        const char *plain = at;
        at = jp_json_plain_end(at, end);
        jp_text_bytes(plain, (size_t)(at - plain));
        if (at == end) {
            at = reader->at;
            fault = "this string is not closed";
        } else if (*at == '"') {
            reader->at = at + 1;
            return jp_json_keep(reader, jp_box_ref(jp_text_end(start)));
        } else if (*at != '\\') {
            fault = "a control character in a string must be escaped";
        } else if ((plain = jp_json_unescape(at, end)) != NULL) {
            at = plain;
        } else {
            fault = "invalid escape";
        }
    }
    jp_text_drop(start);
    return jp_json_fault(reader, at, fault);
}

static jp_ref jp_json_key(jp_json_reader *reader, const char *bytes, size_t size) {
    if (size == 0) return jp_empty_string();
    const unsigned char *letters = (const unsigned char *)bytes;
    size_t hash = ((size * 31 + letters[0]) * 31 + letters[size / 2]) * 31 + letters[size - 1];
    jp_ref *key = &reader->keys[hash % JP_JSON_KNOWN_KEYS];
    if (!*key || jp_as_string(*key)->size != size ||
        !jp_same_bytes(jp_as_string(*key)->bytes, bytes, size))
        *key = jp_string_new(bytes, size);
    return *key;
}

NIFC_INLINE bool jp_json_read_string(jp_json_reader *reader, bool is_key) {
    const char *bytes = reader->at + 1, *end = jp_json_plain_end(bytes, reader->end);
    if (end == reader->end || *end != '"') return jp_json_read_escaped(reader);
    reader->at = end + 1;
    size_t size = (size_t)(end - bytes);
    jp_ref string = is_key ? jp_json_key(reader, bytes, size) : jp_string_new(bytes, size);
    return jp_json_keep(reader, jp_box_ref(string));
}

/* Numbers. */

/* Steps over digits and adds them to `*number`, which may wrap around. Gives how many. */
NIFC_INLINE ptrdiff_t jp_json_digits(const char **cursor, const char *end, uint64_t *number) {
    const char *start = *cursor, *at = start;
    for (; at != end && *at >= '0' && *at <= '9'; at++)
        *number = *number * 10 + (uint64_t)(*at - '0');
    *cursor = at;
    return at - start;
}

/* Sets `*real` if both factors are exact as floats, for then one operation rounds correctly. */
static bool jp_json_scale_exactly(uint64_t digits, int64_t exponent, double *real) {
    static const double powers[JP_JSON_EXACT_POWERS + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
#if defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD != 0
    const bool rounds_once = false;
#else
    const bool rounds_once = true;
#endif
    if (!rounds_once || digits >> DBL_MANT_DIG || llabs(exponent) > JP_JSON_EXACT_POWERS)
        return false;
    *real = (double)(int64_t)digits;
    *real = exponent < 0 ? *real / powers[-exponent] : *real * powers[exponent];
    return true;
}

static double jp_json_convert(const char *number, const char *end) {
    size_t start = jp_text_begin();
    jp_text_bytes(number, (size_t)(end - number));
    jp_text_byte('\0');
    double real = strtod(jp_text.bytes + start, NULL);
    jp_text_drop(start);
    return real;
}

static bool jp_json_read_number(jp_json_reader *reader) {
    const char *start = reader->at, *end = reader->end;
    bool is_negative = *start == '-';
    const char *at = start + is_negative;
    uint64_t digits = 0;
    ptrdiff_t whole = jp_json_digits(&at, end, &digits), fraction = 0;
    if (whole == 0) return jp_json_fault(reader, at, "expected a digit");
    if (whole > 1 && at[-whole] == '0')
        return jp_json_fault(reader, start, "a number has a leading zero");
    const char *whole_end = at;
    if (at != end && *at == '.') {
        at++;
        fraction = jp_json_digits(&at, end, &digits);
        if (fraction == 0) return jp_json_fault(reader, at, "expected a digit");
    }
    bool is_short = whole + fraction <= JP_JSON_SAFE_DIGITS;
    int64_t exponent = 0;
    if (at != end && (*at == 'e' || *at == 'E')) {
        bool shrinks = ++at != end && *at == '-';
        if (shrinks || (at != end && *at == '+')) at++;
        uint64_t size = 0;
        ptrdiff_t count = jp_json_digits(&at, end, &size);
        if (count == 0) return jp_json_fault(reader, at, "expected a digit");
        if (count >= JP_JSON_SAFE_DIGITS) size = JP_JSON_HUGE_EXPONENT;
        exponent = shrinks ? -(int64_t)size : (int64_t)size;
    }
    reader->at = at;
    if (at == whole_end && is_short && digits <= (uint64_t)INT64_MAX + is_negative) {
        int64_t integer = is_negative && digits > 0 ? -(int64_t)(digits - 1) - 1 : (int64_t)digits;
        return jp_json_keep(reader, jp_box_integer(integer));
    }
    double real;
    if (!is_short || !jp_json_scale_exactly(digits, exponent - fraction, &real))
        real = jp_json_convert(start + is_negative, at);
    return jp_json_keep(reader, jp_box_float(is_negative ? -real : real));
}

/* Arrays and objects. */

static jp_ref jp_json_list(const jp_value *items, size_t count) {
    jp_storage storage = count > 0 ? jp_storage_for(items[0]) : JP_AS_VALUE;
    for (size_t i = 1; i < count; i++)
        if (items[i].tag != items[0].tag) storage = JP_AS_VALUE;
    jp_ref list = jp_list_sized(storage, (int64_t)count);
    for (size_t i = 0; i < count; i++)
        jp_store(storage, jp_list_place(list, (int64_t)i), items[i]);
    return list;
}

/* Whether there are few keys, and their hashes show that they all differ. */
static bool jp_json_is_record(const jp_value *pairs, size_t count) {
    if (count == 0 || count > JP_JSON_FEW_KEYS) return false;
    uint32_t hashes[JP_JSON_FEW_KEYS];
    uint64_t seen = 0;
    for (size_t i = 0; i < count; i++) {
        hashes[i] = jp_string_hash(pairs[2 * i].as.ref);
        uint64_t bit = UINT64_C(1) << hashes[i] % 64;
        for (size_t earlier = 0; (seen & bit) && earlier < i; earlier++)
            if (hashes[earlier] == hashes[i]) return false;
        seen |= bit;
    }
    return true;
}

static jp_ref jp_json_dict(const jp_value *pairs, size_t count) {
    bool is_record = jp_json_is_record(pairs, count);
    jp_ref dict = is_record ? jp_dict_of_fields((uint32_t)count) : jp_dict_new(JP_DICT);
    for (uint32_t i = 0; i < count; i++, pairs += 2) {
        if (is_record)
            jp_dict_set_field(dict, i, pairs[0].as.ref, pairs[1]);
        else
            jp_dict_set_value(dict, jp_dict_claim_string(dict, pairs[0].as.ref), pairs[1]);
    }
    return dict;
}

NIFC_INLINE bool jp_json_read_key(jp_json_reader *reader) {
    if (jp_json_peek(reader) != '"')
        return jp_json_fault(reader, reader->at, "expected a key in double quotes");
    if (!jp_json_read_string(reader, true)) return false;
    return jp_json_skip(reader, ':') || jp_json_fault(reader, reader->at, "expected ':'");
}

static bool jp_json_read_items(jp_json_reader *reader, bool is_object) {
    char closer = is_object ? '}' : ']';
    if (jp_json_skip(reader, closer)) return true;
    do {
        if (is_object && !jp_json_read_key(reader)) return false;
        if (!jp_json_read_value(reader)) return false;
    } while (jp_json_skip(reader, ','));
    if (jp_json_skip(reader, closer)) return true;
    return jp_json_fault(reader, reader->at,
                         is_object ? "expected ',' or '}'" : "expected ',' or ']'");
}

static bool jp_json_read_container(jp_json_reader *reader) {
    if (reader->depth == reader->most_depth)
        return jp_json_fault(reader, reader->at, "nested too deeply");
    if (jp_enter(JP_RUNTIME_FRAME)) return false;
    bool is_object = *reader->at++ == '{';
    size_t first = reader->count;
    reader->depth++;
    bool is_read = jp_json_read_items(reader, is_object);
    reader->depth--;
    jp_leave(JP_RUNTIME_FRAME);
    if (!is_read) return false;
    size_t count = reader->count - first;
    const jp_value *items = count > 0 ? reader->values + first : NULL;
    jp_ref container = is_object ? jp_json_dict(items, count / 2) : jp_json_list(items, count);
    reader->count = first;
    return jp_json_keep(reader, jp_box_ref(container));
}

NIFC_INLINE bool jp_json_skip_word(jp_json_reader *reader, const char *word) {
    size_t size = strlen(word);
    if ((size_t)(reader->end - reader->at) < size || memcmp(reader->at, word, size)) return false;
    reader->at += size;
    return true;
}

static bool jp_json_read_value(jp_json_reader *reader) {
    int first = jp_json_peek(reader);
    if (first == '"') return jp_json_read_string(reader, false);
    if (first == '-' || (first >= '0' && first <= '9')) return jp_json_read_number(reader);
    if (first == '[' || first == '{') return jp_json_read_container(reader);
    if (jp_json_skip_word(reader, "true")) return jp_json_keep(reader, jp_box_boolean(true));
    if (jp_json_skip_word(reader, "false")) return jp_json_keep(reader, jp_box_boolean(false));
    if (jp_json_skip_word(reader, "null")) return jp_json_keep(reader, jp_nil());
    return jp_json_fault(reader, reader->at, "expected a value");
}

jp_value jp_json_read(jp_string_ref text, int64_t most_depth) {
    jp_json_reader reader = {0};
    reader.at = jp_as_string(text)->bytes;
    reader.end = reader.at + jp_as_string(text)->size;
    reader.most_depth = (int)most_depth;
    jp_json_skip_word(&reader, "\xEF\xBB\xBF");
    reader.start = reader.at;
    jp_value value = jp_nil();
    if (jp_json_read_value(&reader)) {
        value = reader.values[0];
        if (jp_json_peek(&reader) != JP_JSON_END)
            jp_json_fault(&reader, reader.at, "more text follows the value");
    }
    free(reader.values);
    return value;
}
