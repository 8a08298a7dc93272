/* Iteration over a value of any type. */
#ifndef JP_ITERATE_H
#define JP_ITERATE_H

#include "japl/value.h"

JP_API JP_THROWS void jp_throw_not_iterable(jp_value source);
/* The sequence, the cursor or the generator that gives the items of `source`. */
JP_API JP_REENTERS JP_DYNAMIC jp_ref jp_iterable(jp_value source);
/* Whether an iterable has an item at `index`, which is one more than last time. */
JP_API JP_REENTERS bool jp_has_item(jp_ref iterable, int64_t index);
/* The item that `jp_has_item` has just found. */
JP_API JP_ALLOCATES_LITTLE jp_value jp_item(jp_ref iterable, int64_t index);

/* Walks the items for a built-in, and keeps the iterable alive until that returns:
 * `for (jp_walk walk = jp_walk_over(source); jp_walk_on(&walk);) use(walk.item);` */
typedef struct jp_walk {
    jp_ref iterable;
    int64_t index;
    jp_value item;
} jp_walk;

jp_walk jp_walk_over(jp_value source);
/* Gives false at the end, and as soon as anything has raised. */
bool jp_walk_on(jp_walk *walk);
/* A new list of the items, which stays alive until the built-in returns. */
jp_ref jp_gather_items(jp_value source);

#endif
