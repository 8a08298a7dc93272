#include "japl/operators.h"

#include "japl/byte_array.h"
#include "japl/dict.h"
#include "japl/list.h"
#include "japl/sequence.h"

#include <stdlib.h>

typedef bool (*jp_arithmetic)(jp_value, jp_value, jp_number *);

static jp_value jp_unsupported(const char *symbol, jp_value a, jp_value b) {
    return jp_fail(JP_TYPE_ERROR, "unsupported operand types for %s: %t and %t", symbol, a, b);
}

static bool jp_are_numbers(jp_value a, jp_value b) {
    return jp_is_number(a) && jp_is_number(b);
}

NIFC_FORCE_INLINE jp_value jp_calculate(jp_arithmetic operation, const char *symbol, jp_value a,
                                        jp_value b) {
    jp_number result;
    if (!jp_are_numbers(a, b)) return jp_unsupported(symbol, a, b);
    return operation(a, b, &result) ? jp_nil() : jp_box_number(result);
}

static bool jp_is_joinable(jp_value value) {
    return jp_is_sequence(value) && value.as.ref->kind != JP_RANGE;
}

static bool jp_are_sets(jp_value a, jp_value b) {
    return jp_kind_of(a) == JP_SET && jp_kind_of(b) == JP_SET;
}

/* Adds the items of `source` that `other` has, or those that it lacks. */
static jp_ref jp_add_chosen(jp_ref set, jp_value source, jp_value other, bool shared) {
    for (const jp_entry *entry = NULL;
         !jp_failed() && (entry = jp_dict_next(source.as.ref, entry));)
        if ((jp_dict_find(other.as.ref, jp_entry_key(entry)) != NULL) == shared && !jp_failed())
            jp_dict_claim(set, jp_entry_key(entry));
    return set;
}

static int jp_compare_entries(const void *a, const void *b) {
    const jp_entry *first = *(const jp_entry *const *)a, *second = *(const jp_entry *const *)b;
    return (first > second) - (first < second);
}

/* The items of `a` that `b` has too, in a time that follows the size of the smaller. */
static jp_ref jp_intersection(jp_value a, jp_value b) {
    jp_ref set = jp_dict_new(JP_SET);
    size_t most = (size_t)jp_dict_length(b.as.ref), count = 0;
    if (jp_dict_length(a.as.ref) / 4 <= (int64_t)most) return jp_add_chosen(set, a, b, true);
    const jp_entry **shared = jp_blob_new(jp_total_bytes(0, most, sizeof *shared));
    for (const jp_entry *entry = NULL; !jp_failed() && (entry = jp_dict_next(b.as.ref, entry));)
        count += (shared[count] = jp_dict_find(a.as.ref, jp_entry_key(entry))) != NULL;
    qsort(shared, count, sizeof *shared, jp_compare_entries);
    for (size_t i = 0; i < count && !jp_failed(); i++)
        jp_dict_claim(set, jp_entry_key(shared[i]));
    return set;
}

jp_value jp_add(jp_value a, jp_value b) {
    if (jp_is_joinable(a) &&
        (jp_kind_of(a) == jp_kind_of(b) || (jp_is_binary(a) && jp_is_binary(b))))
        return jp_box_ref(jp_sequence_concat(a.as.ref, b.as.ref));
    return jp_calculate(jp_number_add, "+", a, b);
}

jp_value jp_subtract(jp_value a, jp_value b) {
    if (jp_are_sets(a, b)) return jp_box_ref(jp_add_chosen(jp_dict_new(JP_SET), a, b, false));
    return jp_calculate(jp_number_subtract, "-", a, b);
}

jp_value jp_multiply(jp_value a, jp_value b) {
    if (jp_is_joinable(a) && jp_is_integer(b))
        return jp_box_ref(jp_sequence_repeat(a.as.ref, b.as.integer));
    if (jp_is_integer(a) && jp_is_joinable(b))
        return jp_box_ref(jp_sequence_repeat(b.as.ref, a.as.integer));
    return jp_calculate(jp_number_multiply, "*", a, b);
}

jp_value jp_divide(jp_value a, jp_value b) {
    return jp_are_numbers(a, b) ? jp_box_float(jp_number_divide(a, b)) : jp_unsupported("/", a, b);
}

jp_value jp_floor_divide(jp_value a, jp_value b) {
    return jp_calculate(jp_number_floor_divide, "//", a, b);
}

jp_value jp_modulo(jp_value a, jp_value b) {
    return jp_calculate(jp_number_modulo, "%", a, b);
}

jp_value jp_power(jp_value a, jp_value b) {
    return jp_calculate(jp_number_power, "**", a, b);
}

