/* What `main` does first. A library has none of it, and leaves the process to the C around it. */
#ifndef NURL_PROGRAM_H
#define NURL_PROGRAM_H

#include "nurl/core.h"

/* Moves to the runtime's own buffers each stream that the program does not share with C. */
NURL_API void nurl_open_streams(bool shares_stdin, bool shares_stdout);

#endif
