/* Builds text in one growing buffer. Pieces nest: each starts at a mark and is cut off at its end.
 */
#ifndef JP_TEXT_H
#define JP_TEXT_H

#include "japl/string.h"

typedef struct jp_scratch {
    char *bytes;
    size_t size, capacity;
} jp_scratch;

extern jp_scratch jp_text;

void jp_text_grow(size_t more);
/* Gives up the room that one long piece has left behind. */
void jp_text_trim(void);

/* Not in line: gcc takes quadratic time over the many loads that a long script would have. */
JP_API size_t jp_text_begin(void);

NIFC_INLINE void jp_text_byte(char byte) {
    if (jp_text.size == jp_text.capacity) jp_text_grow(1);
    jp_text.bytes[jp_text.size++] = byte;
}

NIFC_INLINE void jp_text_drop(size_t start) {
    jp_text.size = start;
}

void jp_text_bytes(const char *bytes, size_t size);
/* Puts `times` copies of some bytes at an offset of the text. */
void jp_text_insert(size_t offset, const char *bytes, size_t size, uint64_t times);
void jp_text_c(const char *text);
void jp_text_character(uint32_t code);

JP_API void jp_text_string(jp_ref string);
JP_API void jp_text_boolean(bool truth);
JP_API void jp_text_integer(int64_t integer);
/* The shortest digits that read back as the same number, laid out as Python does. */
JP_API void jp_text_float(double real);

/* Each of these ends the piece that began at `start`. */
JP_API JP_ALLOCATES jp_ref jp_text_end(size_t start);
JP_API JP_ALLOCATES jp_ref jp_text_end_after(jp_ref first, size_t start);

#endif
