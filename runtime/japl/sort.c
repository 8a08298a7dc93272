#include "japl/sort.h"

#include "japl/call.h"
#include "japl/compare.h"
#include "japl/iterate.h"
#include "japl/list.h"

#include <stdlib.h>

enum { JP_SHORT_RUN = 12 };

/* An item's place before sorting, and its key: the key itself if all are of one simple kind. */
typedef struct jp_ranked {
    jp_payload key;
    int64_t index;
} jp_ranked;

typedef enum jp_ranking {
    JP_BY_INTEGER,
    JP_BY_FLOAT,
    JP_BY_STRING,
    JP_BY_TUPLE,
    JP_BY_VALUE
} jp_ranking;

NIFC_FORCE_INLINE bool jp_ranks_before(const jp_ranked *a, const jp_ranked *b, jp_ranking by,
                                       jp_ref keys) {
    if (by == JP_BY_INTEGER) return a->key.integer < b->key.integer;
    if (by == JP_BY_FLOAT) return a->key.real < b->key.real;
    if (by == JP_BY_STRING) return jp_string_compare(a->key.ref, b->key.ref) < 0;
    if (by == JP_BY_TUPLE) return !jp_failed() && jp_tuple_less(a->key.ref, b->key.ref, false);
    jp_value first = jp_list_get(keys, a->index), second = jp_list_get(keys, b->index);
    return !jp_failed() && jp_less(first, second);
}

NIFC_FORCE_INLINE void jp_insertion_sort(jp_ranked *run, size_t count, jp_ranking by, jp_ref keys) {
    for (size_t i = 1; i < count; i++) {
        jp_ranked item = run[i];
        size_t at = i;
        for (; at > 0 && jp_ranks_before(&item, &run[at - 1], by, keys); at--)
            run[at] = run[at - 1];
        run[at] = item;
    }
}

/* Steps without a branch on the comparison, which no processor could predict. */
NIFC_FORCE_INLINE void jp_merge(const jp_ranked *left, const jp_ranked *middle,
                                const jp_ranked *end, jp_ranked *out, jp_ranking by, jp_ref keys) {
    const jp_ranked *right = middle;
    if (right != end && jp_ranks_before(right, middle - 1, by, keys)) {
        while (left != middle && right != end) {
            bool from_right = jp_ranks_before(right, left, by, keys);
            *out++ = *(from_right ? right : left);
            right += from_right;
            left += !from_right;
        }
    }
    memcpy(out, left, (size_t)(middle - left) * sizeof *out);
    memcpy(out + (middle - left), right, (size_t)(end - right) * sizeof *out);
}

/* Gives the one of the two arrays that ends up sorted. */
NIFC_FORCE_INLINE jp_ranked *jp_merge_sort(jp_ranked *from, jp_ranked *to, size_t count,
                                           jp_ranking by, jp_ref keys) {
    for (size_t start = 0; start < count; start += JP_SHORT_RUN)
        jp_insertion_sort(from + start, count - start < JP_SHORT_RUN ? count - start : JP_SHORT_RUN,
                          by, keys);
    for (size_t width = JP_SHORT_RUN; width < count; width *= 2) {
        for (size_t start = 0; start < count; start += 2 * width) {
            size_t middle = count - start < width ? count : start + width;
            size_t end = count - middle < width ? count : middle + width;
            jp_merge(from + start, from + middle, from + end, to + start, by, keys);
        }
        jp_ranked *sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

static const jp_ranked *jp_rank(jp_ranked *ranks, size_t count, jp_ref keys, bool reverse) {
    jp_kind kind = jp_kind_of(jp_list_get(keys, 0));
    for (size_t i = 0; i < count; i++) {
        jp_value key = jp_list_get(keys, (int64_t)i);
        if (jp_kind_of(key) != kind) kind = JP_NIL;
        jp_ranked *rank = &ranks[reverse ? count - 1 - i : i];
        rank->key = key.as;
        rank->index = (int64_t)i;
    }
    if (kind == JP_INTEGER) return jp_merge_sort(ranks, ranks + count, count, JP_BY_INTEGER, keys);
    if (kind == JP_FLOAT) return jp_merge_sort(ranks, ranks + count, count, JP_BY_FLOAT, keys);
    if (kind == JP_STRING) return jp_merge_sort(ranks, ranks + count, count, JP_BY_STRING, keys);
    if (kind == JP_TUPLE) return jp_merge_sort(ranks, ranks + count, count, JP_BY_TUPLE, keys);
    return jp_merge_sort(ranks, ranks + count, count, JP_BY_VALUE, keys);
}

static jp_ref jp_sort_keys(jp_ref items, jp_value function) {
    if (jp_is_nil(function)) return items;
    jp_ref keys = jp_list_new(JP_AS_REF, 0);
    jp_push(jp_box_ref(keys));
    for (int64_t i = 0; i < jp_list_length(items) && !jp_failed(); i++) {
        jp_value key = jp_call_with(function, jp_list_get(items, i));
        if (i == 0) jp_list_restore(keys, jp_storage_for(key));
        jp_list_push(keys, key);
    }
    return keys;
}

/* Makes `list` hold `items`, a copy that the program cannot reach, in order. To `reverse`, it sorts
 * them from the last and stores them from the last, so that equal items keep their order. */
static void jp_sort_into(jp_ref list, jp_ref items, jp_value function, bool reverse) {
    jp_ref keys = jp_failed() ? NULL : jp_sort_keys(items, function);
    size_t count = (size_t)jp_list_length(items);
    if (jp_failed() || count == 0) return;
    jp_ranked *ranks = malloc(jp_total_bytes(0, count, 2 * sizeof *ranks));
    if (!ranks) jp_out_of_memory();
    const jp_ranked *sorted = jp_rank(ranks, count, keys, reverse);
    if (!jp_failed()) {
        jp_as_list(list)->length = 0;
        /* A key function may have widened the list. */
        if (jp_list_storage(list) != jp_list_storage(items)) jp_list_restore(list, JP_AS_VALUE);
        jp_list_reserve(list, (int64_t)count);
        jp_as_list(list)->length = (int64_t)count;
        for (size_t i = 0; i < count; i++)
            jp_store(jp_list_storage(list), jp_list_place(list, (int64_t)i),
                     jp_list_get(items, sorted[reverse ? count - 1 - i : i].index));
        jp_written(list);
    }
    free(ranks);
}

jp_value jp_sorted(jp_args args) {
    jp_ref items = jp_gather_items(args.at[0]);
    jp_ref list = jp_list_new(jp_list_storage(items), 0);
    jp_push(jp_box_ref(list));
    bool reverse = jp_truthy(jp_optional(args, 2));
    jp_sort_into(list, items, jp_optional(args, 1), reverse);
    return jp_box_ref(list);
}

jp_value jp_list_sort(jp_args args) {
    bool reverse = jp_truthy(jp_optional(args, 2));
    jp_sort_into(args.at[0].as.ref, jp_gather_items(args.at[0]), jp_optional(args, 1), reverse);
    return jp_nil();
}
