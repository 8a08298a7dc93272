/* String literals that the program may write to, and whose address may be kept anywhere. */
#ifndef NURL_LITERALS_H
#define NURL_LITERALS_H

#include "nurl/core.h"

/* A copy of the `size` bytes of `literal` that is never freed. `*latest` is the copy that was last
 * given for it, which serves again until it has been changed. */
NURL_API NURL_STOPS char *nurl_writable_literal(char **latest, const char *literal, size_t size,
                                                const char *at);

#endif
