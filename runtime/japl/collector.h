/* The garbage collector: precise, generational and not moving.
 *
 * A mark stays until the next major collection, so a minor one stops at every object that has
 * survived before, and looks again only into those that `jp_written` was told about. */
#ifndef JP_COLLECTOR_H
#define JP_COLLECTOR_H

#include "japl/heap.h"

/* Heads the references that a running function needs after a collection, which follow it. */
typedef struct jp_roots {
    struct jp_roots *outer;
    size_t count;
} jp_roots;

extern jp_roots *jp_innermost_roots;

JP_INLINE void jp_open_roots(jp_roots *roots, size_t count) {
    roots->outer = jp_innermost_roots;
    roots->count = count;
    jp_innermost_roots = roots;
}

JP_INLINE void jp_close_roots(jp_roots *roots) {
    jp_innermost_roots = roots->outer;
}

/* Makes a root of one of the runtime's own variables. */
void jp_keep(jp_ref *variable);
/* Collects, with one more root. */
NIFC_NOINLINE void jp_collect(jp_ref kept);
/* A major collection, which closes every handle that is dead. */
void jp_collect_all(void);
/* Makes one due at the next safepoint. */
void jp_request_major(void);
NIFC_NOINLINE void jp_remember_item(jp_ref collection, jp_ref item);

/* `jp_written` for one item or blob of a list, a dict or a set. A large collection is never scanned
 * again for it: the item survives the next collection instead. */
JP_INLINE void jp_item_written(jp_ref collection, jp_ref item) {
    if ((collection->flags & JP_WATCHED) && item && NIFC_UNLIKELY(item->mark != jp_epoch))
        jp_remember_item(collection, item);
}

/* A place where every reference that is still needed is in a root, or is `kept`. */
JP_INLINE void jp_safepoint(jp_ref kept) {
    if (NIFC_UNLIKELY(jp_collection_due)) jp_collect(kept);
}

typedef enum jp_closing { JP_CLOSE_YOUNG, JP_CLOSE_DEAD, JP_CLOSE_ALL } jp_closing;

/* NULL until there is a handle to close. Gives false once closing any has failed. */
extern bool (*jp_close_handles)(jp_closing which);

/* During a collection, after tracing: whether an object stays. */
NIFC_INLINE bool jp_survives(jp_ref object) {
    return object->mark == jp_epoch || (object->flags & JP_STATIC);
}

#endif
