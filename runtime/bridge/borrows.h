/* What a call lends to edition 2, where a parameter borrows and an `s` is a view. The call *holds*
 * each such object until it ends. A result that may point into them keeps them alive. */
#ifndef NURL_HOST_BORROWS_H
#define NURL_HOST_BORROWS_H

#include "bridge/handles.h"
#include "bridge/values.h"

/* How many objects are held, which is the `mark` of a call that starts now. */
NURL_BUILTIN int64_t nurl_host_mark(void);
/* Ends the holds since `mark`. */
NURL_BUILTIN NURL_REENTERS void nurl_host_let_go(int64_t mark);

/* Like `nurl_host_take_text` and `nurl_host_take_handle`. */
NURL_BUILTIN NURL_STOPS NURL_RAW char *nurl_host_hold_text(const char *what, const char *at);
NURL_BUILTIN NURL_RAW char *nurl_host_hold_handle(int64_t type, const char *name, bool is_exclusive,
                                                  const char *what);
/* Holds a box that the adapter has made. */
NURL_BUILTIN void nurl_host_hold_box(NURL_RAW char *payload, NURL_RAW char *drop);

/* Frees the box of a handle that is held, whose value has moved out. */
NURL_BUILTIN void nurl_host_spend(NURL_RAW char *payload);

/* Each handle that is made before the call ends may point into what is held since `mark`. */
NURL_BUILTIN void nurl_host_give_views(int64_t mark);
/* NURL may have stored a view of the texts and boxes that are held since `mark`, so they stay. */
NURL_BUILTIN void nurl_host_keep_for_ever(int64_t mark);

#endif
