#include "platform/entropy.h"

#include "platform/iso/system.h"

bool nifc_get_entropy(void *bytes, size_t size) {
    (void)bytes;
    (void)size;
    return nifc_fail_as_unsupported();
}
