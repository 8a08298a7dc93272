#include "japl/handle.h"

#include "japl/collector.h"

#include <string.h>

/* The handles that are still to be closed, the oldest first. */
static struct {
    jp_ref *at;
    size_t count, capacity;
    /* How many of them have survived a collection, which only a major one can undo. */
    size_t old;
    bool has_failed;
} jp_handles_open;

static void jp_close_handle(jp_ref handle) {
    if (!jp_handle_type_of(handle)->close(jp_handle_data(handle)))
        jp_handles_open.has_failed = true;
}

static bool jp_close_dead_handles(jp_closing which) {
    while (which == JP_CLOSE_ALL && jp_handles_open.count > 0)
        jp_close_handle(jp_handles_open.at[--jp_handles_open.count]);
    size_t kept = which == JP_CLOSE_YOUNG ? jp_handles_open.old : 0;
    for (size_t i = kept; i < jp_handles_open.count; i++) {
        jp_ref handle = jp_handles_open.at[i];
        if (jp_survives(handle))
            jp_handles_open.at[kept++] = handle;
        else
            jp_close_handle(handle);
    }
    jp_handles_open.old = jp_handles_open.count = kept;
    return !jp_handles_open.has_failed;
}

jp_ref jp_handle_new(const jp_handle_type *type, size_t bytes) {
    jp_handle *handle = jp_new_record(jp_total_bytes(sizeof *handle, bytes, 1), JP_HANDLE, 0);
    handle->head.type = type;
    memset(handle + 1, 0, bytes);
    if (type->close) {
        jp_close_handles = jp_close_dead_handles;
        jp_handles_open.at = jp_grow_array(jp_handles_open.at, jp_handles_open.count,
                                           &jp_handles_open.capacity, sizeof(jp_ref));
        jp_handles_open.at[jp_handles_open.count++] = &handle->head.header;
    }
    return &handle->head.header;
}
