/* The code of each topic for each system. The files below are only compiled through this one, and
 * a program's single C file has just the topics that it uses. */
#include "platform.h"

#if defined(NIFC_WINDOWS)
#include "platform/windows/arguments.c"
#include "platform/windows/clock.c"
#include "platform/windows/environment.c"
#include "platform/windows/files.c"
#include "platform/windows/interrupt.c"
#include "platform/windows/io.c"
#include "platform/windows/paths.c"
#include "platform/windows/stack.c"
#else
#include "platform/iso/arguments.c"
#include "platform/iso/files.c"
#endif

#if defined(NIFC_POSIX) || defined(NIFC_WASI)
#include "platform/posix/clock.c"
#include "platform/posix/environment.c"
#include "platform/posix/io.c"
#include "platform/posix/paths.c"
#elif defined(NIFC_ISO)
#include "platform/iso/io.c"
#endif

/* WASI has neither signals nor resource limits. */
#if defined(NIFC_POSIX)
#include "platform/posix/interrupt.c"
#include "platform/posix/stack.c"
#elif defined(NIFC_WASI) || defined(NIFC_ISO)
#include "platform/iso/interrupt.c"
#include "platform/iso/stack.c"
#endif
