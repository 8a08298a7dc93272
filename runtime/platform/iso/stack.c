#include "platform/stack.h"

/* The system cannot be asked. This is the usual size, and what nifc links WebAssembly with. */
size_t nifc_stack_room(char **arguments) {
    (void)arguments;
    return (size_t)8 * 1024 * 1024;
}
