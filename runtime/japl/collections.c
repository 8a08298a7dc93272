#include "japl/collections.h"

#include "japl/byte_array.h"
#include "japl/call.h"
#include "japl/compare.h"
#include "japl/dict.h"
#include "japl/iterate.h"
#include "japl/list.h"
#include "japl/operators.h"
#include "japl/sequence.h"
#include "japl/text.h"

/* The first argument, or an empty string, which has no items. */
static jp_value jp_source(jp_args args) {
    return args.count > 0 ? args.at[0] : jp_box_ref(jp_empty_string());
}

/* A place on the value stack for a result that must outlive the steps of a generator. */
static jp_value *jp_hold(jp_value value) {
    jp_push(value);
    return jp_stack_top - 1;
}

static jp_value jp_extreme(jp_args args, bool greatest) {
    jp_value *best = jp_hold(args.at[0]);
    if (args.count > 1) {
        for (int i = 1; i < args.count && !jp_failed(); i++)
            if (greatest ? jp_less(*best, args.at[i]) : jp_less(args.at[i], *best))
                *best = args.at[i];
        return *best;
    }
    jp_walk walk = jp_walk_over(args.at[0]);
    while (jp_walk_on(&walk))
        if (walk.index == 1 || (greatest ? jp_less(*best, walk.item) : jp_less(walk.item, *best)))
            *best = walk.item;
    if (walk.index == 0 && !jp_failed())
        jp_fail(JP_VALUE_ERROR, "%s() of no items", greatest ? "max" : "min");
    return *best;
}

jp_value jp_min(jp_args args) {
    return jp_extreme(args, false);
}

jp_value jp_max(jp_args args) {
    return jp_extreme(args, true);
}

static jp_value jp_sum_flat(jp_ref list, jp_value start) {
    jp_number total = jp_unbox_number(start);
    jp_storage storage = jp_list_storage(list);
    for (int64_t i = 0; i < jp_list_length(list); i++) {
        jp_value item = storage == JP_AS_INTEGER ? jp_box_integer(jp_list_integers(list)[i])
                        : storage == JP_AS_FLOAT ? jp_box_float(jp_list_floats(list)[i])
                                                 : jp_box_number(jp_list_numbers(list)[i]);
        if (jp_number_add(jp_box_number(total), item, &total)) break;
    }
    return jp_box_number(total);
}

/* Steps to the next term of a sum of sequences, and raises if `+` would. */
static bool jp_next_term(jp_walk *terms, jp_value start) {
    if (!jp_walk_on(terms)) return false;
    if (jp_kind_of(terms->item) != jp_kind_of(start)) jp_add(start, terms->item);
    return !jp_failed();
}

/* Joins strings or bytes without making each partial sum. */
static jp_value jp_sum_text(jp_walk *terms, jp_value start) {
    size_t piece = jp_text_begin(), length = 0;
    while (jp_next_term(terms, start)) {
        jp_text_string(terms->item.as.ref);
        length += (size_t)jp_string_length(terms->item.as.ref);
    }
    size_t size = jp_text.size - piece;
    jp_text_drop(piece);
    if (size == 0 || jp_failed()) return start;
    return jp_box_ref(jp_string_extend(start.as.ref, jp_text.bytes + piece, size, length));
}

/* The same for lists or tuples. */
static jp_value jp_sum_items(jp_walk *terms, jp_value start) {
    if (!jp_next_term(terms, start)) return start;
    jp_ref items = jp_gather_items(start);
    do {
        jp_ref term = terms->item.as.ref;
        for (int64_t i = 0; i < jp_sequence_length(term); i++)
            jp_list_push(items, jp_sequence_at(term, i));
    } while (jp_next_term(terms, start));
    return jp_box_ref(jp_kind_of(start) == JP_TUPLE ? jp_tuple_from_list(items) : items);
}

jp_value jp_sum(jp_args args) {
    jp_value *total = jp_hold(args.count > 1 ? args.at[1] : jp_box_integer(0));
    if (jp_is_number(*total) && jp_kind_of(args.at[0]) == JP_LIST &&
        jp_list_storage(args.at[0].as.ref) >= JP_AS_INTEGER)
        return jp_sum_flat(args.at[0].as.ref, *total);
    jp_walk terms = jp_walk_over(args.at[0]);
    jp_kind kind = jp_kind_of(*total);
    if (kind == JP_STRING || kind == JP_BYTES) return jp_sum_text(&terms, *total);
    if (kind == JP_LIST || kind == JP_TUPLE) return jp_sum_items(&terms, *total);
    while (jp_walk_on(&terms))
        *total = jp_add(*total, terms.item);
    return *total;
}

static jp_value jp_zero_bytes(int64_t count) {
    if (count < 0) return jp_fail(JP_VALUE_ERROR, "the number of bytes must not be negative");
    return jp_box_ref(jp_sequence_repeat(jp_bytes_new("", 1), count));
}

