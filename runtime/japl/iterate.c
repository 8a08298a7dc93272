#include "japl/iterate.h"

#include "japl/class.h"
#include "japl/dict.h"
#include "japl/generator.h"
#include "japl/list.h"
#include "japl/sequence.h"

/* How often `iter` may give another instance to be asked in turn. */
enum { JP_MOST_DELEGATIONS = 100000 };

void jp_throw_not_iterable(jp_value source) {
    jp_fail(JP_TYPE_ERROR, "a value of type %t cannot be iterated over", source);
}

jp_ref jp_iterable(jp_value source) {
    jp_value method;
    for (long asked = 0; jp_kind_of(source) == JP_INSTANCE; asked++) {
        if (!jp_find_member(jp_class_of(source.as.ref), &jp_name_iter.header, &method)) break;
        if (asked == JP_MOST_DELEGATIONS) jp_throw_recursion();
        if (!jp_failed()) source = jp_call_with(method, source);
        if (jp_failed()) return NULL;
    }
    jp_kind kind = jp_kind_of(source);
    if (kind == JP_DICT || kind == JP_SET) return jp_cursor_new(source.as.ref);
    if (kind == JP_GENERATOR || jp_is_sequence(source)) return source.as.ref;
    jp_throw_not_iterable(source);
    return NULL;
}

bool jp_has_item(jp_ref iterable, int64_t index) {
    if (iterable->kind == JP_GENERATOR) return jp_generator_advance(iterable, jp_nil());
    if (iterable->kind == JP_CURSOR) return jp_cursor_advance(iterable);
    return index < jp_sequence_length(iterable);
}

jp_value jp_item(jp_ref iterable, int64_t index) {
    if (iterable->kind == JP_GENERATOR) return jp_frame_value(iterable);
    return iterable->kind == JP_CURSOR ? jp_cursor_key(iterable) : jp_sequence_at(iterable, index);
}

jp_walk jp_walk_over(jp_value source) {
    jp_walk walk = {jp_iterable(source), 0, {{0}, JP_REF}};
    jp_push(jp_box_ref(walk.iterable));
    return walk;
}

bool jp_walk_on(jp_walk *walk) {
    if (jp_failed()) return false;
    /* A generator may give any number of items and never collect. Since it also may, the walker
     * has its roots in place. */
    if (walk->iterable->kind == JP_GENERATOR) jp_safepoint(NULL);
    if (!jp_has_item(walk->iterable, walk->index)) return false;
    walk->item = jp_item(walk->iterable, walk->index++);
    return true;
}

jp_ref jp_gather_items(jp_value source) {
    jp_ref items;
    if (jp_kind_of(source) == JP_LIST) {
        items = jp_list_copy(source.as.ref, 0, jp_list_length(source.as.ref));
        jp_push(jp_box_ref(items));
        return items;
    }
    items = jp_list_new(JP_AS_REF, 0);
    jp_push(jp_box_ref(items));
    for (jp_walk walk = jp_walk_over(source); jp_walk_on(&walk);) {
        /* The first item is the best guess at what inference has chosen. */
        if (walk.index == 1) {
            jp_list_restore(items, jp_storage_for(walk.item));
            if (walk.iterable->kind == JP_CURSOR)
                jp_list_reserve(items, jp_dict_length(jp_as_cursor(walk.iterable)->dict));
            else if (walk.iterable->kind != JP_GENERATOR)
                jp_list_reserve(items, jp_sequence_length(walk.iterable));
        }
        jp_list_push(items, walk.item);
    }
    return items;
}
