#include "platform/entropy.h"

#include "platform/windows/system.h"

/* The name under which advapi32.dll exports `RtlGenRandom`. */
NIFC_WINAPI(unsigned char) SystemFunction036(void *bytes, unsigned long size);

bool nifc_get_entropy(void *bytes, size_t size) {
    if (SystemFunction036(bytes, (unsigned long)size)) return true;
    errno = EIO;
    return false;
}