jp_value jp_to_bytes(jp_args args) {
    if (jp_is_integer(jp_source(args))) return jp_zero_bytes(args.at[0].as.integer);
    if (jp_is_binary(jp_source(args))) {
        const jp_string *source = jp_as_string(args.at[0].as.ref);
        return jp_box_ref(jp_bytes_new(source->bytes, source->size));
    }
    jp_ref items = jp_gather_items(jp_source(args));
    size_t count = (size_t)jp_list_length(items);
    char *bytes;
    jp_ref result = jp_string_reserve(JP_BYTES, count, count, &bytes);
    for (size_t i = 0; i < count && !jp_failed(); i++) {
        jp_value item = jp_list_get(items, (int64_t)i);
        if (jp_need_byte(item)) ((unsigned char *)bytes)[i] = (unsigned char)item.as.integer;
    }
    return jp_box_ref(result);
}

jp_value jp_to_byte_array(jp_args args) {
    const jp_string *bytes = jp_as_string(jp_to_bytes(args).as.ref);
    return jp_failed() ? jp_nil() : jp_box_ref(jp_byte_array_new(bytes->bytes, bytes->size, 0));
}

jp_value jp_to_list(jp_args args) {
    return jp_box_ref(jp_gather_items(jp_source(args)));
}

jp_ref jp_remaining(jp_args args, int first) {
    jp_ref tuple = jp_tuple_new(args.count > first ? args.count - first : 0);
    for (int i = first; i < args.count; i++)
        jp_tuple_items(tuple)[i - first] = args.at[i];
    return tuple;
}

jp_value jp_to_tuple(jp_args args) {
    return jp_box_ref(jp_tuple_from_list(jp_gather_items(jp_source(args))));
}

jp_value jp_to_dict(jp_args args) {
    if (jp_kind_of(jp_source(args)) == JP_DICT) return jp_box_ref(jp_dict_copy(args.at[0].as.ref));
    jp_value dict = *jp_hold(jp_box_ref(jp_dict_new(JP_DICT)));
    for (jp_walk walk = jp_walk_over(jp_source(args)); jp_walk_on(&walk);) {
        jp_value *top = jp_hold(walk.item);
        jp_ref pair = jp_gather_items(walk.item);
        jp_stack_top = top;
        if (jp_failed()) break;
        if (jp_list_length(pair) != 2)
            return jp_fail(JP_VALUE_ERROR, "Dict() needs pairs, not %r", walk.item);
        jp_value key = jp_list_get(pair, 0);
        jp_set_index(dict, key, jp_list_get(pair, 1));
    }
    return dict;
}

jp_value jp_to_set(jp_args args) {
    if (jp_kind_of(jp_source(args)) == JP_SET) return jp_box_ref(jp_dict_copy(args.at[0].as.ref));
    jp_value set = *jp_hold(jp_box_ref(jp_dict_new(JP_SET)));
    for (jp_walk walk = jp_walk_over(jp_source(args)); jp_walk_on(&walk);)
        jp_dict_claim(set.as.ref, walk.item);
    return set;
}

/* Lists. */

jp_value jp_list_append(jp_args args) {
    jp_list_push(args.at[0].as.ref, args.at[1]);
    return jp_nil();
}

jp_value jp_list_extend(jp_args args) {
    jp_ref more =
        jp_kind_of(args.at[1]) == JP_LIST ? args.at[1].as.ref : jp_gather_items(args.at[1]);
    if (!jp_failed()) jp_list_push_all(args.at[0].as.ref, more);
    return jp_nil();
}

jp_value jp_list_insert(jp_args args) {
    if (!jp_need(args.at[1], JP_INTEGER, "insert()")) return jp_nil();
    int64_t length = jp_list_length(args.at[0].as.ref), index = args.at[1].as.integer;
    if (index < 0) index = index < -length ? 0 : index + length;
    jp_list_insert_at(args.at[0].as.ref, index < length ? index : length, args.at[2]);
    return jp_nil();
}

jp_value jp_list_pop(jp_args args) {
    jp_ref list = args.at[0].as.ref;
    int64_t place;
    if (args.count == 1) return jp_list_shorten(list, &place) ? jp_nil() : jp_list_get(list, place);
    if (!jp_need(args.at[1], JP_INTEGER, "pop()") ||
        jp_locate(JP_LIST, jp_list_length(list), args.at[1].as.integer, &place))
        return jp_nil();
    jp_value item = jp_list_get(list, place);
    jp_list_remove_at(list, place);
    return item;
}

