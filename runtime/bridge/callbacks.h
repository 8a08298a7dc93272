/* JAPL functions as NURL closures. Such a closure captures a *ticket*, whose number leads to the
 * function and keeps it from the collector. */
#ifndef NURL_HOST_CALLBACKS_H
#define NURL_HOST_CALLBACKS_H

#include "bridge/values.h"

NURL_BUILTIN int64_t nurl_host_take_function(const char *what);
NURL_BUILTIN void nurl_host_give_function(int64_t ticket);
/* The drop of a ticket. It allocates nothing, so it may run during a collection. */
NURL_BUILTIN void nurl_host_forget_function(int64_t ticket);

/* Replaces a function and the `count` arguments above it with its result. */
NURL_BUILTIN void nurl_host_call(int64_t count);

#endif
