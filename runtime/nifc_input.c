#include "nifc_input.h"

#include "nifc_output.h"
#include "platform/io.h"

#include <string.h>

enum { NIFC_INPUT_BYTES = 64 * 1024 };

static struct {
    size_t start, end;
    int64_t fetched;
    bool has_ended;
    char bytes[NIFC_INPUT_BYTES];
} nifc_input;

/* In `(program; cat) < file`, the next reader goes on after the last byte that was taken. */
static void nifc_return_input(void) {
    if (nifc_input.start < nifc_input.end)
        nifc_unread(NIFC_STDIN, nifc_input.end - nifc_input.start);
    nifc_input.start = nifc_input.end;
}

static NIFC_NOINLINE ptrdiff_t nifc_refill_input(void) {
    if (nifc_input.has_ended) return 0;
    nifc_on_close = nifc_return_input;
    nifc_flush();
    ptrdiff_t count = nifc_read(NIFC_STDIN, nifc_input.bytes, sizeof nifc_input.bytes);
    nifc_input.start = 0;
    nifc_input.end = count > 0 ? (size_t)count : 0;
    nifc_input.fetched += (int64_t)nifc_input.end;
    nifc_input.has_ended = count == 0;
    return count;
}

/* How many bytes the buffer holds, up to `most`, after waiting for some if it has none. */
static ptrdiff_t nifc_input_at_hand(size_t most) {
    ptrdiff_t count = (ptrdiff_t)(nifc_input.end - nifc_input.start);
    if (count == 0) count = nifc_refill_input();
    return count > 0 && (size_t)count > most ? (ptrdiff_t)most : count;
}

ptrdiff_t nifc_take_byte(char *byte) {
    ptrdiff_t count = nifc_input_at_hand(1);
    if (count > 0) *byte = nifc_input.bytes[nifc_input.start++];
    return count;
}

void nifc_give_back(char byte) {
    nifc_input.bytes[--nifc_input.start] = byte;
}

ptrdiff_t nifc_take_input(char *bytes, size_t size) {
    ptrdiff_t count = nifc_input_at_hand(size);
    if (count <= 0) return count;
    memcpy(bytes, nifc_input.bytes + nifc_input.start, (size_t)count);
    nifc_input.start += (size_t)count;
    return count;
}

ptrdiff_t nifc_take_line(char *bytes, size_t size) {
    ptrdiff_t count = nifc_input_at_hand(size);
    if (count <= 0) return count;
    const char *first = nifc_input.bytes + nifc_input.start;
    const char *last = memchr(first, '\n', (size_t)count);
    return nifc_take_input(bytes, last ? (size_t)(last - first) + 1 : (size_t)count);
}

ptrdiff_t nifc_peek_input(const char **bytes) {
    ptrdiff_t count = nifc_input_at_hand(sizeof nifc_input.bytes);
    *bytes = nifc_input.bytes + nifc_input.start;
    return count;
}

void nifc_skip_input(size_t size) {
    nifc_input.start += size;
}

int64_t nifc_input_fetched(void) {
    return nifc_input.fetched;
}

size_t nifc_input_ahead(void) {
    return nifc_input.end - nifc_input.start;
}

void nifc_forget_input(void) {
    nifc_input.start = nifc_input.end;
    nifc_input.has_ended = false;
}