/* The first index of an item from `at` up to `end`, or -1. */
static int64_t jp_search_items(jp_ref sequence, jp_value wanted, int64_t at, int64_t end) {
    bool is_list = sequence->kind == JP_LIST;
    if (is_list && jp_list_storage(sequence) == JP_AS_INTEGER && jp_is_integer(wanted)) {
        while (at < end && jp_list_integers(sequence)[at] != wanted.as.integer)
            at++;
        return at < end ? at : -1;
    }
    for (; at < end && !jp_failed(); at++)
        if (jp_equal(is_list ? jp_list_get(sequence, at) : jp_tuple_items(sequence)[at], wanted))
            return at;
    return -1;
}

jp_value jp_list_index(jp_args args) {
    int64_t length = jp_sequence_length(args.at[0].as.ref), ends[2] = {0, length};
    for (int i = 2; i < args.count; i++) {
        if (!jp_need(args.at[i], JP_INTEGER, "index()")) return jp_nil();
        int64_t end = args.at[i].as.integer;
        ends[i - 2] = end < -length ? 0 : end < 0 ? end + length : end < length ? end : length;
    }
    int64_t index = jp_search_items(args.at[0].as.ref, args.at[1], ends[0], ends[1]);
    if (index < 0 && !jp_failed())
        jp_fail(JP_VALUE_ERROR, "%r is not in the %t", args.at[1], args.at[0]);
    return jp_box_integer(index);
}

int64_t jp_count_items(jp_value sequence, jp_value item) {
    int64_t count = 0, length = jp_sequence_length(sequence.as.ref);
    for (int64_t at = 0; (at = jp_search_items(sequence.as.ref, item, at, length)) >= 0; at++)
        count++;
    return count;
}

jp_value jp_list_remove(jp_args args) {
    int64_t index = jp_list_index(args).as.integer;
    if (index >= 0) jp_list_remove_at(args.at[0].as.ref, index);
    return jp_nil();
}

jp_value jp_list_contains(jp_args args) {
    jp_ref sequence = args.at[0].as.ref;
    return jp_box_boolean(jp_search_items(sequence, args.at[1], 0, jp_sequence_length(sequence)) >=
                          0);
}

void jp_reverse_items(jp_ref list) {
    for (int64_t low = 0, high = jp_list_length(list) - 1; low < high; low++, high--) {
        jp_value item = jp_list_get(list, low);
        jp_store(jp_list_storage(list), jp_list_place(list, low), jp_list_get(list, high));
        jp_store(jp_list_storage(list), jp_list_place(list, high), item);
    }
}

jp_value jp_list_reverse(jp_args args) {
    jp_reverse_items(args.at[0].as.ref);
    return jp_nil();
}

jp_value jp_list_clear(jp_args args) {
    jp_as_list(args.at[0].as.ref)->length = 0;
    return jp_nil();
}

/* Dicts and sets. */

jp_value jp_dict_get(jp_args args) {
    const jp_entry *entry = jp_dict_find(args.at[0].as.ref, args.at[1]);
    return entry ? jp_entry_value(entry) : jp_optional(args, 2);
}

jp_value jp_dict_contains(jp_args args) {
    return jp_box_boolean(jp_dict_find(args.at[0].as.ref, args.at[1]) != NULL);
}

jp_value jp_dict_values(jp_args args) {
    jp_ref dict = args.at[0].as.ref;
    const jp_entry *entry = jp_dict_next(dict, NULL);
    jp_ref values = jp_list_new(entry ? jp_storage_for(jp_entry_value(entry)) : JP_AS_REF,
                                jp_dict_length(dict));
    for (; entry; entry = jp_dict_next(dict, entry))
        jp_list_push(values, jp_entry_value(entry));
    return jp_box_ref(values);
}

jp_value jp_dict_items(jp_args args) {
    jp_ref dict = args.at[0].as.ref, items = jp_list_new(JP_AS_REF, jp_dict_length(dict));
    for (const jp_entry *entry = NULL; (entry = jp_dict_next(dict, entry)) != NULL;) {
        jp_ref pair = jp_tuple_new(2);
        jp_tuple_items(pair)[0] = jp_entry_key(entry);
        jp_tuple_items(pair)[1] = jp_entry_value(entry);
        jp_list_push(items, jp_box_ref(pair));
    }
    return jp_box_ref(items);
}

jp_value jp_dict_pop(jp_args args) {
    jp_entry *entry = jp_dict_find(args.at[0].as.ref, args.at[1]);
    if (!entry) {
        if (args.count < 3 && !jp_failed()) jp_throw_key(args.at[1]);
        return jp_optional(args, 2);
    }
    jp_value value = jp_entry_value(entry);
    jp_dict_erase(args.at[0].as.ref, entry);
    return value;
}

jp_value jp_dict_clear(jp_args args) {
    jp_dict *dict = jp_as_dict(args.at[0].as.ref);
    dict->entries = NULL;
    dict->capacity = dict->used = dict->count = 0;
    return jp_nil();
}

jp_value jp_set_add(jp_args args) {
    jp_dict_claim(args.at[0].as.ref, args.at[1]);
    return jp_nil();
}
