/* A loan is a reference that is filed under the address of its allocation, so that raw memory can
 * keep alive what a variable owns. Each word of raw memory that is noted to hold such an address
 * has a share of the loan, until it is overwritten or its block is freed. */
#ifndef NURL_LOANS_H
#define NURL_LOANS_H

#include "nurl/core.h"

/* Replaces a borrowed owner with a reference to its loan. */
NURL_API NURL_STOPS void nurl_lend(nurl_owner **place, const char *at);
/* Puts in `*place` a reference to the loan of `allocation`, or null. */
NURL_API void nurl_find_loan(nurl_owner **place, const void *allocation);
/* The `size` bytes at `start`, which lie in `block`, have just been written. */
NURL_BUILTIN NURL_STOPS NURL_REENTERS void nurl_note_store(NURL_RAW const char *block,
                                                           NURL_RAW const char *start, int64_t size,
                                                           const char *at);
/* Gives up every share that raw memory still has. */
NURL_BUILTIN NURL_REENTERS void nurl_end_loans(void);

NURL_BUILTIN NURL_REENTERS void nurl_free_with_loans(NURL_FREED char *memory);
NURL_BUILTIN NURL_STOPS NURL_REENTERS NURL_RAW char *
nurl_realloc_with_loans(NURL_FREED char *memory, int64_t size, const char *at);
NURL_BUILTIN NURL_STOPS NURL_REENTERS void nurl_memcpy_with_loans(NURL_WRITTEN char *to,
                                                                  NURL_RAW const char *from,
                                                                  int64_t size, const char *at);
NURL_BUILTIN NURL_STOPS NURL_REENTERS void nurl_poke_with_loans(NURL_WRITTEN char *words,
                                                                int64_t index,
                                                                NURL_STORED int64_t word,
                                                                const char *at);

#endif
