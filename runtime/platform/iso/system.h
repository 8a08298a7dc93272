/* What the files for a system with only C99 share. */
#ifndef NIFC_PLATFORM_ISO_SYSTEM_H
#define NIFC_PLATFORM_ISO_SYSTEM_H

#include "platform.h"

#include <errno.h>

/* Sets errno for something that the system cannot do, and gives false. */
NIFC_INLINE bool nifc_fail_as_unsupported(void) {
#if defined(ENOSYS)
    errno = ENOSYS;
#else
    errno = EDOM;
#endif
    return false;
}

#endif
