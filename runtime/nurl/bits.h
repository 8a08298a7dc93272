/* Operations on 64 bits that a processor has an instruction for. */
#ifndef NURL_BITS_H
#define NURL_BITS_H

#include "nurl/marks.h"

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_count_ones(int64_t word) {
#if NIFC_GNU
    return __builtin_popcountll((uint64_t)word);
#else
    int64_t count = 0;
    for (uint64_t rest = (uint64_t)word; rest; rest &= rest - 1)
        count++;
    return count;
#endif
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_trailing_zeros(int64_t word) {
#if NIFC_GNU
    return word ? __builtin_ctzll((uint64_t)word) : 64;
#else
    int64_t count = 64;
    for (uint64_t rest = (uint64_t)word; rest; rest <<= 1)
        count--;
    return count;
#endif
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_leading_zeros(int64_t word) {
#if NIFC_GNU
    return word ? __builtin_clzll((uint64_t)word) : 64;
#else
    int64_t count = 64;
    for (uint64_t rest = (uint64_t)word; rest; rest >>= 1)
        count--;
    return count;
#endif
}

/* The upper half of the product of two unsigned words. */
NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_high_product(int64_t first, int64_t second) {
    uint64_t a = (uint64_t)first, b = (uint64_t)second;
#if NIFC_GNU && defined(__SIZEOF_INT128__)
    return (int64_t)(__extension__(unsigned __int128) a * b >> 64);
#else
    uint64_t a_low = a & UINT32_MAX, b_low = b & UINT32_MAX;
    uint64_t middle = (a >> 32) * b_low + (a_low * b_low >> 32);
    uint64_t other_middle = a_low * (b >> 32) + (middle & UINT32_MAX);
    return (int64_t)((a >> 32) * (b >> 32) + (middle >> 32) + (other_middle >> 32));
#endif
}

#endif
