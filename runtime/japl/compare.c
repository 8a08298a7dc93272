#include "japl/compare.h"

#include "japl/call.h"
#include "japl/dict.h"
#include "japl/list.h"
#include "japl/sequence.h"

bool jp_object_is_truthy(jp_ref object) {
    if (object->kind == JP_DICT || object->kind == JP_SET) return jp_dict_length(object) > 0;
    return !jp_is_sequence(jp_box_ref(object)) || jp_sequence_length(object) > 0;
}

/* The first index at which two lists or tuples differ, or the shorter length. */
static int64_t jp_common_prefix(jp_ref a, jp_ref b) {
    int64_t length = jp_sequence_length(a), other = jp_sequence_length(b), at = 0;
    for (; at < length && at < other; at++) {
        jp_value x = a->kind == JP_TUPLE ? jp_tuple_items(a)[at] : jp_list_get(a, at);
        jp_value y = a->kind == JP_TUPLE ? jp_tuple_items(b)[at] : jp_list_get(b, at);
        if (!jp_equal(x, y)) break;
    }
    return at;
}

static bool jp_collections_equal(jp_ref a, jp_ref b) {
    if (a->kind == JP_TUPLE)
        return jp_tuple_length(a) == jp_tuple_length(b) &&
               jp_common_prefix(a, b) == jp_tuple_length(a);
    if (a->kind == JP_LIST)
        return jp_list_length(a) == jp_list_length(b) &&
               jp_common_prefix(a, b) == jp_list_length(a);
    if (jp_dict_length(a) != jp_dict_length(b)) return false;
    for (const jp_entry *entry = NULL; (entry = jp_dict_next(a, entry)) != NULL;) {
        const jp_entry *other = jp_dict_find(b, jp_entry_key(entry));
        jp_value value = jp_entry_value(entry);
        if (!other || !jp_equal(value, jp_entry_value(other))) return false;
    }
    return true;
}

static bool jp_ranges_equal(jp_ref a, jp_ref b) {
    int64_t length = jp_sequence_length(a);
    if (length != jp_sequence_length(b)) return false;
    return (length < 1 || jp_as_range(a)->start == jp_as_range(b)->start) &&
           (length < 2 || jp_as_range(a)->step == jp_as_range(b)->step);
}

static bool jp_objects_equal(jp_ref a, jp_ref b) {
    if (a == b) return true;
    if (jp_is_binary(jp_box_ref(a)) && jp_is_binary(jp_box_ref(b))) return jp_string_equal(a, b);
    if (!a || !b || a->kind != b->kind) return false;
    if (a->kind <= JP_BYTES) return jp_string_equal(a, b);
    if (a->kind == JP_RANGE) return jp_ranges_equal(a, b);
    if (a->kind == JP_BOUND)
        return jp_as_bound(a)->function == jp_as_bound(b)->function &&
               jp_as_bound(a)->receiver == jp_as_bound(b)->receiver;
    if (a->kind > JP_SET || jp_enter(JP_RUNTIME_FRAME)) return false;
    bool equal = jp_collections_equal(a, b);
    jp_leave(JP_RUNTIME_FRAME);
    return equal;
}

bool jp_tuple_equal(jp_ref a, jp_ref b) {
    if (jp_tuple_length(a) != jp_tuple_length(b)) return false;
    const jp_value *ours = jp_tuple_items(a), *theirs = jp_tuple_items(b);
    for (int64_t i = 0; i < jp_tuple_length(a); i++) {
        if (!jp_are_integers(ours[i], theirs[i])) return jp_objects_equal(a, b);
        if (ours[i].as.integer != theirs[i].as.integer) return false;
    }
    return true;
}

bool jp_equal_slowly(jp_value a, jp_value b) {
    if (a.tag == JP_REF) return b.tag == JP_REF && jp_objects_equal(a.as.ref, b.as.ref);
    if (a.tag == JP_BOOLEAN) return b.tag == JP_BOOLEAN && a.as.integer == b.as.integer;
    return jp_is_number(b) && jp_number_equal(a, b);
}

static bool jp_sequence_less(jp_ref a, jp_ref b, bool or_equal) {
    int64_t at = jp_common_prefix(a, b);
    if (jp_failed()) return false;
    if (at == jp_sequence_length(b)) return or_equal && at == jp_sequence_length(a);
    if (at == jp_sequence_length(a)) return true;
    if (jp_enter(JP_RUNTIME_FRAME)) return false;
    jp_value x = jp_sequence_at(a, at), y = jp_sequence_at(b, at);
    bool less = jp_less_slowly(x, y, or_equal);
    jp_leave(JP_RUNTIME_FRAME);
    return less;
}

