/* A string has no length of its own, so the runtime remembers the long spans of memory that it has
 * found to be free of zeros. That keeps a loop over a string's bytes linear. Whatever allocates
 * memory or may write a zero to it must say so here. */
#ifndef NURL_LENGTHS_H
#define NURL_LENGTHS_H

#include "nurl/marks.h"

#include <string.h>

/* A shorter string is measured each time. */
#define NURL_LONG_STRING 128
#define NURL_ANY_LENGTH (SIZE_MAX / 2)

/* The addresses from `start` up to but without `end`. */
typedef struct {
    uintptr_t start, end;
} nurl_span;

/* The span of the long string that was last measured, and one that covers all that are known. */
extern nurl_span nurl_latest_span, nurl_span_bounds;

NIFC_FORCE_INLINE bool nurl_may_be_measured(uintptr_t start, size_t size) {
    return NIFC_UNLIKELY(start < nurl_span_bounds.end) && start + size > nurl_span_bounds.start;
}

/* The length of `text`, or `limit` if that is less. */
size_t nurl_measure(const char *text, size_t limit);
void nurl_remember_span(uintptr_t start, size_t size);
void nurl_forget_span(uintptr_t start, size_t size);
NURL_API void nurl_forget_lengths(void);

NIFC_INLINE void nurl_note_length(const char *text, size_t length) {
    if (NIFC_UNLIKELY(length >= NURL_LONG_STRING)) nurl_remember_span((uintptr_t)text, length);
}

NIFC_INLINE size_t nurl_length(const char *text) {
    uintptr_t start = (uintptr_t)text;
    if (nurl_may_be_measured(start, 1)) {
        nurl_span latest = nurl_latest_span;
        if (start == latest.start && !*(const char *)latest.end) return latest.end - start;
        return nurl_measure(text, NURL_ANY_LENGTH);
    }
    size_t length = strlen(text);
    nurl_note_length(text, length);
    return length;
}

/* New memory may lie where a string was freed. */
NIFC_INLINE void *nurl_note_allocation(void *memory, size_t size) {
    uintptr_t start = (uintptr_t)memory;
    if (nurl_may_be_measured(start, size)) nurl_forget_span(start, size);
    return memory;
}

NURL_INLINE void nurl_note_write(const void *written, size_t size) {
    uintptr_t start = (uintptr_t)written;
    if (size == 1 && *(const char *)written) return;
    if (nurl_may_be_measured(start, size)) nurl_forget_span(start, size);
}

#endif
