/* A read first takes whole lines or characters as raw bytes, and only then decodes them. So no
 * decoder has to keep a state for what straddles the end of the buffer. */
#include "japl/file_read.h"

#include "japl/encoding.h"
#include "japl/file.h"
#include "japl/text.h"
#include "nifc_input.h"
#include "nifc_output.h"
#include "platform/descriptors.h"

#include <errno.h>

/* After a seek the reads start small and double, so that jumping about stays cheap. */
enum { JP_FIRST_STEP = 4096 };

/* Bytes in a file's buffer or in `jp_text`, valid until either changes. */
typedef struct jp_raw {
    const char *bytes;
    size_t size;
} jp_raw;

static NIFC_NOINLINE ptrdiff_t jp_refill_file(jp_file *file) {
    if (file->may_wait) nifc_flush();
    if (file->step < JP_FILE_BUFFER_BYTES) file->step = file->step ? 2 * file->step : JP_FIRST_STEP;
    ptrdiff_t count = nifc_read(file->descriptor, file->buffer, file->step);
    file->start = 0;
    file->end = count > 0 ? (size_t)count : 0;
    file->fetched += (int64_t)file->end;
    return count;
}

/* Finds the bytes at hand, after waiting for some if there are none. Gives false at the end of the
 * file, and after raising. */
NIFC_INLINE bool jp_peek(jp_file *file, jp_raw *hand) {
    ptrdiff_t count;
    if (file->is_standard) {
        count = nifc_peek_input(&hand->bytes);
    } else {
        count =
            file->start < file->end ? (ptrdiff_t)(file->end - file->start) : jp_refill_file(file);
        hand->bytes = file->buffer + file->start;
    }
    if (NIFC_UNLIKELY(count < 0)) jp_fail_on_file("read", file, errno);
    hand->size = count > 0 ? (size_t)count : 0;
    return count > 0;
}

NIFC_INLINE void jp_skip(jp_file *file, size_t size) {
    if (file->is_standard)
        nifc_skip_input(size);
    else
        file->start += size;
}

/* Moves bytes that are at hand to `jp_text`. */
static void jp_gather_bytes(jp_file *file, const char *bytes, size_t size) {
    jp_text_bytes(bytes, size);
    jp_skip(file, size);
}

static void jp_end_gathering(size_t start, jp_raw *raw) {
    raw->size = jp_text.size - start;
    raw->bytes = raw->size > 0 ? jp_text.bytes + start : "";
    jp_text_drop(start);
}

static void jp_take_bytes(jp_file *file, int64_t count, jp_raw *raw) {
    size_t start = jp_text_begin();
    for (uint64_t left = count < 0 ? UINT64_MAX : (uint64_t)count;
         left > 0 && jp_peek(file, raw);) {
        size_t size = raw->size < left ? raw->size : (size_t)left;
        jp_gather_bytes(file, raw->bytes, size);
        left -= size;
    }
    jp_end_gathering(start, raw);
}

/* Goes on with a line of which `raw` is the start, and is at hand. */
static NIFC_NOINLINE void jp_take_long_line(jp_file *file, jp_raw *raw) {
    size_t start = jp_text_begin();
    const char *last;
    do {
        last = memchr(raw->bytes, '\n', raw->size);
        jp_gather_bytes(file, raw->bytes, last ? (size_t)(last - raw->bytes) + 1 : raw->size);
    } while (!last && jp_peek(file, raw));
    jp_end_gathering(start, raw);
}

NIFC_INLINE void jp_take_line(jp_file *file, jp_raw *raw) {
    if (!jp_peek(file, raw)) return;
    const char *last = memchr(raw->bytes, '\n', raw->size);
    if (NIFC_UNLIKELY(!last)) {
        jp_take_long_line(file, raw);
        return;
    }
    raw->size = (size_t)(last - raw->bytes) + 1;
    jp_skip(file, raw->size);
}

