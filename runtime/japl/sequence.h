/* Tuples and ranges, and what all kinds of sequence have in common. */
#ifndef JP_SEQUENCE_H
#define JP_SEQUENCE_H

#include "japl/error.h"
#include "japl/heap.h"
#include "japl/number.h"

/* Its items follow it. */
typedef struct jp_tuple {
    jp_object header;
    uint32_t length;
    /* 0 until it is needed. */
    uint32_t hash;
} jp_tuple;

typedef struct jp_range {
    jp_object header;
    int64_t start, stop, step;
} jp_range;

NIFC_INLINE jp_tuple *jp_as_tuple(jp_ref object) {
    return (jp_tuple *)(void *)object;
}

NIFC_INLINE jp_range *jp_as_range(jp_ref object) {
    return (jp_range *)(void *)object;
}

/* A tuple whose items the caller stores before the next safepoint. */
JP_INLINE JP_ALLOCATES_LITTLE jp_ref jp_tuple_new(int64_t length) {
    if (length > INT32_MAX / (int32_t)sizeof(jp_value)) jp_out_of_memory();
    jp_ref tuple = jp_new(sizeof(jp_tuple) + (size_t)length * sizeof(jp_value), JP_TUPLE, JP_TUPLE);
    jp_as_tuple(tuple)->length = (uint32_t)length;
    jp_as_tuple(tuple)->hash = 0;
    return tuple;
}

JP_INLINE JP_PURE JP_MEASURES int64_t jp_tuple_length(jp_ref tuple) {
    return jp_as_tuple(tuple)->length;
}

JP_INLINE JP_PURE jp_value *jp_tuple_items(jp_ref tuple) {
    return (jp_value *)(void *)(jp_as_tuple(tuple) + 1);
}

JP_API JP_ALLOCATES jp_ref jp_tuple_from_list(jp_ref list);

/* How many numbers a range has. The step is not 0. */
JP_INLINE JP_PURE uint64_t jp_range_count(int64_t start, int64_t stop, int64_t step) {
    if (step > 0)
        return start < stop ? ((uint64_t)stop - (uint64_t)start - 1) / (uint64_t)step + 1 : 0;
    return start > stop ? ((uint64_t)start - (uint64_t)stop - 1) / (0 - (uint64_t)step) + 1 : 0;
}

JP_INLINE JP_PURE int64_t jp_range_start(jp_ref range) {
    return jp_as_range(range)->start;
}

JP_INLINE JP_PURE int64_t jp_range_stop(jp_ref range) {
    return jp_as_range(range)->stop;
}

JP_INLINE JP_PURE int64_t jp_range_step(jp_ref range) {
    return jp_as_range(range)->step;
}

/* Whether a range has a number at `index`, if it has one at each index before. */
JP_INLINE JP_PURE bool jp_range_has(jp_ref object, int64_t index) {
    const jp_range *range = jp_as_range(object);
    if (range->step == 1) return range->start + index < range->stop;
    return (uint64_t)index < jp_range_count(range->start, range->stop, range->step);
}

JP_INLINE JP_PURE int64_t jp_range_at(jp_ref range, int64_t index) {
    uint64_t distance = (uint64_t)index * (uint64_t)jp_range_step(range);
    return jp_signed((uint64_t)jp_range_start(range) + distance);
}

JP_API JP_THROWS void jp_throw_zero_step(void);
JP_API JP_ALLOCATES_LITTLE jp_ref jp_range_new(int64_t start, int64_t stop, int64_t step);

NIFC_INLINE bool jp_is_sequence(jp_value value) {
    jp_kind kind = jp_kind_of(value);
    return (kind >= JP_STRING && kind <= JP_TUPLE) || kind == JP_RANGE || kind == JP_BYTE_ARRAY;
}

/* Whether it is bytes or a ByteArray. */
NIFC_INLINE bool jp_is_binary(jp_value value) {
    return jp_kind_of(value) == JP_BYTES || jp_kind_of(value) == JP_BYTE_ARRAY;
}

/* A ByteArray is a jp_string whose bytes are a blob of its own, and whose `hash` is the capacity of
 * that. This makes one with a copy of `size` bytes, and room for `more`. */
jp_ref jp_byte_array_new(const char *bytes, size_t size, size_t more);

/* A range with more numbers than that is taken to have INT64_MAX. */
int64_t jp_sequence_length(jp_ref sequence);
/* The index must be in range. */
jp_value jp_sequence_at(jp_ref sequence, int64_t index);

/* Both are strings, bytes, lists or tuples. */
JP_API JP_ALLOCATES jp_ref jp_sequence_concat(jp_ref left, jp_ref right);
JP_API JP_ALLOCATES jp_ref jp_sequence_repeat(jp_ref sequence, int64_t times);

/* `owner[start:stop:step]`, with nil for a part that was left out. */
JP_API JP_RAISES JP_ALLOCATES jp_value jp_slice(jp_value owner, jp_value start, jp_value stop,
                                                jp_value step);
/* `sequence[start:stop]` for anything but a range. */
JP_API JP_ALLOCATES jp_ref jp_subsequence(jp_ref sequence, int64_t start, int64_t stop);

#endif
