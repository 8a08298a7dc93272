#include "platform/environment.h"

#include <stdlib.h>

char **nifc_environment(void) {
    extern char **environ;
    return environ;
}

const char *nifc_get_variable(const char *name) {
    return getenv(name);
}

bool nifc_set_variable(const char *name, const char *value) {
    return setenv(name, value, 1) == 0;
}

bool nifc_unset_variable(const char *name) {
    return unsetenv(name) == 0;
}
