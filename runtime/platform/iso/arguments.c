#include "platform/arguments.h"

char **nifc_arguments(char **given) {
    return given;
}