/* Gathers what reads as one character: a whole one, CRLF, or as much of one as is right. */
static bool jp_gather_character(jp_file *file, const char *first) {
    unsigned char lead = (unsigned char)*first;
    size_t size = lead == '\r' ? 2 : jp_size_by_lead(lead);
    jp_raw hand;
    jp_gather_bytes(file, first, 1);
    for (size_t index = 1; index < size; index++) {
        if (!jp_peek(file, &hand)) return false;
        unsigned char byte = (unsigned char)*hand.bytes;
        if (lead == '\r' ? byte != '\n' : !jp_can_continue(lead, index, byte)) break;
        jp_gather_bytes(file, hand.bytes, 1);
    }
    return true;
}

static void jp_take_characters(jp_file *file, uint64_t left, jp_raw *raw) {
    size_t start = jp_text_begin();
    while (left > 0 && jp_peek(file, raw)) {
        size_t plain = 0, most = raw->size < left ? raw->size : (size_t)left;
        while (plain < most && (unsigned char)raw->bytes[plain] < 0x80 && raw->bytes[plain] != '\r')
            plain++;
        if (plain > 0)
            jp_gather_bytes(file, raw->bytes, plain);
        else if (!jp_gather_character(file, raw->bytes))
            break;
        left -= plain > 0 ? plain : 1;
    }
    jp_end_gathering(start, raw);
}

static int64_t jp_count_lines(const char *bytes, size_t size) {
    int64_t count = 0;
    for (const char *end = bytes + size;
         (bytes = memchr(bytes, '\n', (size_t)(end - bytes))) != NULL; bytes++)
        count++;
    return count;
}

/* The bytes have just been taken, and the first `valid` of them are right. */
static NIFC_COLD void jp_fail_to_decode(const jp_file *file, const jp_raw *raw, size_t valid) {
    int64_t end = nifc_seek(file->descriptor, 0, NIFC_FROM_HERE);
    if (end <= 0) end = file->is_standard ? nifc_input_fetched() : file->fetched;
    int64_t start = end - (int64_t)jp_file_ahead(file) - (int64_t)raw->size;
    jp_value offset = jp_box_integer(start + (int64_t)valid);
    jp_value line = jp_box_integer(file->lines + jp_count_lines(raw->bytes, valid) + 1);
    /* The line is only known if all that lies before it was read as text. */
    if (file->decoded == start)
        jp_fail(JP_VALUE_ERROR, "%s is not UTF-8 in line %v, at offset %v", file->name, line,
                offset);
    else
        jp_fail(JP_VALUE_ERROR, "%s is not UTF-8 at offset %v", file->name, offset);
}

/* Whether eight bytes are ASCII, and none of them is a CR. */
NIFC_INLINE bool jp_is_plain_word(const char *bytes) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return ((word | ((word ^ ones * '\r') - ones)) & ones * 0x80) == 0;
}

/* Writes the text for some bytes, unless `to` is NULL, and gives its size and its length. `fault`
 * becomes the offset of the first bytes that U+FFFD has replaced. */
static size_t jp_convert(const jp_raw *raw, char *to, size_t *length, size_t *fault) {
    static const char replacement[] = "\xEF\xBF\xBD";
    const unsigned char *bytes = (const unsigned char *)raw->bytes;
    size_t size = 0, count = 0;
    for (size_t at = 0, taken; at < raw->size; at += taken, count++) {
        for (; raw->size - at > 8 && jp_is_plain_word(raw->bytes + at); at += 8) {
            if (to) memcpy(to + size, raw->bytes + at, 8);
            size += 8;
            count += 8;
        }
        if (bytes[at] == '\r' && at + 1 < raw->size && bytes[at + 1] == '\n') at++;
        taken = 1;
        if (NIFC_LIKELY(bytes[at] < 0x80)) {
            if (to) to[size] = raw->bytes[at];
            size++;
            continue;
        }
        size_t whole = jp_size_by_lead(bytes[at]);
        while (taken < whole && at + taken < raw->size &&
               jp_can_continue(bytes[at], taken, bytes[at + taken]))
            taken++;
        bool is_right = whole > 1 && taken == whole;
        if (!is_right && at < *fault) *fault = at;
        size_t written = is_right ? taken : sizeof replacement - 1;
        if (to) jp_copy_bytes(to + size, is_right ? raw->bytes + at : replacement, written);
        size += written;
    }
    *length = count;
    return size;
}