jp_value jp_bit_and(jp_value a, jp_value b) {
    if (jp_are_integers(a, b)) return jp_box_integer(a.as.integer & b.as.integer);
    if (!jp_are_sets(a, b)) return jp_unsupported("&", a, b);
    return jp_box_ref(jp_intersection(a, b));
}

jp_value jp_bit_or(jp_value a, jp_value b) {
    if (jp_are_integers(a, b)) return jp_box_integer(a.as.integer | b.as.integer);
    if (!jp_are_sets(a, b)) return jp_unsupported("|", a, b);
    return jp_box_ref(jp_add_chosen(jp_dict_copy(a.as.ref), b, a, false));
}

jp_value jp_bit_xor(jp_value a, jp_value b) {
    if (jp_are_integers(a, b)) return jp_box_integer(a.as.integer ^ b.as.integer);
    if (!jp_are_sets(a, b)) return jp_unsupported("^", a, b);
    return jp_box_ref(jp_add_chosen(jp_add_chosen(jp_dict_new(JP_SET), a, b, false), b, a, false));
}

jp_value jp_shift_left(jp_value a, jp_value b) {
    if (!jp_are_integers(a, b)) return jp_unsupported("<<", a, b);
    jp_integer_shift_left(a.as.integer, b.as.integer, &a.as.integer);
    return a;
}

jp_value jp_shift_right(jp_value a, jp_value b) {
    if (!jp_are_integers(a, b)) return jp_unsupported(">>", a, b);
    jp_integer_shift_right(a.as.integer, b.as.integer, &a.as.integer);
    return a;
}

jp_value jp_negate(jp_value a) {
    if (!jp_is_number(a)) return jp_fail(JP_TYPE_ERROR, "unsupported operand type for -: %t", a);
    jp_number negated;
    jp_number_negate(a, &negated);
    return jp_box_number(negated);
}

jp_value jp_invert(jp_value a) {
    if (!jp_is_integer(a)) return jp_fail(JP_TYPE_ERROR, "unsupported operand type for ~: %t", a);
    return jp_box_integer(~a.as.integer);
}

/* Indexes. */

static jp_entry *jp_existing_entry(jp_ref dict, jp_value key) {
    jp_entry *entry = jp_dict_find(dict, key);
    if (!entry && !jp_failed()) jp_throw_key(key);
    return entry;
}

static bool jp_find_place(jp_value owner, jp_value index, bool to_change, int64_t *place) {
    if (!jp_is_sequence(owner))
        jp_fail(JP_TYPE_ERROR, "a value of type %t cannot be indexed", owner);
    else if (to_change && owner.as.ref->kind != JP_LIST && owner.as.ref->kind != JP_BYTE_ARRAY)
        jp_fail(JP_TYPE_ERROR, "a value of type %t cannot be changed", owner);
    else if (jp_need(index, JP_INTEGER, "an index"))
        return !jp_locate(jp_kind_of(owner), jp_sequence_length(owner.as.ref), index.as.integer,
                          place);
    return false;
}

jp_value jp_get_index(jp_value owner, jp_value index) {
    if (jp_kind_of(owner) == JP_DICT) {
        const jp_entry *entry = jp_existing_entry(owner.as.ref, index);
        return entry ? jp_entry_value(entry) : jp_nil();
    }
    int64_t place = 0;
    return jp_find_place(owner, index, false, &place) ? jp_sequence_at(owner.as.ref, place)
                                                      : jp_nil();
}

void jp_set_index(jp_value owner, jp_value index, jp_value value) {
    int64_t place = 0;
    if (jp_kind_of(owner) == JP_DICT) {
        jp_entry *entry = jp_dict_claim(owner.as.ref, index);
        if (entry) jp_dict_set_value(owner.as.ref, entry, value);
    } else if (jp_find_place(owner, index, true, &place)) {
        if (owner.as.ref->kind == JP_LIST)
            jp_list_set(owner.as.ref, place, value);
        else
            jp_set_byte(owner.as.ref, place, value);
    }
}

void jp_delete_index(jp_value owner, jp_value index) {
    int64_t place = 0;
    if (jp_kind_of(owner) == JP_DICT) {
        jp_entry *entry = jp_existing_entry(owner.as.ref, index);
        if (entry) jp_dict_erase(owner.as.ref, entry);
    } else if (jp_find_place(owner, index, true, &place)) {
        if (owner.as.ref->kind == JP_LIST)
            jp_list_remove_at(owner.as.ref, place);
        else
            jp_remove_byte(owner.as.ref, place);
    }
}
