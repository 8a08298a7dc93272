/* A loan is a reference that is filed under the address of its allocation, so that raw memory can
 * keep alive what a variable owns. Each word of raw memory that is noted to hold such an address
 * has a share of the loan, until it is overwritten or its block is freed. */
#ifndef NURL_LOANS_H
#define NURL_LOANS_H

#include "nurl/core.h"

/* Replaces a borrowed owner with a reference to its loan. */
void nurl_lend(nurl_owner **place, const char *at);
/* Puts in `*place` a reference to the loan of `allocation`, or null. */
void nurl_find_loan(nurl_owner **place, const void *allocation);
/* The `size` bytes at `start`, which lie in `block`, have just been written. */
void nurl_note_store(const char *block, const char *start, int64_t size, const char *at);
/* Gives up every share that raw memory still has. */
void nurl_end_loans(void);

void nurl_free_with_loans(char *memory);
char *nurl_realloc_with_loans(char *memory, int64_t size, const char *at);
void nurl_memcpy_with_loans(char *to, const char *from, int64_t size, const char *at);
void nurl_poke_with_loans(char *words, int64_t index, int64_t word, const char *at);

#endif
