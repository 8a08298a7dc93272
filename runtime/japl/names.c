#include "japl/names.h"

#include "japl/error.h"
#include "japl/primitive.h"
#include "japl/text.h"
#include "nifc_output.h"
#include "platform/paths.h"

#include <errno.h>

enum { JP_FIRST_SURROGATE = 0xD800, JP_LAST_SURROGATE = 0xDFFF, JP_ESCAPED_BYTES = 0xDC00 };

void (*jp_flush_files)(void);

jp_ref jp_name_from_c(const char *name) {
    size_t start = jp_text_begin(), size = strlen(name);
    for (size_t valid; (valid = jp_valid_utf8(name, size)) < size;
         name += valid + 1, size -= valid + 1) {
        jp_text_bytes(name, valid);
        jp_text_character((uint32_t)JP_ESCAPED_BYTES + (unsigned char)name[valid]);
    }
    jp_text_bytes(name, size);
    return jp_text_end(start);
}

bool jp_text_name(jp_ref name) {
    const char *at = jp_as_string(name)->bytes, *end = at + jp_as_string(name)->size;
    while (at != end) {
        uint32_t code = jp_read_character(&at);
        if (code >= JP_ESCAPED_BYTES + 0x80 && code <= JP_ESCAPED_BYTES + 0xFF) {
            jp_text_byte((char)(code & 0xFF));
        } else if (code == 0 || (code >= JP_FIRST_SURROGATE && code <= JP_LAST_SURROGATE)) {
            jp_fail(JP_VALUE_ERROR, "%r cannot be given to the system: it holds a %s",
                    jp_box_ref(name), code == 0 ? "null character" : "lone surrogate");
            return false;
        } else {
            jp_text_character(code);
        }
    }
    jp_text_byte('\0');
    return true;
}

const char *jp_c_name(jp_ref name) {
    size_t start = jp_text_begin();
    bool is_valid = jp_text_name(name);
    jp_text_drop(start);
    return is_valid ? jp_text.bytes + start : NULL;
}

bool jp_c_names(jp_ref first, jp_ref second, const char **c_first, const char **c_second) {
    size_t start = jp_text_begin();
    bool are_valid = jp_text_name(first) && jp_text_name(second);
    jp_text_drop(start);
    if (!are_valid) return false;
    *c_first = jp_text.bytes + start;
    *c_second = *c_first + strlen(*c_first) + 1;
    return true;
}

const char *jp_c_path(jp_ref path) {
    if (jp_flush_files) jp_flush_files();
    return jp_c_name(path);
}

bool jp_prepare_to_wait_for(const char *path) {
    nifc_file_status status;
    bool is_special = nifc_get_status(path, &status) && status.kind == NIFC_SPECIAL_FILE;
    if (is_special) nifc_flush();
    return is_special;
}

const char *jp_io_kind(int cause) {
    if (cause == ENOENT) return "notFound";
    if (cause == EEXIST) return "exists";
#if defined(ENOTCAPABLE)
    /* A sandbox, such as WASI's, does not hold the path. */
    if (cause == ENOTCAPABLE) return "denied";
#endif
    return cause == EACCES || cause == EPERM ? "denied" : "other";
}

void jp_fail_on_name(const char *action, jp_ref name, int cause) {
    jp_fail_io(jp_io_kind(cause), "cannot %s %r: %s", action, jp_box_ref(name), strerror(cause));
}
