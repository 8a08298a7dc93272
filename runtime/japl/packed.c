#include "japl/packed.h"

#include "japl/compare.h"

jp_value jp_pack_tuple(jp_ref tuple, bool *exact) {
    if (jp_tuple_length(tuple) == 0 || jp_tuple_length(tuple) > JP_LONGEST_PACKED) return jp_nil();
    unsigned length = (unsigned)jp_tuple_length(tuple), bits = jp_packed_bits(length);
    uint64_t word = 0;
    *exact = true;
    for (unsigned i = 0; i < length; i++) {
        jp_value item = jp_tuple_items(tuple)[i];
        if (item.tag == JP_FLOAT && jp_is_whole(item.as.real)) {
            item = jp_box_integer((int64_t)item.as.real);
            *exact = false;
        }
        if (!jp_pack_integer(&word, &item, bits)) return jp_nil();
    }
    jp_value packed = {{jp_signed(word)}, JP_PACKED + length};
    return packed;
}

NIFC_FORCE_INLINE jp_ref jp_unpack_word(uint64_t word, unsigned length) {
    unsigned bits = jp_packed_bits(length);
    uint64_t bias = UINT64_C(1) << (bits - 1);
    jp_ref tuple = jp_tuple_new(length);
    for (unsigned i = length; i-- > 0; word >>= bits)
        jp_tuple_items(tuple)[i] = jp_box_integer(jp_signed((word & (2 * bias - 1)) - bias));
    return tuple;
}

jp_ref jp_unpack_tuple(jp_value packed) {
    unsigned length = (unsigned)(packed.tag - JP_PACKED);
    /* A pair has its own copy of the code, in which the shifts are constants. */
    if (length == 2) return jp_unpack_word((uint64_t)packed.as.integer, 2);
    return jp_unpack_word((uint64_t)packed.as.integer, length);
}
