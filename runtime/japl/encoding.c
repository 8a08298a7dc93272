#include "japl/encoding.h"

#include "japl/span.h"
#include "japl/text.h"

enum { JP_HIGH_SURROGATE = 0xD800, JP_LOW_SURROGATE = 0xDC00, JP_AFTER_SURROGATES = 0xE000 };

/* What reading gives for bytes that are no character, and the character that replaces them. */
enum { JP_UNDECODABLE = 0x110000, JP_REPLACEMENT = 0xFFFD };

typedef enum jp_encoding {
    JP_UTF_8,
    JP_UTF_16_LE,
    JP_UTF_16_BE,
    JP_LATIN_1,
    JP_PLAIN_ASCII
} jp_encoding;
typedef enum jp_on_error { JP_STRICT, JP_REPLACE, JP_IGNORE } jp_on_error;

typedef struct jp_codec {
    jp_encoding encoding;
    jp_on_error on_error;
} jp_codec;

/* Each title comes first under its number. The other rows are further names. */
static const struct {
    const char *name;
    jp_encoding encoding;
} jp_encodings[] = {{"UTF-8", JP_UTF_8},         {"UTF-16-LE", JP_UTF_16_LE},
                    {"UTF-16-BE", JP_UTF_16_BE}, {"Latin-1", JP_LATIN_1},
                    {"ASCII", JP_PLAIN_ASCII},   {"ISO-8859-1", JP_LATIN_1},
                    {"US-ASCII", JP_PLAIN_ASCII}};

