/* A short tuple of small integers in one word. A dict keeps such a key in its entry, so that a
 * search follows no pointer and the tuple can die. No program sees a packed value. */
#ifndef JP_PACKED_H
#define JP_PACKED_H

#include "japl/number.h"
#include "japl/sequence.h"

enum {
    /* The tag of a packed tuple is this plus its length. */
    JP_PACKED = 0x80,
    JP_LONGEST_PACKED = 12
};

/* The items share the word equally. Each is stored with a bias that makes it unsigned. */
NIFC_INLINE unsigned jp_packed_bits(unsigned length) {
    return length == 1 ? 32 : 64 / length;
}

/* Adds an item to a word, unless it does not fit. */
NIFC_INLINE bool jp_pack_item(uint64_t *word, int64_t item, unsigned bits) {
    uint64_t field = (uint64_t)item + (UINT64_C(1) << (bits - 1));
    *word = *word << bits | field;
    return field >> bits == 0;
}

NIFC_INLINE bool jp_pack_integer(uint64_t *word, const jp_value *item, unsigned bits) {
    return item->tag == JP_INTEGER && jp_pack_item(word, item->as.integer, bits);
}

/* Packs the commonest keys, two or three integers, with no loop. It gives false for others. */
NIFC_FORCE_INLINE bool jp_pack_quickly(jp_ref tuple, jp_value *packed) {
    const jp_value *items = jp_tuple_items(tuple);
    uint64_t word = 0;
    bool fits = false;
    if (jp_tuple_length(tuple) == 2) {
        unsigned bits = jp_packed_bits(2);
        fits = jp_pack_integer(&word, items, bits) && jp_pack_integer(&word, items + 1, bits);
    } else if (jp_tuple_length(tuple) == 3) {
        unsigned bits = jp_packed_bits(3);
        fits = jp_pack_integer(&word, items, bits) && jp_pack_integer(&word, items + 1, bits) &&
               jp_pack_integer(&word, items + 2, bits);
    }
    packed->as.integer = jp_signed(word);
    packed->tag = JP_PACKED + (uintptr_t)jp_tuple_length(tuple);
    return fits;
}

/* Packs any tuple that fits, or gives nil. Equal tuples give the same value, so a whole float
 * counts as an integer, and then the result is not `*exact`. */
jp_value jp_pack_tuple(jp_ref tuple, bool *exact);
jp_ref jp_unpack_tuple(jp_value packed);

/* A new tuple for a packed value, and any other value as it is. */
NIFC_INLINE jp_value jp_unpacked(jp_value value) {
    return value.tag >= JP_PACKED ? jp_box_ref(jp_unpack_tuple(value)) : value;
}

#endif
