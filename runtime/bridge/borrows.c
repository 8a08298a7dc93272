#include "bridge/borrows.h"

static struct {
    nurl_host_object **held;
    size_t count, capacity;
    /* The mark from which on new handles may point into those. */
    size_t first_viewed;
    nurl_host_object *for_ever;
} nurl_host_borrows;

int64_t nurl_host_mark(void) {
    return (int64_t)nurl_host_borrows.count;
}

/* Takes over a reference to the object. */
static char *nurl_host_hold(nurl_host_object *object) {
    nurl_host_borrows.held = jp_grow_array(nurl_host_borrows.held, nurl_host_borrows.count,
                                           &nurl_host_borrows.capacity, sizeof object);
    nurl_host_borrows.held[nurl_host_borrows.count++] = object;
    object->users++;
    return object->payload;
}

void nurl_host_let_go(int64_t mark) {
    nurl_host_on_new_handle = NULL;
    while (nurl_host_borrows.count > (size_t)mark) {
        nurl_host_object *object = nurl_host_borrows.held[--nurl_host_borrows.count];
        object->users--;
        object->is_exclusive = false;
        nurl_host_let_go_of(object);
    }
}

static void nurl_host_free_text(void *environment, char *text) {
    (void)environment;
    free(text);
}

char *nurl_host_hold_text(const char *what, const char *at) {
    char *text = nurl_host_take_new_text(what, at);
    return text ? nurl_host_hold(nurl_host_new_object(text, nurl_host_free_text)) : NULL;
}

char *nurl_host_hold_handle(int64_t type, const char *name, bool is_exclusive, const char *what) {
    nurl_host_object *object = nurl_host_object_of(jp_guest_pop(), type, name, what);
    if (!object) return NULL;
    if (!object->payload) {
        jp_fail(JP_VALUE_ERROR, "%s is a handle whose %s has been moved out", what, name);
        return NULL;
    }
    if (object->is_exclusive || (is_exclusive && object->users > 0)) {
        jp_fail(JP_VALUE_ERROR, "%s is a handle that is in use", what);
        return NULL;
    }
    object->is_exclusive = is_exclusive;
    object->references++;
    return nurl_host_hold(object);
}

void nurl_host_hold_box(char *payload, char *drop) {
    nurl_host_hold(nurl_host_new_object(payload, (nurl_host_drop)(uintptr_t)drop));
}

void nurl_host_spend(char *payload) {
    size_t index = nurl_host_borrows.count - 1;
    while (nurl_host_borrows.held[index]->payload != payload)
        index--;
    nurl_host_object *object = nurl_host_borrows.held[index];
    object->payload = NULL;
    object->value = NULL;
    object->owns = false;
    free(payload);
}

static void nurl_host_add_viewed(nurl_host_object *view, nurl_host_object *viewed,
                                 size_t *capacity) {
    view->viewed = jp_grow_array(view->viewed, view->viewed_count, capacity, sizeof viewed);
    view->viewed[view->viewed_count++] = viewed;
    viewed->references++;
}

/* A view of a view points into what that one does, so a walk from view to view builds no chain. */
static void nurl_host_note_viewed(nurl_host_object *view) {
    size_t capacity = 0;
    for (size_t i = nurl_host_borrows.first_viewed; i < nurl_host_borrows.count; i++) {
        nurl_host_object *held = nurl_host_borrows.held[i];
        if (held->owns) nurl_host_add_viewed(view, held, &capacity);
        for (size_t k = 0; !held->owns && k < held->viewed_count; k++)
            nurl_host_add_viewed(view, held->viewed[k], &capacity);
    }
}

void nurl_host_give_views(int64_t mark) {
    nurl_host_borrows.first_viewed = (size_t)mark;
    nurl_host_on_new_handle = nurl_host_note_viewed;
}

void nurl_host_keep_for_ever(int64_t mark) {
    for (size_t i = (size_t)mark; i < nurl_host_borrows.count; i++) {
        nurl_host_object *object = nurl_host_borrows.held[i];
        if (object->has_handle) continue;
        object->references++;
        object->next = nurl_host_borrows.for_ever;
        nurl_host_borrows.for_ever = object;
    }
}
