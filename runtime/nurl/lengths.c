#include "nurl/lengths.h"

nurl_span nurl_spans[NURL_MOST_SPANS], nurl_span_bounds;
static int nurl_span_count;

static void nurl_bound_spans(void) {
    static const nurl_span none = {0, 0};
    if (nurl_span_count == 0) nurl_spans[0] = none;
    nurl_span_bounds = nurl_spans[0];
    for (int index = 1; index < nurl_span_count; index++) {
        nurl_span span = nurl_spans[index];
        if (span.start < nurl_span_bounds.start) nurl_span_bounds.start = span.start;
        if (span.end > nurl_span_bounds.end) nurl_span_bounds.end = span.end;
    }
}

/* Puts `span` first, in place of the one at `index`. */
static void nurl_promote_span(int index, nurl_span span) {
    for (; index > 0; index--)
        nurl_spans[index] = nurl_spans[index - 1];
    nurl_spans[0] = span;
    if (span.start < nurl_span_bounds.start) nurl_span_bounds.start = span.start;
    if (span.end > nurl_span_bounds.end) nurl_span_bounds.end = span.end;
}

static size_t nurl_scan(const char *text, size_t limit) {
    if (limit >= NURL_ANY_LENGTH / 2) return strlen(text);
    const char *zero = memchr(text, '\0', limit);
    return zero ? (size_t)(zero - text) : limit;
}

size_t nurl_measure(const char *text, size_t limit) {
    uintptr_t start = (uintptr_t)text;
    for (int index = 0; index < nurl_span_count; index++) {
        nurl_span span = nurl_spans[index];
        if (start < span.start || start >= span.end) continue;
        size_t known = (size_t)(span.end - start);
        if (known < limit && text[known]) known += nurl_scan(text + known, limit - known);
        span.end = start + known;
        nurl_promote_span(index, span);
        return known < limit ? known : limit;
    }
    size_t length = nurl_scan(text, limit);
    nurl_note_length(text, length);
    return length;
}

void nurl_remember_span(uintptr_t start, size_t size) {
    nurl_span span;
    span.start = start;
    span.end = start + size;
    nurl_forget_spans_in(start, size);
    if (nurl_span_count < NURL_MOST_SPANS) nurl_span_count++;
    nurl_promote_span(nurl_span_count - 1, span);
    nurl_bound_spans();
}

void nurl_forget_spans_in(uintptr_t start, size_t size) {
    int kept = 0;
    for (int index = 0; index < nurl_span_count; index++) {
        nurl_span span = nurl_spans[index];
        if (span.end <= start || span.start >= start + size) nurl_spans[kept++] = span;
    }
    if (kept == nurl_span_count) return;
    nurl_span_count = kept;
    nurl_bound_spans();
}

void nurl_cut_spans_at_zero(const char *bytes, size_t size) {
    uintptr_t start = (uintptr_t)bytes, end = start + size;
    for (int index = 0; index < nurl_span_count; index++) {
        nurl_span *span = &nurl_spans[index];
        uintptr_t from = span->start > start ? span->start : start;
        uintptr_t to = span->end < end ? span->end : end;
        if (from >= to) continue;
        const char *zero = memchr(bytes + (from - start), '\0', (size_t)(to - from));
        if (zero) span->end = (uintptr_t)zero;
    }
}

void nurl_forget_lengths(void) {
    nurl_span_count = 0;
    nurl_bound_spans();
}
