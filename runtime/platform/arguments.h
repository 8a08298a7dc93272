/* The command line. */
#ifndef NIFC_PLATFORM_ARGUMENTS_H
#define NIFC_PLATFORM_ARGUMENTS_H

#include "platform.h"

/* Given the arguments of `main`, the same in UTF-8, ending in a null pointer. They are never freed.
 */
char **nifc_arguments(char **given);

#endif
