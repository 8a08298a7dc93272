/* Numbers as bytes, for the module `struct`. It checks offsets, and a size is from 1 to 8. */
#ifndef JP_BITS_H
#define JP_BITS_H

#include "japl/primitive.h"
#include "japl/string.h"

JP_INLINE_PRIMITIVE int64_t jp_bits_load(jp_bytes_ref data, int64_t offset, int64_t size,
                                         bool is_big_endian) {
    const unsigned char *bytes = (const unsigned char *)jp_as_string(data)->bytes + offset;
    uint64_t bits = 0;
    for (int64_t i = 0; i < size; i++)
        bits = bits << 8 | bytes[is_big_endian ? i : size - 1 - i];
    return (int64_t)bits;
}

JP_INLINE_PRIMITIVE void jp_bits_store(jp_byte_array_ref data, int64_t offset, int64_t size,
                                       bool is_big_endian, int64_t bits) {
    unsigned char *bytes = (unsigned char *)jp_as_string(data)->bytes + offset;
    for (int64_t i = 0; i < size; i++)
        bytes[is_big_endian ? size - 1 - i : i] = (unsigned char)((uint64_t)bits >> 8 * i);
}

/* A size of 4 means single precision. */
JP_INLINE_PRIMITIVE JP_PURE int64_t jp_float_to_bits(double real, int64_t size) {
    float single = (float)real;
    uint32_t narrow;
    int64_t wide;
    memcpy(&narrow, &single, sizeof narrow);
    memcpy(&wide, &real, sizeof wide);
    return size == sizeof single ? (int64_t)narrow : wide;
}

JP_INLINE_PRIMITIVE JP_PURE double jp_float_from_bits(int64_t bits, int64_t size) {
    uint32_t narrow = (uint32_t)bits;
    float single;
    double real;
    memcpy(&single, &narrow, sizeof single);
    memcpy(&real, &bits, sizeof real);
    return size == sizeof single ? (double)single : real;
}

#endif
