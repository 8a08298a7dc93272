/* Standard output and error, for both languages. Output has a buffer of its own, because a signal
 * handler cannot flush C's. A write that fails ends the program, with a message and exit code 1. */
#ifndef NIFC_OUTPUT_H
#define NIFC_OUTPUT_H

#include "nifc.h"

/* Takes the standard streams over. From now on an interrupt writes what the buffer holds. */
void nifc_open_output(void);
/* Flushes, and gives the exit code: `status`, or 1 in place of 0 if output was lost. */
int nifc_close_output(int status);
/* Closing calls this, if it is set. `atexit` does not link under pcc. */
extern void (*nifc_on_close)(void);
/* Closing and an interrupt call this, if it is set. */
extern void (*volatile nifc_on_end)(void);
/* Closing and an interrupt call this, if it is set, to write what other buffers hold. */
extern void (*volatile nifc_rescue_files)(void);

/* Output goes to a terminal in lines, and elsewhere in blocks. */
void nifc_print(const char *bytes, size_t size);
void nifc_print_byte(char byte);
void nifc_flush(void);
/* Whether the buffer holds anything. */
bool nifc_has_output(void);
/* From now on, what C's `stdout` holds is taken to be older than the buffer, and written first. */
void nifc_follow_stdio(void);
/* Writes to standard error, after all that was printed. */
void nifc_print_error(const char *bytes, size_t size);
/* The same for saying why the program ends, which no failed write must prevent. */
void nifc_report(const char *bytes, size_t size);

#endif
