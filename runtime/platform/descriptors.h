/* Opening files as descriptors, which `platform/io.h` reads and writes. */
#ifndef NIFC_PLATFORM_DESCRIPTORS_H
#define NIFC_PLATFORM_DESCRIPTORS_H

#include "platform/io.h"

typedef enum nifc_origin { NIFC_FROM_START, NIFC_FROM_HERE, NIFC_FROM_END } nifc_origin;

/* `mode` is one of C's `r`, `w` and `a`, or `x` for a file that must be new. `is_update` is C's
 * `+`. A directory is refused, and no child process inherits the descriptor. */
int nifc_open_descriptor(const char *path, char mode, bool is_update);
/* The descriptor is gone even if this fails, which means that data was lost. */
bool nifc_close_descriptor(int descriptor);
/* Gives the new position. It fails for a pipe. */
int64_t nifc_seek(int descriptor, int64_t offset, nifc_origin origin);
/* How many the process may have open, or a guess where the system does not say. */
size_t nifc_most_descriptors(void);

#endif
