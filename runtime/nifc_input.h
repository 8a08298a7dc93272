/* Standard input, for both languages. It has a buffer of its own, because C's does not tell when a
 * read may wait. Only then is output flushed: a prompt shows, and a filter writes in blocks.
 *
 * Taking gives a number of bytes, 0 at the end of the input, or -1 with errno set. */
#ifndef NIFC_INPUT_H
#define NIFC_INPUT_H

#include "nifc.h"

ptrdiff_t nifc_take_byte(char *byte);
/* Takes what is at hand, up to `size` bytes. */
ptrdiff_t nifc_take_input(char *bytes, size_t size);
/* The same, but nothing after the first LF. */
ptrdiff_t nifc_take_line(char *bytes, size_t size);

/* Undoes a `nifc_take_byte` that has just given this byte. */
void nifc_give_back(char byte);

/* Taking in two steps, with no copy. The bytes are valid until the next call that may wait. */
ptrdiff_t nifc_peek_input(const char **bytes);
void nifc_skip_input(size_t size);

/* How many bytes have come from the system, and how many of them are still to be taken. */
int64_t nifc_input_fetched(void);
size_t nifc_input_ahead(void);
/* Empties the buffer, after a seek. */
void nifc_forget_input(void);

#endif
