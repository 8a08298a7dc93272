/* NURL values that JAPL holds but cannot look into. A handle's `payload` is a pointer of the
 * program's, or leads to a box with the value. Its `type` is a number, and `name` spells that. */
#ifndef NURL_HOST_HANDLES_H
#define NURL_HOST_HANDLES_H

#include "bridge/call.h"

typedef void (*nurl_host_drop)(void *environment, char *payload);

/* What a handle stands for. It can outlive the handle, if another value is a view of it. */
typedef struct nurl_host_object {
    size_t references;
    /* Null once a function has taken the value over. */
    char *payload;
    nurl_host_drop drop;
    /* The bytes by which two handles are the same, unless their payloads say that. */
    const char *value;
    size_t size;
    /* The objects that it may point into. */
    struct nurl_host_object **viewed;
    size_t viewed_count;
    /* The next that waits for its drop. */
    struct nurl_host_object *next;
    /* How many calls have it as an argument. One that may replace or take it allows no other. */
    unsigned users;
    bool is_exclusive;
    /* Whether there is anything in it that a view could point into. */
    bool owns;
    bool has_handle;
} nurl_host_object;

/* `drop` is null, or the code of a closure that takes the payload and captures nothing. */
NURL_BUILTIN void nurl_host_give_handle(int64_t type, const char *name, NURL_RAW char *payload,
                                        NURL_RAW char *drop, NURL_RAW const char *value,
                                        int64_t size, bool owns);
NURL_BUILTIN NURL_RAW char *nurl_host_take_handle(int64_t type, const char *name, const char *what);

/* Gives up the reference that a payload is, if that is an owner. */
NURL_INLINE_BUILTIN NURL_REENTERS void nurl_host_release(NURL_RAW char *payload) {
    nurl_owner *owner = (nurl_owner *)(void *)payload;
    nurl_drop(&owner);
}

/* Says that a `drop` method may call JAPL, which it cannot during a collection. From now on the
 * collector leaves the drops to `nurl_host_drop_collected`. */
NURL_BUILTIN void nurl_host_put_off_drops(void);
NURL_BUILTIN NURL_REENTERS void nurl_host_drop_collected(void);

bool nurl_host_is_same_handle(jp_value one, jp_value other);

/* An object with one reference. */
nurl_host_object *nurl_host_new_object(char *payload, nurl_host_drop drop);
void nurl_host_let_go_of(nurl_host_object *object);
/* The object of a value that is a handle, and of this type, or else null after an exception. */
nurl_host_object *nurl_host_object_of(jp_value value, int64_t type, const char *name,
                                      const char *what);
/* Null, or what tells each new handle which objects it may point into. */
extern void (*nurl_host_on_new_handle)(nurl_host_object *object);

#endif
