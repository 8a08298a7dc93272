/* Bytes that cannot be foreseen. */
#ifndef NIFC_PLATFORM_ENTROPY_H
#define NIFC_PLATFORM_ENTROPY_H

#include "platform.h"

/* Fills up to 256 bytes from the system's generator. */
bool nifc_get_entropy(void *bytes, size_t size);

#endif
