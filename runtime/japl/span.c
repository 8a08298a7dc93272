#include "japl/span.h"

#include "japl/text.h"
#include "japl/two_way.h"

/* Whether a search has compared so much in vain, for the bytes that it has passed, that it should
 * go on by Two-Way. That is slower on usual text, but never quadratic. */
static bool jp_is_wasteful(size_t misses, size_t size, ptrdiff_t passed) {
    return size > JP_SHORT_PART &&
           (uint64_t)misses * size > JP_SHORT_PART * ((uint64_t)passed + size);
}

const char *jp_span_find_long(jp_span text, jp_span part) {
    const char *start = text.at;
    size_t size = jp_span_size(part);
    for (size_t misses = 0; !jp_is_wasteful(misses, size, text.at - start); misses++, text.at++) {
        if (jp_span_size(text) < size) return NULL;
        text.at = memchr(text.at, *part.at, jp_span_size(text) - size + 1);
        if (!text.at || memcmp(text.at, part.at, size) == 0) return text.at;
    }
    ptrdiff_t before = jp_two_way_find(text.at, text.end - text.at, part.at, (ptrdiff_t)size, 1);
    return before < 0 ? NULL : text.at + before;
}

const char *jp_span_find_last(jp_span text, jp_span part) {
    size_t size = jp_span_size(part), misses = 0;
    if (size > jp_span_size(text)) return NULL;
    if (size == 0) return text.end;
    const char *at = text.end - size;
    for (;; at--) {
        if (*at == *part.at) {
            if (memcmp(at, part.at, size) == 0) return at;
            if (jp_is_wasteful(++misses, size, text.end - at)) break;
        }
        if (at == text.at) return NULL;
    }
    const char *end = at + size;
    ptrdiff_t after = jp_two_way_find(end - 1, end - text.at, part.end - 1, (ptrdiff_t)size, -1);
    return after < 0 ? NULL : at - after;
}

jp_ref jp_text_end_as(jp_kind kind, size_t start) {
    if (kind == JP_STRING) return jp_text_end(start);
    size_t size = jp_text.size - start;
    const char *bytes = size > 0 ? jp_text.bytes + start : "";
    jp_text_drop(start);
    return kind == JP_BYTES ? jp_bytes_new(bytes, size) : jp_byte_array_new(bytes, size, 0);
}

bool jp_refuse_unlike(jp_ref data, jp_value other, const char *name) {
    const char *wanted = data->kind == JP_STRING ? "a string" : "bytes";
    jp_fail(JP_TYPE_ERROR, "'%s' must be %s, not %t", name, wanted, other);
    return false;
}