static NIFC_NOINLINE jp_ref jp_decode_slowly(const jp_file *file, const jp_raw *raw) {
    size_t length, fault = SIZE_MAX, size = jp_convert(raw, NULL, &length, &fault);
    if (fault != SIZE_MAX && !file->replaces_faults) {
        jp_fail_to_decode(file, raw, fault);
        return NULL;
    }
    char *to;
    jp_ref text = jp_string_reserve(JP_STRING, size, length, &to);
    if (fault == SIZE_MAX && size == raw->size)
        memcpy(to, raw->bytes, size);
    else
        jp_convert(raw, to, &length, &fault);
    return text;
}

NIFC_INLINE bool jp_is_all_ascii(const char *bytes, size_t size) {
    uint64_t seen = 0, word;
    if (size < sizeof word) {
        while (size > 0)
            seen |= (unsigned char)bytes[--size];
    } else {
        memcpy(&seen, bytes + size - sizeof word, sizeof word);
        for (size_t at = 0; at + sizeof word < size; at += sizeof word) {
            memcpy(&word, bytes + at, sizeof word);
            seen |= word;
        }
    }
    return (seen & UINT64_C(0x8080808080808080)) == 0;
}

NIFC_INLINE jp_ref jp_ascii_string(const char *bytes, size_t size, bool ends_in_crlf) {
    if (size <= 1) return jp_string_new(bytes, size);
    char *to;
    size -= ends_in_crlf;
    jp_ref text = jp_string_reserve(JP_STRING, size, size, &to);
    memcpy(to, bytes, size);
    if (ends_in_crlf) to[size - 1] = '\n';
    return text;
}

jp_ref jp_file_read_text_line(jp_ref handle) {
    jp_file *file = jp_file_to_read(handle);
    if (!file) return NULL;
    jp_raw raw;
    jp_take_line(file, &raw);
    if (jp_failed()) return NULL;
    bool ends_in_crlf = raw.size >= 2 && memcmp(raw.bytes + raw.size - 2, "\r\n", 2) == 0;
    jp_ref line = jp_is_all_ascii(raw.bytes, raw.size)
                      ? jp_ascii_string(raw.bytes, raw.size, ends_in_crlf)
                      : jp_decode_slowly(file, &raw);
    file->decoded += (int64_t)raw.size;
    file->lines += raw.size > 0 && raw.bytes[raw.size - 1] == '\n';
    return line;
}

jp_ref jp_file_read_text(jp_ref handle, int64_t count) {
    jp_file *file = jp_file_to_read(handle);
    if (!file) return NULL;
    jp_raw raw;
    if (count < 0)
        jp_take_bytes(file, count, &raw);
    else
        jp_take_characters(file, (uint64_t)count, &raw);
    if (jp_failed()) return NULL;
    bool is_plain = jp_is_all_ascii(raw.bytes, raw.size) && !memchr(raw.bytes, '\r', raw.size);
    jp_ref text =
        is_plain ? jp_ascii_string(raw.bytes, raw.size, false) : jp_decode_slowly(file, &raw);
    file->decoded += (int64_t)raw.size;
    file->lines += jp_count_lines(raw.bytes, raw.size);
    return text;
}

jp_ref jp_file_read_bytes(jp_ref handle, int64_t count) {
    jp_file *file = jp_file_to_read(handle);
    if (!file) return NULL;
    if (count < -1) {
        jp_fail(JP_VALUE_ERROR, "cannot read %v bytes", jp_box_integer(count));
        return NULL;
    }
    jp_raw raw;
    jp_take_bytes(file, count, &raw);
    return jp_bytes_new(raw.bytes, raw.size);
}

jp_ref jp_file_read_bytes_line(jp_ref handle) {
    jp_file *file = jp_file_to_read(handle);
    if (!file) return NULL;
    jp_raw raw;
    jp_take_line(file, &raw);
    return jp_bytes_new(raw.bytes, raw.size);
}
