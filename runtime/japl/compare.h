/* Truth, equality, order and hashes of any values. */
#ifndef JP_COMPARE_H
#define JP_COMPARE_H

#include "japl/number.h"
#include "japl/sequence.h"
#include "japl/string.h"

bool jp_object_is_truthy(jp_ref object);

JP_INLINE JP_PURE bool jp_truthy(jp_value value) {
    if (value.tag == JP_REF) return value.as.ref && jp_object_is_truthy(value.as.ref);
    return value.tag != JP_BOOLEAN || jp_unbox_boolean(value);
}

/* Data that is too deep, or cyclic, raises a RecursionError. */
bool jp_equal_slowly(jp_value a, jp_value b);
bool jp_less_slowly(jp_value a, jp_value b, bool or_equal);
JP_API JP_RAISES bool jp_tuple_equal(jp_ref a, jp_ref b);
JP_API JP_RAISES bool jp_tuple_less(jp_ref a, jp_ref b, bool or_equal);

JP_INLINE JP_RAISES JP_DYNAMIC bool jp_equal(jp_value a, jp_value b) {
    return jp_are_integers(a, b) ? a.as.integer == b.as.integer : jp_equal_slowly(a, b);
}

JP_INLINE JP_RAISES JP_DYNAMIC bool jp_less(jp_value a, jp_value b) {
    return jp_are_integers(a, b) ? a.as.integer < b.as.integer : jp_less_slowly(a, b, false);
}

JP_INLINE JP_RAISES JP_DYNAMIC bool jp_less_equal(jp_value a, jp_value b) {
    return jp_are_integers(a, b) ? a.as.integer <= b.as.integer : jp_less_slowly(a, b, true);
}

JP_INLINE JP_RAISES JP_DYNAMIC bool jp_greater(jp_value a, jp_value b) {
    return jp_less(b, a);
}

JP_INLINE JP_RAISES JP_DYNAMIC bool jp_greater_equal(jp_value a, jp_value b) {
    return jp_less_equal(b, a);
}

/* Equality where one side holds no other values, so that nothing can be too deep. */
JP_INLINE JP_PURE bool jp_equal_scalar(jp_value a, jp_value b) {
    return jp_equal(a, b);
}

JP_INLINE JP_PURE bool jp_equal_string(jp_value value, jp_ref string) {
    return jp_value_shape(value) == JP_STRING && jp_string_equal(value.as.ref, string);
}

JP_INLINE JP_PURE bool jp_equal_character(jp_value value, int ascii) {
    return jp_value_shape(value) == JP_STRING && jp_string_is_character(value.as.ref, ascii);
}

/* `a is b` */
JP_API JP_PURE bool jp_identical(jp_value a, jp_value b);

/* Whether a float equals an integer. */
NIFC_INLINE bool jp_is_whole(double real) {
    return real >= -JP_TWO_TO_THE_63 && real < JP_TWO_TO_THE_63 && real == (double)(int64_t)real;
}

NIFC_INLINE uint32_t jp_integer_hash(int64_t integer) {
    uint64_t mixed = ((uint64_t)integer ^ (uint64_t)integer >> 29) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)(mixed >> 32 ^ mixed >> 47);
}

/* Equal values hash alike. A list, a dict or a set raises a TypeError. */
uint32_t jp_hash(jp_value key);
/* What an item adds to the hash of a tuple. A whole number adds itself. */
uint64_t jp_item_hash(jp_value item);

NIFC_INLINE uint32_t jp_tuple_hash(jp_ref object) {
    jp_tuple *tuple = jp_as_tuple(object);
    if (tuple->hash != 0) return tuple->hash;
    uint64_t hash = tuple->length;
    for (uint32_t i = 0; i < tuple->length; i++) {
        jp_value item = jp_tuple_items(object)[i];
        hash = hash * UINT64_C(0xD6E8FEB86659FD93) +
               (item.tag == JP_INTEGER ? (uint64_t)item.as.integer : jp_item_hash(item));
    }
    return tuple->hash = jp_failed() ? 0 : jp_integer_hash(jp_signed(hash));
}

#endif
