/* Environment variables. What a function gives is valid until the next call of any. */
#ifndef NIFC_PLATFORM_ENVIRONMENT_H
#define NIFC_PLATFORM_ENVIRONMENT_H

#include "platform.h"

/* The `NAME=value` strings, ending in a null pointer. */
char **nifc_environment(void);
/* Null if it is not set. */
const char *nifc_get_variable(const char *name);
bool nifc_set_variable(const char *name, const char *value);
bool nifc_unset_variable(const char *name);

#endif