bool jp_tuple_less(jp_ref a, jp_ref b, bool or_equal) {
    const jp_value *x = jp_tuple_items(a), *y = jp_tuple_items(b);
    for (int64_t i = 0; i < jp_tuple_length(a) && i < jp_tuple_length(b) && x[i].tag == y[i].tag;
         i++) {
        if (x[i].tag == JP_INTEGER) {
            if (x[i].as.integer != y[i].as.integer) return x[i].as.integer < y[i].as.integer;
        } else if (x[i].tag == JP_FLOAT) {
            if (x[i].as.real != y[i].as.real) return x[i].as.real < y[i].as.real;
        } else {
            break;
        }
    }
    return jp_sequence_less(a, b, or_equal);
}

bool jp_less_slowly(jp_value a, jp_value b, bool or_equal) {
    if (jp_is_number(a) && jp_is_number(b))
        return or_equal ? jp_number_less_equal(a, b) : jp_number_less(a, b);
    jp_kind kind = jp_kind_of(a);
    if (jp_is_binary(a) && jp_is_binary(b)) {
        kind = JP_BYTES;
    } else if (kind != jp_kind_of(b) || kind < JP_STRING || kind > JP_TUPLE) {
        jp_fail(JP_TYPE_ERROR, "values of type %t and %t cannot be ordered", a, b);
        return false;
    }
    if (kind <= JP_BYTES) return jp_string_compare(a.as.ref, b.as.ref) < (or_equal ? 1 : 0);
    return (kind == JP_TUPLE ? jp_tuple_less : jp_sequence_less)(a.as.ref, b.as.ref, or_equal);
}

bool jp_identical(jp_value a, jp_value b) {
    jp_kind kind = jp_kind_of(a);
    if (kind != jp_kind_of(b)) return false;
    return kind <= JP_STRING ? jp_equal_slowly(a, b) : a.as.ref == b.as.ref;
}

static uint32_t jp_float_hash(double real) {
    if (jp_is_whole(real)) return jp_integer_hash((int64_t)real);
    int64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return jp_integer_hash(bits);
}

/* Ranges are equal if their numbers are, which the first and the last settle with the length. */
static uint32_t jp_range_hash(jp_ref range) {
    int64_t length = jp_sequence_length(range);
    if (length == 0) return 0;
    uint64_t first = jp_integer_hash(jp_as_range(range)->start);
    uint64_t last = (uint64_t)jp_sequence_at(range, length - 1).as.integer;
    return jp_integer_hash(jp_signed((first << 32 | first) + last)) + (uint32_t)length;
}

uint64_t jp_item_hash(jp_value item) {
    if (item.tag == JP_FLOAT && jp_is_whole(item.as.real)) return (uint64_t)(int64_t)item.as.real;
    if (jp_failed() || jp_enter(JP_RUNTIME_FRAME)) return 0;
    uint32_t hash = jp_hash(item);
    jp_leave(JP_RUNTIME_FRAME);
    return hash;
}

uint32_t jp_hash(jp_value key) {
    switch (jp_kind_of(key)) {
    case JP_NIL:
        return 0;
    case JP_BOOLEAN:
    case JP_INTEGER:
        return jp_integer_hash(key.as.integer);
    case JP_FLOAT:
        return jp_float_hash(key.as.real);
    case JP_STRING:
    case JP_BYTES:
        return jp_string_hash(key.as.ref);
    case JP_TUPLE:
        return jp_tuple_hash(key.as.ref);
    case JP_RANGE:
        return jp_range_hash(key.as.ref);
    case JP_BOUND:
        return jp_hash(jp_box_ref(jp_as_bound(key.as.ref)->receiver->kind == JP_INSTANCE
                                      ? jp_as_bound(key.as.ref)->receiver
                                      : jp_as_bound(key.as.ref)->function));
    case JP_BYTE_ARRAY:
    case JP_LIST:
    case JP_DICT:
    case JP_SET:
        jp_fail(JP_TYPE_ERROR, "a %t cannot be a key", key);
        return 0;
    default:
        /* Objects never move, and no order depends on a hash. */
        return jp_integer_hash(jp_signed((uintptr_t)key.as.ref));
    }
}
