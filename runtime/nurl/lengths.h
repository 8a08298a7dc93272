/* A string has no length of its own, so the runtime remembers how far the long ones that it last
 * measured are free of zeros. That keeps a loop over their bytes linear. Whatever allocates memory
 * or may write a zero to it must say so here. */
#ifndef NURL_LENGTHS_H
#define NURL_LENGTHS_H

#include "nifc.h"

#include <string.h>

/* A shorter string is measured each time. */
#define NURL_LONG_STRING 128
#define NURL_MOST_SPANS 16
#define NURL_ANY_LENGTH (SIZE_MAX / 2)

/* The addresses from `start` up to but without `end`. */
typedef struct {
    uintptr_t start, end;
} nurl_span;

/* Bytes that are not zero, the most recently used first, and a span that covers them all. */
extern nurl_span nurl_spans[NURL_MOST_SPANS], nurl_span_bounds;

NIFC_FORCE_INLINE bool nurl_may_be_measured(uintptr_t start, size_t size) {
    return NIFC_UNLIKELY(start < nurl_span_bounds.end) && start + size > nurl_span_bounds.start;
}

/* The length of `text`, or `limit` if that is less. */
size_t nurl_measure(const char *text, size_t limit);
void nurl_remember_span(uintptr_t start, size_t size);
void nurl_forget_spans_in(uintptr_t start, size_t size);
void nurl_cut_spans_at_zero(const char *bytes, size_t size);
void nurl_forget_lengths(void);

NIFC_INLINE void nurl_note_length(const char *text, size_t length) {
    if (NIFC_UNLIKELY(length >= NURL_LONG_STRING)) nurl_remember_span((uintptr_t)text, length);
}

NIFC_INLINE size_t nurl_length(const char *text) {
    if (nurl_may_be_measured((uintptr_t)text, 1)) return nurl_measure(text, NURL_ANY_LENGTH);
    size_t length = strlen(text);
    nurl_note_length(text, length);
    return length;
}

/* New memory may lie where a string was freed. */
NIFC_INLINE void *nurl_note_allocation(void *memory, size_t size) {
    uintptr_t start = (uintptr_t)memory;
    if (nurl_may_be_measured(start, size)) nurl_forget_spans_in(start, size);
    return memory;
}

NIFC_INLINE void nurl_note_write(const void *written, size_t size) {
    const char *bytes = written;
    if (size == 1 && *bytes) return;
    if (nurl_may_be_measured((uintptr_t)bytes, size)) nurl_cut_spans_at_zero(bytes, size);
}

#endif
