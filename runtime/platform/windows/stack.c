#include "platform/stack.h"

#include "platform/windows/system.h"

NIFC_WINAPI(void) GetCurrentThreadStackLimits(uintptr_t *low, uintptr_t *high);

/* The lowest pages guard the stack, and are kept for reporting its overflow. */
enum { NIFC_STACK_GUARD = 32 * 1024 };

size_t nifc_stack_room(char **arguments) {
    uintptr_t low = 0, high = 0;
    (void)arguments;
    GetCurrentThreadStackLimits(&low, &high);
    size_t room = NIFC_FRAME_ADDRESS(high) - low;
    return room > NIFC_STACK_GUARD ? room - NIFC_STACK_GUARD : 0;
}
