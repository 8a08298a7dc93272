/* The entry to the platform layer, which has what C99 lacks or does differently on each system.
 * Each header in platform/ is one topic, and platform.c picks its code for the system.
 *
 * On every system text is UTF-8 and streams are binary. A failure is false, -1 or null, and sets
 * errno. The feature macros only work if this header comes before every system header. */
#ifndef NIFC_PLATFORM_H
#define NIFC_PLATFORM_H

/* A build may choose by defining one of these. What a system lacks fails with ENOSYS. */
#if defined(NIFC_WINDOWS) || defined(NIFC_WASI) || defined(NIFC_POSIX) || defined(NIFC_ISO)
#elif defined(_WIN32)
#define NIFC_WINDOWS 1
#elif defined(__wasi__)
#define NIFC_WASI 1
#elif defined(__unix__) || defined(__unix) || defined(__linux__) || defined(__APPLE__) ||          \
    defined(__HAIKU__) || defined(__QNX__) || defined(_AIX)
#define NIFC_POSIX 1
#else
#define NIFC_ISO 1
#endif

/* macOS and the BSDs show all that they have, and asking for a standard would hide the rest. */
#if !defined(_WIN32) && !defined(__APPLE__) && !defined(__FreeBSD__) && !defined(__NetBSD__) &&    \
    !defined(__OpenBSD__) && !defined(__DragonFly__)
#ifndef _XOPEN_SOURCE
#define _XOPEN_SOURCE 700
#endif
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif
#endif

#include "nifc.h"

#endif
