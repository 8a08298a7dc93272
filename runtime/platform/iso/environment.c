#include "platform/environment.h"

#include "platform/iso/system.h"

#include <stdlib.h>

/* C99 can ask for a variable, but can neither list nor change them. */
char **nifc_environment(void) {
    static char *none;
    return &none;
}

const char *nifc_get_variable(const char *name) {
    return getenv(name);
}

bool nifc_set_variable(const char *name, const char *value) {
    (void)name;
    (void)value;
    return nifc_fail_as_unsupported();
}

bool nifc_unset_variable(const char *name) {
    (void)name;
    return nifc_fail_as_unsupported();
}
