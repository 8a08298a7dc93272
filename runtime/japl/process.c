#include "japl/process.h"

#include "japl/handle.h"
#include "japl/list.h"
#include "japl/names.h"
#include "japl/text.h"
#include "nifc_output.h"
#include "platform/process.h"

#include <errno.h>

static bool jp_free_captures(void *data) {
    nifc_process *process = data;
    free(process->output.bytes);
    free(process->errors.bytes);
    return true;
}

/* The arguments as C wants them, or NULL after raising. The caller frees the array, and the
 * strings are valid until more text is built. */
static char **jp_c_arguments(jp_ref arguments) {
    size_t count = (size_t)jp_list_length(arguments), start = jp_text_begin();
    for (size_t i = 0; i < count && !jp_failed(); i++) {
        jp_value argument = jp_list_get(arguments, (int64_t)i);
        if (jp_need(argument, JP_STRING, "each argument of a program"))
            jp_text_name(argument.as.ref);
    }
    jp_text_drop(start);
    if (jp_failed()) return NULL;
    char **words = calloc(count + 1, sizeof *words);
    if (!words) jp_out_of_memory();
    for (size_t i = 0; i < count; i++)
        words[i] = i == 0 ? jp_text.bytes + start : words[i - 1] + strlen(words[i - 1]) + 1;
    return words;
}

jp_ref jp_process_run(jp_ref arguments, jp_ref input, bool shares_output) {
    static const jp_handle_type type = {"process", jp_free_captures};
    jp_ref handle = jp_handle_new(&type, sizeof(nifc_process));
    nifc_process *process = jp_handle_data(handle);
    process->shares_output = shares_output;
    if (input) {
        process->input_size = jp_as_string(input)->size;
        process->input = process->input_size > 0 ? jp_as_string(input)->bytes : "";
    }
    nifc_flush();
    if (jp_flush_files) jp_flush_files();
    char **words = jp_c_arguments(arguments);
    if (words && !nifc_run_process(words, process)) {
        int cause = errno;
        jp_fail_on_name("run", jp_list_get(arguments, 0).as.ref, cause);
    }
    free(words);
    return handle;
}

int64_t jp_process_code(jp_ref process) {
    return ((const nifc_process *)jp_handle_data(process))->code;
}

static jp_ref jp_take_capture(nifc_capture *capture) {
    jp_ref bytes = jp_bytes_new(capture->bytes, capture->size);
    free(capture->bytes);
    memset(capture, 0, sizeof *capture);
    return bytes;
}

jp_ref jp_process_output(jp_ref process) {
    return jp_take_capture(&((nifc_process *)jp_handle_data(process))->output);
}

jp_ref jp_process_errors(jp_ref process) {
    return jp_take_capture(&((nifc_process *)jp_handle_data(process))->errors);
}
