/* The command line, for a program that reads it. */
#ifndef NURL_ARGUMENTS_H
#define NURL_ARGUMENTS_H

#include "platform/arguments.h"

#include "nurl/core.h"

NURL_INLINE void nurl_take_arguments(char **given) {
    char **arguments = nifc_arguments(given);
    int count = 0;
    while (arguments[count])
        count++;
    nurl_start(count, arguments);
}

#endif
