#include "japl/span.h"

#include "japl/text.h"

const char *jp_span_find_last(jp_span text, jp_span part) {
    size_t size = jp_span_size(part);
    if (size > jp_span_size(text)) return NULL;
    for (const char *at = text.end - size;; at--) {
        if (size == 0 || (*at == *part.at && memcmp(at, part.at, size) == 0)) return at;
        if (at == text.at) return NULL;
    }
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
