/* The size of the C stack. */
#ifndef NIFC_PLATFORM_STACK_H
#define NIFC_PLATFORM_STACK_H

#include "platform.h"

/* The bytes of stack below the caller, which `main` has just called with its `arguments`. */
size_t nifc_stack_room(char **arguments);

#endif
