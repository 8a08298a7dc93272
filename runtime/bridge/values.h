/* Numbers, text and lists between the languages. A `take` pops a JAPL value and gives it as NURL's,
 * and a `give` pushes one. `what` names the value in an error. */
#ifndef NURL_HOST_VALUES_H
#define NURL_HOST_VALUES_H

#include "bridge/call.h"

#include "japl/list.h"

NIFC_COLD void nurl_host_throw_range(int64_t value, int64_t least, int64_t most, const char *what);
NIFC_COLD void nurl_host_throw_unsigned(uint64_t value);

/* `value`, if it is in range. */
NURL_INLINE_BUILTIN int64_t nurl_host_within(int64_t value, int64_t least, int64_t most,
                                             const char *what) {
    if (NIFC_UNLIKELY(value < least || value > most))
        nurl_host_throw_range(value, least, most, what);
    return value;
}

/* An unsigned integer with these bits, if JAPL has it. */
NURL_INLINE_BUILTIN int64_t nurl_host_unsigned(int64_t bits) {
    if (NIFC_UNLIKELY(bits < 0)) nurl_host_throw_unsigned((uint64_t)bits);
    return bits;
}

NURL_INLINE_BUILTIN int64_t nurl_host_take_integer(const char *what) {
    return jp_guest_integer(jp_guest_pop(), what);
}

NURL_INLINE_BUILTIN double nurl_host_take_float(const char *what) {
    return jp_guest_float(jp_guest_pop(), what);
}

NURL_INLINE_BUILTIN bool nurl_host_take_boolean(const char *what) {
    return jp_guest_boolean(jp_guest_pop(), what);
}

/* Pops the top value only if it is nil. */
NURL_INLINE_BUILTIN bool nurl_host_take_nil(void) {
    bool is_nil = jp_is_nil(jp_stack_top[-1]);
    jp_stack_top -= is_nil;
    return is_nil;
}

NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_host_take_text(nurl_owner **owner, const char *what,
                                                             const char *at);
/* The same from `malloc`, as edition 2 owns it. */
NURL_BUILTIN NURL_STOPS char *nurl_host_take_new_text(const char *what, const char *at);
/* The size of the top value, which must be a string, and then its bytes, which may be zeros. They
 * stay until JAPL code runs. */
NURL_BUILTIN int64_t nurl_host_string_size(const char *what);
NURL_BUILTIN NURL_RAW char *nurl_host_take_bytes(void);
/* Which of `names`, between which stands ", ", the top value is. */
NURL_BUILTIN int64_t nurl_host_take_name(const char *names, const char *what);

NURL_INLINE_BUILTIN void nurl_host_give_integer(int64_t value) {
    jp_push(jp_box_integer(value));
}

NURL_INLINE_BUILTIN void nurl_host_give_float(double value) {
    jp_push(jp_box_float(value));
}

NURL_INLINE_BUILTIN void nurl_host_give_boolean(bool value) {
    jp_push(jp_box_boolean(value));
}

NURL_INLINE_BUILTIN void nurl_host_give_nil(void) {
    jp_push(jp_nil());
}

/* Null is nil. */
NURL_BUILTIN void nurl_host_give_text(NURL_RAW const char *text);
NURL_BUILTIN void nurl_host_give_bytes(const char *text, int64_t size);

/* The `storage` of a list. */
NURL_KNOWN enum {
    NURL_HOST_VALUES = JP_AS_VALUE,
    NURL_HOST_BOOLEANS = JP_AS_BOOLEAN,
    NURL_HOST_INTEGERS = JP_AS_INTEGER,
    NURL_HOST_FLOATS = JP_AS_FLOAT
};

/* The length of the top value, which must be a list. */
NURL_BUILTIN int64_t nurl_host_length(const char *what);

/* Pushes an item of the list on top. */
NURL_INLINE_BUILTIN void nurl_host_item(int64_t index) {
    jp_push(jp_list_get(jp_unbox_ref(jp_stack_top[-1]), index));
}

/* The items of the value in a slot if it is a list with this storage, and else null. They stay in
 * place until JAPL code runs. */
NURL_INLINE_BUILTIN NURL_RAW char *nurl_host_flat_items(int64_t slot, int64_t storage) {
    jp_ref list = jp_object_in(jp_stack[slot]);
    if (!list || list->kind != JP_LIST || list->detail != storage) return NULL;
    return (char *)jp_as_list(list)->items;
}

NURL_INLINE_BUILTIN int64_t nurl_host_flat_length(int64_t slot) {
    return jp_list_length(jp_unbox_ref(jp_stack[slot]));
}

NURL_INLINE_BUILTIN bool nurl_host_is_same(int64_t slot, int64_t other) {
    jp_ref object = jp_object_in(jp_stack[slot]);
    return object && object == jp_object_in(jp_stack[other]);
}

/* Pushes an empty list with room for `count` items. */
NURL_BUILTIN void nurl_host_give_list(int64_t storage, int64_t count);
/* Pops a value, and adds it to the list below. */
NURL_BUILTIN void nurl_host_append(void);

/* Pops a copy of a slice as it is now, and writes to the list in `slot` what differs from the copy
 * in `before`. Other items keep what a callback may have put there. An inner list of another
 * length takes the place of the old one, unless the call `resizes` lists. */
NURL_BUILTIN void nurl_host_write_back(int64_t slot, int64_t before, bool resizes);

/* Gives the slice of `owner`, whose one element is zero, `count` such elements. Each has an owner
 * of `part_size` bytes. */
NURL_BUILTIN NURL_STOPS void nurl_host_resize(NURL_RAW char *owner, int64_t count, int64_t size,
                                              int64_t part_size, const char *at);

/* Inference takes a list that NURL makes for an item or for a callback to have boxed items. */
void nurl_host_box_items(jp_value value);

#endif
