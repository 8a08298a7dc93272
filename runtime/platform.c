/* The code of each topic for each system. The files below are only compiled through this one. */
#include "platform.h"

#if defined(NIFC_WINDOWS)
#include "platform/windows/arguments.c"
#include "platform/windows/clock.c"
#include "platform/windows/descriptors.c"
#include "platform/windows/entropy.c"
#include "platform/windows/environment.c"
#include "platform/windows/files.c"
#include "platform/windows/interrupt.c"
#include "platform/windows/io.c"
#include "platform/windows/paths.c"
#include "platform/windows/process.c"
#include "platform/windows/stack.c"
#else
#include "platform/iso/arguments.c"
#include "platform/iso/files.c"
#endif

#if defined(NIFC_POSIX) || defined(NIFC_WASI)
#include "platform/posix/clock.c"
#include "platform/posix/descriptors.c"
#include "platform/posix/entropy.c"
#include "platform/posix/environment.c"
#include "platform/posix/io.c"
#include "platform/posix/paths.c"
#elif defined(NIFC_ISO)
#include "platform/iso/clock.c"
#include "platform/iso/entropy.c"
#include "platform/iso/environment.c"
#include "platform/iso/io.c"
#include "platform/iso/paths.c"
/* It uses the streams of iso/io.c. */
#include "platform/iso/descriptors.c"
#endif

/* WASI has no signals, processes or resource limits. */
#if defined(NIFC_POSIX)
#include "platform/posix/interrupt.c"
#include "platform/posix/process.c"
#include "platform/posix/stack.c"
#elif defined(NIFC_WASI) || defined(NIFC_ISO)
#include "platform/iso/interrupt.c"
#include "platform/iso/process.c"
#include "platform/iso/stack.c"
#endif

/* A file is named once, since a program's single C file has its text only at the first mention. */
#if defined(NIFC_POSIX)
#include "platform/posix/memory.c"
#else
#include "platform/iso/memory.c"
#endif