static int jp_name_letter(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* Case, `-`, `_` and spaces make no difference. */
static bool jp_names_encoding(jp_ref given, const char *name) {
    for (jp_span text = jp_span_of(given); text.at != text.end; text.at++) {
        if (*text.at == '-' || *text.at == '_' || *text.at == ' ') continue;
        name += *name == '-';
        if (!*name || jp_name_letter(*name++) != jp_name_letter(*text.at)) return false;
    }
    return !*name;
}

static bool jp_choose_codec(jp_ref encoding, jp_ref errors, jp_codec *codec) {
    static jp_string handlers[] = {JP_ASCII("strict"), JP_ASCII("replace"), JP_ASCII("ignore")};
    size_t row = 0, rows = sizeof jp_encodings / sizeof *jp_encodings;
    int handler = JP_STRICT;
    while (row < rows && !jp_names_encoding(encoding, jp_encodings[row].name))
        row++;
    while (handler <= JP_IGNORE && !jp_string_equal(errors, &handlers[handler].header))
        handler++;
    if (row == rows) {
        jp_fail(JP_VALUE_ERROR, "%r is not a known encoding", jp_box_ref(encoding));
        return false;
    }
    if (handler > JP_IGNORE) {
        jp_fail(JP_VALUE_ERROR, "'errors' must be 'strict', 'replace' or 'ignore', not %r",
                jp_box_ref(errors));
        return false;
    }
    codec->encoding = jp_encodings[row].encoding;
    codec->on_error = (jp_on_error)handler;
    return true;
}

static bool jp_is_surrogate(uint32_t code) {
    return code >= JP_HIGH_SURROGATE && code < JP_AFTER_SURROGATES;
}

static void jp_text_unit(uint32_t unit, jp_encoding encoding) {
    unsigned char low = (unsigned char)(unit & 0xFF), high = (unsigned char)(unit >> 8);
    unsigned char bytes[2] = {encoding == JP_UTF_16_BE ? high : low,
                              encoding == JP_UTF_16_BE ? low : high};
    jp_text_bytes((const char *)bytes, encoding >= JP_LATIN_1 ? 1 : 2);
}

/* Gives false if the encoding lacks the character. */
static bool jp_text_encoded(uint32_t code, jp_encoding encoding) {
    if (jp_is_surrogate(code) || (encoding == JP_LATIN_1 && code > UINT8_MAX) ||
        (encoding == JP_PLAIN_ASCII && code >= JP_ASCII_COUNT))
        return false;
    if (encoding == JP_UTF_8) {
        jp_text_character(code);
    } else if (code > UINT16_MAX) {
        jp_text_unit(JP_HIGH_SURROGATE + ((code - 0x10000) >> 10), encoding);
        jp_text_unit(JP_LOW_SURROGATE + (code & 0x3FF), encoding);
    } else {
        jp_text_unit(code, encoding);
    }
    return true;
}

static bool jp_is_valid_text(const jp_string *text) {
    return text->size == text->length || jp_valid_utf8(text->bytes, text->size) == text->size;
}

jp_ref jp_encode_as(jp_ref string, jp_ref encoding, jp_ref errors) {
    jp_codec codec;
    if (!jp_choose_codec(encoding, errors, &codec)) return NULL;
    jp_span text = jp_span_of(string);
    if (codec.encoding == JP_UTF_8 && jp_is_valid_text(jp_as_string(string)))
        return jp_bytes_new(text.at, jp_span_size(text));
    size_t start = jp_text_begin();
    for (int64_t index = 0; text.at != text.end; index++) {
        const char *character = text.at;
        if (jp_text_encoded(jp_read_character(&text.at), codec.encoding)) continue;
        if (codec.on_error == JP_REPLACE) jp_text_encoded('?', codec.encoding);
        if (codec.on_error != JP_STRICT) continue;
        jp_text_drop(start);
        jp_value shown = jp_box_ref(jp_part_of(string, character, text.at));
        jp_fail(JP_VALUE_ERROR, "%r at index %v has no encoding in %s", shown,
                jp_box_integer(index), jp_encodings[codec.encoding].name);
        return NULL;
    }
    return jp_text_end_as(JP_BYTES, start);
}

/* A fault takes the longest start of a character that there is, as Unicode recommends. */
static uint32_t jp_read_utf8(jp_span *data) {
    unsigned char lead = (unsigned char)*data->at++;
    if (lead < JP_ASCII_COUNT) return lead;
    size_t size = jp_size_by_lead(lead);
    if (size == 1) return JP_UNDECODABLE;
    uint32_t code = lead & (0x7Fu >> size);
    for (size_t index = 1; index < size; index++, data->at++) {
        unsigned char byte = data->at == data->end ? 0 : (unsigned char)*data->at;
        if (!jp_can_continue(lead, index, byte)) return JP_UNDECODABLE;
        code = code << 6 | (byte & 0x3Fu);
    }
    return code;
}

static uint32_t jp_unit_at(const char *at, jp_encoding encoding) {
    uint32_t first = (unsigned char)at[0], second = (unsigned char)at[1];
    return encoding == JP_UTF_16_LE ? second << 8 | first : first << 8 | second;
}

static uint32_t jp_read_utf16(jp_span *data, jp_encoding encoding) {
    size_t left = jp_span_size(*data);
    uint32_t unit = left >= 2 ? jp_unit_at(data->at, encoding) : JP_HIGH_SURROGATE;
    bool is_high = jp_is_surrogate(unit) && unit < JP_LOW_SURROGATE;
    if (is_high && left < 4) {
        data->at = data->end;
        return JP_UNDECODABLE;
    }
    data->at += 2;
    if (!is_high) return jp_is_surrogate(unit) ? JP_UNDECODABLE : unit;
    uint32_t low = jp_unit_at(data->at, encoding);
    if (low < JP_LOW_SURROGATE || low >= JP_AFTER_SURROGATES) return JP_UNDECODABLE;
    data->at += 2;
    return 0x10000 + ((unit - JP_HIGH_SURROGATE) << 10) + (low - JP_LOW_SURROGATE);
}

static uint32_t jp_read_encoded(jp_span *data, jp_encoding encoding) {
    if (encoding == JP_UTF_8) return jp_read_utf8(data);
    if (encoding < JP_LATIN_1) return jp_read_utf16(data, encoding);
    unsigned char byte = (unsigned char)*data->at++;
    return encoding == JP_LATIN_1 || byte < JP_ASCII_COUNT ? byte : (uint32_t)JP_UNDECODABLE;
}

static jp_value jp_refuse_bytes(size_t offset, jp_encoding encoding) {
    return jp_fail(JP_VALUE_ERROR, "the bytes at offset %v are not %s",
                   jp_box_integer((int64_t)offset), jp_encodings[encoding].name);
}

jp_ref jp_decode_as(jp_ref data, jp_ref encoding, jp_ref errors) {
    jp_codec codec;
    if (!jp_choose_codec(encoding, errors, &codec)) return NULL;
    jp_span bytes = jp_span_of(data);
    if (codec.encoding == JP_UTF_8 && codec.on_error == JP_STRICT)
        return jp_decode(bytes.at, jp_span_size(bytes)).as.ref;
    size_t start = jp_text_begin();
    while (bytes.at != bytes.end) {
        size_t offset = (size_t)(bytes.at - jp_as_string(data)->bytes);
        uint32_t code = jp_read_encoded(&bytes, codec.encoding);
        if (code != JP_UNDECODABLE) {
            jp_text_character(code);
        } else if (codec.on_error == JP_REPLACE) {
            jp_text_character(JP_REPLACEMENT);
        } else if (codec.on_error == JP_STRICT) {
            jp_text_drop(start);
            return jp_refuse_bytes(offset, codec.encoding).as.ref;
        }
    }
    return jp_text_end(start);
}

jp_ref jp_bytes_to_hex(jp_ref data, jp_ref separator, int64_t group) {
    const jp_string *between = jp_as_string(separator), *bytes = jp_as_string(data);
    if (separator && (between->size != 1 || (unsigned char)*between->bytes >= JP_ASCII_COUNT))
        return jp_fail(JP_VALUE_ERROR, "the separator must be one ASCII character").as.ref;
    size_t start = jp_text_begin();
    for (int64_t i = 0; i < (int64_t)bytes->size; i++) {
        int64_t counted = group > 0 ? bytes->size - i : i;
        if (separator && group != 0 && i > 0 && counted % group == 0) jp_text_byte(*between->bytes);
        jp_text_byte("0123456789abcdef"[(unsigned char)bytes->bytes[i] >> 4]);
        jp_text_byte("0123456789abcdef"[(unsigned char)bytes->bytes[i] & 0xF]);
    }
    return jp_text_end(start);
}

jp_value jp_decode(const char *bytes, size_t size) {
    size_t valid = jp_valid_utf8(bytes, size);
    return valid == size ? jp_box_ref(jp_string_new(bytes, size))
                         : jp_refuse_bytes(valid, JP_UTF_8);
}

bool jp_need_encodable(jp_ref string) {
    if (jp_is_valid_text(jp_as_string(string))) return true;
    jp_fail(JP_VALUE_ERROR, "a lone surrogate has no encoding in UTF-8");
    return false;
}
