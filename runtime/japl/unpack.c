#include "japl/unpack.h"

#include "japl/call.h"
#include "japl/iterate.h"
#include "japl/list.h"

void jp_throw_count(int64_t given, int64_t wanted) {
    jp_value expected = jp_box_integer(wanted), found = jp_box_integer(given);
    jp_fail(JP_VALUE_ERROR, "too %s items to unpack: expected %v, found %v",
            given < wanted ? "few" : "many", expected, found);
}

jp_ref jp_unpack_slowly(jp_value source, int64_t count) {
    if (jp_kind_of(source) == JP_TUPLE || jp_kind_of(source) == JP_LIST) {
        int64_t length = jp_sequence_length(source.as.ref);
        if (length != count) jp_throw_count(length, count);
        return source.as.ref;
    }
    jp_value *top = jp_stack_top;
    jp_ref items = jp_list_new(JP_AS_VALUE, count);
    jp_push(jp_box_ref(items));
    /* A generator may be endless, so it is asked for just one item too many. */
    jp_walk walk = jp_walk_over(source);
    while (walk.index <= count && jp_walk_on(&walk))
        jp_list_push(items, walk.item);
    jp_stack_top = top;
    if (jp_failed()) return NULL;
    if (walk.index < count) jp_throw_count(walk.index, count);
    if (walk.index > count)
        jp_fail(JP_VALUE_ERROR, "too many items to unpack: expected %v", jp_box_integer(count));
    return jp_tuple_from_list(items);
}
