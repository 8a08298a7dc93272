#include "bridge/handles.h"

#include "japl/handle.h"

/* The collector cannot see how much memory, or how many files, a handle stands for. So each counts
 * as this many bytes, and a batch of them makes a collection due. */
enum { NURL_HOST_HANDLE_BYTES = 4096, NURL_HOST_BATCH = 64 };

typedef void (*nurl_host_drop)(void *environment, char *payload);

typedef struct nurl_host_handle {
    char *payload;
    nurl_host_drop drop;
    const char *value;
    size_t size;
} nurl_host_handle;

static struct {
    /* By their numbers. Each is made with its first handle. */
    jp_handle_type **types;
    size_t type_count, type_capacity;
    /* Of those with a drop: how many there have been, how many are left, and the fewest that were
     * since the last major collection was asked for. */
    size_t made, alive, fewest;
    bool puts_off_drops;
    /* The handles that are dead, and not dropped yet. */
    nurl_host_handle *collected;
    size_t collected_count, collected_capacity;
} nurl_host_handles;

static bool nurl_host_close(void *data) {
    const nurl_host_handle *handle = data;
    if (--nurl_host_handles.alive < nurl_host_handles.fewest)
        nurl_host_handles.fewest = nurl_host_handles.alive;
    if (nurl_host_handles.puts_off_drops) {
        nurl_host_handles.collected =
            jp_grow_array(nurl_host_handles.collected, nurl_host_handles.collected_count,
                          &nurl_host_handles.collected_capacity, sizeof *handle);
        nurl_host_handles.collected[nurl_host_handles.collected_count++] = *handle;
    } else {
        int64_t paused = nurl_host_pause();
        nurl_host_note_output();
        handle->drop(NULL, handle->payload);
        nurl_host_resume(paused);
    }
    return true;
}

static const jp_handle_type *nurl_host_type(size_t number, const char *name, bool has_drop) {
    while (nurl_host_handles.type_count <= number) {
        nurl_host_handles.types =
            jp_grow_array(nurl_host_handles.types, nurl_host_handles.type_count,
                          &nurl_host_handles.type_capacity, sizeof *nurl_host_handles.types);
        nurl_host_handles.types[nurl_host_handles.type_count++] = NULL;
    }
    jp_handle_type **type = &nurl_host_handles.types[number];
    if (!*type) {
        if (!(*type = malloc(sizeof **type))) jp_out_of_memory();
        (*type)->name = name;
        (*type)->close = has_drop ? nurl_host_close : NULL;
    }
    return *type;
}

/* Only a major collection finds a handle dead that has survived another, and costs as much as the
 * heap is large. */
static void nurl_host_count_handle(void) {
    nurl_host_handles.alive++;
    if (++nurl_host_handles.made % NURL_HOST_BATCH != 0) return;
    jp_collection_due = true;
    size_t allowance = 2 * NURL_HOST_BATCH + jp_marked_bytes / NURL_HOST_HANDLE_BYTES;
    if (nurl_host_handles.alive > 2 * nurl_host_handles.fewest + allowance) {
        nurl_host_handles.fewest = nurl_host_handles.alive;
        jp_request_major();
    }
}

void nurl_host_give_handle(int64_t type, const char *name, char *payload, char *drop,
                           const char *value, int64_t size) {
    nurl_host_handle handle = {payload, (nurl_host_drop)(uintptr_t)drop, value, (size_t)size};
    jp_ref object = jp_handle_new(nurl_host_type((size_t)type, name, drop != NULL), sizeof handle);
    memcpy(jp_handle_data(object), &handle, sizeof handle);
    jp_push(jp_box_ref(object));
    if (drop) nurl_host_count_handle();
}

char *nurl_host_take_handle(int64_t type, const char *name, const char *what) {
    jp_value value = jp_guest_pop();
    if (jp_kind_of(value) != JP_HANDLE) {
        jp_fail(JP_TYPE_ERROR, "%s needs a handle of type %s, not %t", what, name, value);
        return NULL;
    }
    const jp_handle_type *given = jp_handle_type_of(value.as.ref);
    if ((size_t)type < nurl_host_handles.type_count && given == nurl_host_handles.types[type])
        return ((nurl_host_handle *)jp_handle_data(value.as.ref))->payload;
    jp_fail(JP_TYPE_ERROR, "%s needs a handle of type %s, not %s%s", what, name,
            strcmp(name, given->name) == 0 ? "another file's " : "", given->name);
    return NULL;
}

bool nurl_host_is_same_handle(jp_value one, jp_value other) {
    const nurl_host_handle *a = jp_handle_data(one.as.ref), *b = jp_handle_data(other.as.ref);
    return a->value ? memcmp(a->value, b->value, a->size) == 0 : a->payload == b->payload;
}

/* No JAPL code has asked for these drops, so an exception of their callbacks is only reported. */
void nurl_host_drop_collected(void) {
    for (size_t i = 0; i < nurl_host_handles.collected_count; i++) {
        nurl_host_handle handle = nurl_host_handles.collected[i];
        /* A callback may come here again. */
        nurl_host_handles.collected[i].drop = NULL;
        if (!handle.drop) continue;
        int64_t first = nurl_host_slot(0);
        nurl_host_note_output();
        handle.drop(NULL, handle.payload);
        if (jp_failed()) jp_report_uncaught();
        nurl_host_leave(first, false);
    }
    nurl_host_handles.collected_count = 0;
}

static int nurl_host_drop_last_handles(int status) {
    while (nurl_host_handles.collected_count > 0) {
        nurl_host_drop_collected();
        jp_close_handles(JP_CLOSE_ALL);
    }
    return nurl_close_streams(status);
}

void nurl_host_put_off_drops(void) {
    nurl_host_handles.puts_off_drops = true;
    jp_close_streams = nurl_host_drop_last_handles;
}
