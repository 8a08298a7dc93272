#include "platform/files.h"

FILE *nifc_open_file(const char *path, const char *mode) {
    return fopen(path, mode);
}

bool nifc_remove_file(const char *path) {
    return remove(path) == 0;
}
