/* Reading and writing file descriptors, with no buffer. */
#ifndef NIFC_PLATFORM_IO_H
#define NIFC_PLATFORM_IO_H

#include "platform.h"

enum { NIFC_STDIN, NIFC_STDOUT, NIFC_STDERR };

/* Makes the three binary, and sees to it that no file takes the place of one that is closed. */
void nifc_prepare_standard_streams(void);
bool nifc_is_terminal(int descriptor);

/* Waits for at least one byte, and gives how many it has read, or 0 at the end. `size` is at least
 * 4, the longest character. */
ptrdiff_t nifc_read(int descriptor, char *bytes, size_t size);
/* Waits until all is written. It is async-signal-safe. */
bool nifc_write(int descriptor, const char *bytes, size_t size);
/* Steps back over bytes that were read, which only a file can do. */
bool nifc_unread(int descriptor, size_t size);

#endif
