#include "japl/system.h"

#include "japl/call.h"
#include "japl/dict.h"
#include "japl/encoding.h"
#include "japl/list.h"
#include "japl/names.h"
#include "japl/text.h"
#include "nifc_input.h"
#include "nifc_output.h"
#include "platform/arguments.h"
#include "platform/clock.h"
#include "platform/environment.h"
#include "platform/files.h"
#include "platform/paths.h"

#include <errno.h>

enum { JP_READ_BYTES = 64 * 1024, JP_REPLACEMENT_CHARACTER = 0xFFFD };

static jp_value jp_decode_text(size_t start) {
    size_t size = jp_text.size - start;
    jp_text_drop(start);
    return jp_decode(size > 0 ? jp_text.bytes + start : "", size);
}

jp_value jp_read_line(jp_args args) {
    (void)args;
    size_t start = jp_text_begin();
    ptrdiff_t count;
    do {
        if (jp_text.size == jp_text.capacity) jp_text_grow(1);
        count = nifc_take_line(jp_text.bytes + jp_text.size, jp_text.capacity - jp_text.size);
        if (count < 0) {
            jp_text_drop(start);
            return jp_fail(JP_IO_ERROR, "cannot read standard input: %s", strerror(errno));
        }
        jp_text.size += (size_t)count;
    } while (count > 0 && jp_text.bytes[jp_text.size - 1] != '\n');
    if (jp_text.size == start) return jp_fail(JP_EOF_ERROR, "end of input");
    if (count > 0) jp_text.size--;
    if (jp_text.size > start && jp_text.bytes[jp_text.size - 1] == '\r') jp_text.size--;
    return jp_decode_text(start);
}

jp_value jp_clock(jp_args args) {
    (void)args;
    return jp_box_float((double)nifc_monotonic_ns() / 1e9);
}

static jp_value jp_fail_on_path(const char *action, jp_value path, int cause) {
    jp_fail_on_name(action, path.as.ref, cause);
    return jp_nil();
}

jp_value jp_fs_read(jp_args args) {
    if (!jp_need(args.at[0], JP_STRING, "fs.read()")) return jp_nil();
    const char *path = jp_c_path(args.at[0].as.ref);
    if (!path) return jp_nil();
    jp_prepare_to_wait_for(path);
    FILE *file = nifc_open_file(path, "rb");
    if (!file) return jp_fail_on_path("read", args.at[0], errno);
    size_t start = jp_text_begin(), count;
    do {
        if (jp_text.capacity - jp_text.size < JP_READ_BYTES) jp_text_grow(JP_READ_BYTES);
        jp_text.size += count = fread(jp_text.bytes + jp_text.size, 1, JP_READ_BYTES, file);
    } while (count == JP_READ_BYTES);
    bool failed = ferror(file) != 0;
    int cause = errno;
    fclose(file);
    if (!failed) return jp_decode_text(start);
    jp_text_drop(start);
    return jp_fail_on_path("read", args.at[0], cause);
}

jp_value jp_fs_write(jp_args args) {
    if (!jp_need(args.at[1], JP_STRING, "fs.write()") || !jp_need_encodable(args.at[1].as.ref))
        return jp_nil();
    if (!jp_need(args.at[0], JP_STRING, "fs.write()")) return jp_nil();
    const char *path = jp_c_path(args.at[0].as.ref);
    if (!path) return jp_nil();
    /* The path may lead to standard output. */
    nifc_flush();
    FILE *file = nifc_open_file(path, "wb");
    if (!file) return jp_fail_on_path("write", args.at[0], errno);
    const jp_string *text = jp_as_string(args.at[1].as.ref);
    bool written = fwrite(text->bytes, 1, text->size, file) == text->size;
    return fclose(file) == 0 && written ? jp_nil() : jp_fail_on_path("write", args.at[0], errno);
}

jp_value jp_fs_exists(jp_args args) {
    if (!jp_need(args.at[0], JP_STRING, "fs.exists()")) return jp_nil();
    const char *path = jp_c_path(args.at[0].as.ref);
    nifc_file_status status;
    /* No file has a name that is not a path. */
    return jp_box_boolean(!jp_catch() && nifc_get_status(path, &status));
}

jp_value jp_os_exit(jp_args args) {
    if (args.count == 0) jp_exit(0);
    if (jp_need(args.at[0], JP_INTEGER, "os.exit()")) jp_exit((int)(args.at[0].as.integer & 0xFF));
    return jp_nil();
}

static jp_ref jp_decode_lossily(const char *bytes, size_t size) {
    size_t start = jp_text_begin();
    for (size_t valid; (valid = jp_valid_utf8(bytes, size)) < size;
         bytes += valid + 1, size -= valid + 1) {
        jp_text_bytes(bytes, valid);
        jp_text_character(JP_REPLACEMENT_CHARACTER);
    }
    jp_text_bytes(bytes, size);
    return jp_text_end(start);
}

jp_ref jp_os_args(void) {
    jp_ref list = jp_list_new(JP_AS_REF, 0);
    for (char **argument = nifc_arguments(jp_argv); *argument; argument++)
        jp_list_push(list, jp_box_ref(jp_decode_lossily(*argument, strlen(*argument))));
    return list;
}

jp_ref jp_os_env(void) {
    jp_ref dict = jp_dict_new(JP_DICT);
    for (char **entry = nifc_environment(); entry && *entry; entry++) {
        const char *equals = strchr(*entry, '=');
        if (!equals) continue;
        jp_ref name = jp_decode_lossily(*entry, (size_t)(equals - *entry));
        jp_ref value = jp_decode_lossily(equals + 1, strlen(equals + 1));
        jp_dict_set_value(dict, jp_dict_claim_string(dict, name), jp_box_ref(value));
    }
    return dict;
}
