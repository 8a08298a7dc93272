/* JAPL functions as NURL closures. Such a closure captures a *ticket*: a string in NURL's eyes,
 * whose owner keeps the function from the collector for as long as the closure lives. */
#ifndef NURL_HOST_CALLBACKS_H
#define NURL_HOST_CALLBACKS_H

#include "bridge/values.h"

NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_host_take_function(nurl_owner **owner,
                                                                 const char *what, const char *at);
NURL_BUILTIN void nurl_host_give_function(const char *ticket);

/* Replaces a function and the `count` arguments above it with its result. */
NURL_BUILTIN void nurl_host_call(int64_t count);

#endif
