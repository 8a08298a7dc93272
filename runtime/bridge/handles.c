#include "bridge/handles.h"

#include "japl/handle.h"

/* The collector cannot see how much memory, or how many files, a handle stands for. So each counts
 * as this many bytes, and a batch of them makes a collection due. */
enum { NURL_HOST_HANDLE_BYTES = 4096, NURL_HOST_BATCH = 64 };

void (*nurl_host_on_new_handle)(nurl_host_object *object);

static struct {
    /* By their numbers. Each is made with its first handle. */
    jp_handle_type **types;
    size_t type_count, type_capacity;
    /* How many handles there have been, how many are left, and the fewest that were since the last
     * major collection was asked for. */
    size_t made, alive, fewest;
    /* The queue of the objects that are dead, and not dropped yet. */
    nurl_host_object *first_dead, *last_dead;
    bool puts_off_drops, is_dropping;
} nurl_host_handles;

nurl_host_object *nurl_host_new_object(char *payload, nurl_host_drop drop) {
    nurl_host_object *object = calloc(1, sizeof *object);
    if (!object) jp_out_of_memory();
    object->references = 1;
    object->payload = payload;
    object->drop = drop;
    object->owns = true;
    return object;
}

static void nurl_host_unreference(nurl_host_object *object) {
    if (--object->references > 0) return;
    if (nurl_host_handles.first_dead)
        nurl_host_handles.last_dead->next = object;
    else
        nurl_host_handles.first_dead = object;
    nurl_host_handles.last_dead = object;
}

/* No JAPL code has asked for a drop, so an exception of its callbacks is only reported. */
static void nurl_host_run_drop(const nurl_host_object *object) {
    int64_t paused = nurl_host_pause();
    nurl_host_note_output();
    object->drop(NULL, object->payload);
    nurl_host_end_unwinding();
    if (jp_failed()) jp_report_uncaught();
    nurl_host_resume(paused);
}

void nurl_host_drop_collected(void) {
    if (nurl_host_handles.is_dropping) return;
    nurl_host_handles.is_dropping = true;
    for (nurl_host_object *dead; (dead = nurl_host_handles.first_dead) != NULL; free(dead)) {
        nurl_host_handles.first_dead = dead->next;
        if (dead->payload && dead->drop) nurl_host_run_drop(dead);
        for (size_t i = 0; i < dead->viewed_count; i++)
            nurl_host_unreference(dead->viewed[i]);
        free(dead->viewed);
    }
    nurl_host_handles.is_dropping = false;
}

void nurl_host_let_go_of(nurl_host_object *object) {
    nurl_host_unreference(object);
    if (!nurl_host_handles.puts_off_drops) nurl_host_drop_collected();
}

static nurl_host_object **nurl_host_place_in(void *data) {
    return data;
}

static bool nurl_host_close(void *data) {
    if (--nurl_host_handles.alive < nurl_host_handles.fewest)
        nurl_host_handles.fewest = nurl_host_handles.alive;
    nurl_host_let_go_of(*nurl_host_place_in(data));
    return true;
}

static const jp_handle_type *nurl_host_type(size_t number, const char *name) {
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
        (*type)->close = nurl_host_close;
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
                           const char *value, int64_t size, bool owns) {
    nurl_host_object *object = nurl_host_new_object(payload, (nurl_host_drop)(uintptr_t)drop);
    object->value = value;
    object->size = (size_t)size;
    object->owns = owns;
    object->has_handle = true;
    if (nurl_host_on_new_handle) nurl_host_on_new_handle(object);
    jp_ref handle = jp_handle_new(nurl_host_type((size_t)type, name), sizeof object);
    *nurl_host_place_in(jp_handle_data(handle)) = object;
    jp_push(jp_box_ref(handle));
    nurl_host_count_handle();
}

nurl_host_object *nurl_host_object_of(jp_value value, int64_t type, const char *name,
                                      const char *what) {
    if (jp_kind_of(value) != JP_HANDLE) {
        jp_fail(JP_TYPE_ERROR, "%s needs a handle of type %s, not %t", what, name, value);
        return NULL;
    }
    const jp_handle_type *given = jp_handle_type_of(value.as.ref);
    if ((size_t)type < nurl_host_handles.type_count && given == nurl_host_handles.types[type])
        return *nurl_host_place_in(jp_handle_data(value.as.ref));
    jp_fail(JP_TYPE_ERROR, "%s needs a handle of type %s, not %s%s", what, name,
            strcmp(name, given->name) == 0 ? "another file's " : "", given->name);
    return NULL;
}

char *nurl_host_take_handle(int64_t type, const char *name, const char *what) {
    const nurl_host_object *object = nurl_host_object_of(jp_guest_pop(), type, name, what);
    return object ? object->payload : NULL;
}

bool nurl_host_is_same_handle(jp_value one, jp_value other) {
    const nurl_host_object *a = *nurl_host_place_in(jp_handle_data(one.as.ref));
    const nurl_host_object *b = *nurl_host_place_in(jp_handle_data(other.as.ref));
    return a->value ? memcmp(a->value, b->value, a->size) == 0 : a->payload == b->payload;
}

static int nurl_host_drop_last_handles(int status) {
    /* A callback of a drop may be what ends the program. */
    nurl_host_handles.is_dropping = false;
    while (nurl_host_handles.first_dead) {
        nurl_host_drop_collected();
        if (jp_close_handles && !jp_close_handles(JP_CLOSE_ALL) && status == 0) status = 1;
    }
    return nurl_close_streams(status);
}

void nurl_host_put_off_drops(void) {
    nurl_host_handles.puts_off_drops = true;
    jp_close_streams = nurl_host_drop_last_handles;
}
