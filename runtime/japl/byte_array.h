/* Changes a ByteArray, which japl/sequence.h describes. */
#ifndef JP_BYTE_ARRAY_H
#define JP_BYTE_ARRAY_H

#include "japl/primitive.h"
#include "japl/string.h"

NIFC_INLINE unsigned char *jp_byte_array_bytes(jp_ref array) {
    return (unsigned char *)(uintptr_t)jp_as_string(array)->bytes;
}

/* Whether a value is an integer from 0 to 255. If not, raises an error. */
NIFC_INLINE bool jp_need_byte(jp_value value) {
    if (NIFC_LIKELY(jp_is_integer(value) && (uint64_t)value.as.integer <= UINT8_MAX)) return true;
    if (jp_need(value, JP_INTEGER, "a byte"))
        jp_fail(JP_VALUE_ERROR, "%v is outside 0..255", value);
    return false;
}

/* The index is in range. */
JP_INLINE JP_CHECKS bool jp_set_byte(jp_ref array, int64_t index, jp_value byte) {
    if (!jp_need_byte(byte)) return true;
    jp_byte_array_bytes(array)[index] = (unsigned char)byte.as.integer;
    return false;
}

void jp_remove_byte(jp_ref array, int64_t index);
/* Makes room for `more` bytes after the last. */
void jp_byte_array_reserve(jp_ref array, size_t more);

JP_INLINE_PRIMITIVE JP_RAISES JP_ALLOCATES void jp_append_byte(jp_byte_array_ref array,
                                                               jp_value byte) {
    jp_string *held = jp_as_string(array);
    if (NIFC_UNLIKELY(held->size == held->hash)) jp_byte_array_reserve(array, 1);
    if (!jp_set_byte(array, held->size, byte)) held->length = ++held->size;
}

JP_PRIMITIVE JP_ALLOCATES void jp_append_bytes(jp_byte_array_ref array, jp_bytes_ref items);

#endif
