/* NURL values that JAPL holds but cannot look into. A handle's `payload` is a pointer of the
 * program's, or leads to a box with the value. Its `type` is a number, and `name` spells that. */
#ifndef NURL_HOST_HANDLES_H
#define NURL_HOST_HANDLES_H

#include "bridge/call.h"

/* `drop` is null, or the code of a closure that takes the payload and captures nothing. `value`
 * points to the `size` bytes by which two handles are the same, unless the payloads say that. */
NURL_BUILTIN void nurl_host_give_handle(int64_t type, const char *name, NURL_RAW char *payload,
                                        NURL_RAW char *drop, NURL_RAW const char *value,
                                        int64_t size);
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

#endif
