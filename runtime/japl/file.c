#include "japl/file.h"

#include "japl/collector.h"
#include "japl/encoding.h"
#include "japl/handle.h"
#include "japl/names.h"
#include "japl/show.h"
#include "japl/text.h"
#include "nifc_input.h"
#include "nifc_output.h"
#include "platform/descriptors.h"
#include "platform/interrupt.h"

#include <errno.h>
#include <stdlib.h>

/* How many files are opened between two searches for dropped ones, if descriptors are plenty. */
enum { JP_FILES_BETWEEN_SEARCHES = 64 };

static struct {
    /* How many files are open, and how many the last major collection left open. */
    size_t open_count, kept_count;
    /* It only changes while interrupts are held. */
    jp_file *writers;
} jp_files;

void jp_fail_on_file(const char *action, const jp_file *file, int cause) {
    jp_fail_io(jp_io_kind(cause), "cannot %s %s: %s", action, file->name, strerror(cause));
}

/* Losing nothing that was written. */

/* Writes what the buffer holds. Gives false if the file has lost anything, now or before. */
static bool jp_drain_file(jp_file *file) {
    if (file->unwritten > 0) {
        nifc_hold_interrupts();
        if (!nifc_write(file->descriptor, file->buffer, (size_t)file->unwritten))
            file->loss = errno != 0 ? errno : EIO;
        file->unwritten = 0;
        nifc_release_interrupts();
    }
    return file->loss == 0;
}

static bool jp_raise_loss(jp_file *file) {
    file->is_loss_raised = true;
    jp_fail_on_file("write", file, file->loss);
    return false;
}

static bool jp_drain_or_raise(jp_file *file) {
    return jp_drain_file(file) || jp_raise_loss(file);
}

/* A failure stays with its file, which raises it when it is next used. */
static void jp_drain_all_files(void) {
    for (jp_file *file = jp_files.writers; file; file = file->next)
        jp_drain_file(file);
}

/* For an interrupt or a fatal error, which close no files. */
static void jp_rescue_files(void) {
    for (jp_file *file = jp_files.writers; file; file = file->next) {
        size_t size = (size_t)file->unwritten;
        file->unwritten = 0;
        nifc_write(file->descriptor, file->buffer, size);
    }
}

static void jp_add_writer(jp_file *file) {
    nifc_rescue_files = jp_rescue_files;
    jp_flush_files = jp_drain_all_files;
    nifc_hold_interrupts();
    file->next = jp_files.writers;
    if (file->next) file->next->previous = file;
    jp_files.writers = file;
    nifc_release_interrupts();
}

static void jp_remove_writer(const jp_file *file) {
    nifc_hold_interrupts();
    if (file->next) file->next->previous = file->previous;
    if (file->previous)
        file->previous->next = file->next;
    else
        jp_files.writers = file->next;
    nifc_release_interrupts();
}

/* Closing. */

static void jp_shut_file(jp_file *file) {
    file->is_open = false;
    if (file->is_standard) return;
    jp_drain_file(file);
    if (file->can_write) jp_remove_writer(file);
    if (!nifc_close_descriptor(file->descriptor) && file->can_write && !file->loss)
        file->loss = errno;
    free(file->buffer);
    file->buffer = NULL;
    jp_files.open_count--;
}

/* For a file that was dropped, or is still there at exit. Nobody can catch an exception then. */
static bool jp_finish_file(void *data) {
    jp_file *file = data;
    if (file->is_open) jp_shut_file(file);
    bool is_silent_loss = file->loss != 0 && !file->is_loss_raised;
    if (is_silent_loss) {
        const char *words[] = {"error: cannot write ", file->name, ": ", strerror(file->loss),
                               "\n"};
        for (size_t i = 0; i < sizeof words / sizeof *words; i++)
            nifc_report(words[i], strlen(words[i]));
    }
    free(file->name);
    return !is_silent_loss;
}

static const jp_handle_type jp_file_type = {"file", jp_finish_file};

void jp_file_close(jp_ref handle) {
    jp_file *file = jp_handle_data(handle);
    if (!file->is_open) return;
    if (file->is_standard) nifc_flush();
    jp_shut_file(file);
    if (file->loss != 0) jp_raise_loss(file);
}

/* Opening. */

static void *jp_allocate_for_file(size_t bytes) {
    void *memory = malloc(bytes);
    if (!memory) jp_out_of_memory();
    return memory;
}

/* Its name is the text from `name_start` on. */
static jp_ref jp_file_new(int descriptor, size_t name_start) {
    jp_ref handle = jp_handle_new(&jp_file_type, sizeof(jp_file));
    jp_file *file = jp_handle_data(handle);
    jp_text_byte('\0');
    size_t size = jp_text.size - name_start;
    file->name = memcpy(jp_allocate_for_file(size), jp_text.bytes + name_start, size);
    jp_text_drop(name_start);
    file->descriptor = descriptor;
    file->is_open = true;
    return handle;
}

jp_ref jp_file_standard(int64_t descriptor) {
    static const char *const names[] = {"standard input", "standard output", "standard error"};
    size_t start = jp_text_begin();
    jp_text_c(names[descriptor]);
    jp_ref handle = jp_file_new((int)descriptor, start);
    jp_file *file = jp_handle_data(handle);
    file->is_standard = true;
    file->can_read = descriptor == NIFC_STDIN;
    file->can_write = !file->can_read;
    return handle;
}

/* Gives whether that has freed a descriptor. */
static bool jp_close_all_dropped_files(void) {
    size_t before = jp_files.open_count;
    jp_collect_all();
    jp_files.kept_count = jp_files.open_count;
    return jp_files.open_count < before;
}

/* Dropped files may take a quarter of the free descriptors, since other calls need some too. The
 * allowance grows with the files that are in use, so a program that keeps many pays little. */
static void jp_limit_dropped_files(void) {
    static size_t most;
    if (most == 0) most = nifc_most_descriptors();
    if (jp_files.kept_count > jp_files.open_count) jp_files.kept_count = jp_files.open_count;
    size_t kept = jp_files.kept_count, allowance = kept + JP_FILES_BETWEEN_SEARCHES;
    size_t share = most > kept ? (most - kept) / 4 : 0;
    if (allowance > share) allowance = share;
    if (jp_files.open_count <= kept + allowance) return;
    /* Most of them are young, and a minor collection finds those. */
    jp_collect(NULL);
    if (jp_files.open_count > kept + allowance / 2) jp_close_all_dropped_files();
}

/* Gives -1 after raising. */
static int jp_open_path(jp_ref path, char action, bool is_update, bool *may_wait) {
    int cause;
    jp_limit_dropped_files();
    do {
        const char *name = jp_c_path(path);
        if (!name) return -1;
        *may_wait = jp_prepare_to_wait_for(name);
        int descriptor = nifc_open_descriptor(name, action, is_update);
        if (descriptor != -1) return descriptor;
        cause = errno;
    } while ((cause == EMFILE || cause == ENFILE) && jp_close_all_dropped_files());
    jp_fail_on_name("open", path, cause);
    return -1;
}

jp_ref jp_file_open(jp_ref path, jp_ref action, bool is_update, bool replaces_faults) {
    char letter = *jp_as_string(action)->bytes;
    bool may_wait = false;
    int descriptor = jp_open_path(path, letter, is_update, &may_wait);
    if (descriptor == -1) return NULL;
    if (letter == 'a') nifc_seek(descriptor, 0, NIFC_FROM_END);

    size_t start = jp_text_begin();
    jp_text_plainly(jp_box_ref(path), true);
    jp_ref handle = jp_file_new(descriptor, start);
    jp_file *file = jp_handle_data(handle);
    file->can_read = is_update || letter == 'r';
    file->can_write = is_update || letter != 'r';
    file->may_wait = may_wait;
    file->goes_by_line = may_wait && nifc_is_terminal(descriptor);
    file->replaces_faults = replaces_faults;
    file->buffer = jp_allocate_for_file(JP_FILE_BUFFER_BYTES);
    jp_files.open_count++;
    if (file->can_write) jp_add_writer(file);
    return handle;
}

/* Using. */

/* The file of a handle, or NULL after raising. */
NIFC_INLINE jp_file *jp_open_file_of(jp_ref handle) {
    jp_file *file = jp_handle_data(handle);
    if (NIFC_LIKELY(file->is_open)) return file;
    jp_fail(JP_VALUE_ERROR, "%s is closed", file->name);
    return NULL;
}

jp_file *jp_file_to_read(jp_ref handle) {
    jp_file *file = jp_open_file_of(handle);
    if (!file) return NULL;
    if (!file->can_read) {
        jp_fail(JP_IO_ERROR, "%s is not open for reading", file->name);
        return NULL;
    }
    return file->unwritten == 0 || jp_drain_or_raise(file) ? file : NULL;
}

size_t jp_file_ahead(const jp_file *file) {
    return file->is_standard && file->can_read ? nifc_input_ahead() : file->end - file->start;
}

/* Moves from where the program is, which is behind the system by what was read ahead. */
static int64_t jp_move_in_file(jp_file *file, int64_t offset, nifc_origin origin) {
    int64_t ahead = (int64_t)jp_file_ahead(file);
    if (origin == NIFC_FROM_HERE && offset >= INT64_MIN + ahead) offset -= ahead;
    int64_t position = nifc_seek(file->descriptor, offset, origin);
    if (position < 0) return -1;
    if (file->is_standard && file->can_read) nifc_forget_input();
    file->start = file->end = file->step = 0;
    file->lines = 0;
    file->decoded = position == 0 ? 0 : INT64_MIN;
    return position;
}

NIFC_INLINE void jp_buffer_bytes(jp_file *file, const char *bytes, size_t size) {
    /* The compiler cannot move a call of an unknown function past the store of the count. */
    static void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    int used = file->unwritten;
    copy(file->buffer + used, bytes, size);
    file->unwritten = used + (int)size;
}

static void jp_write_to_file(jp_file *file, const char *bytes, size_t size) {
    bool is_full = size > (size_t)(JP_FILE_BUFFER_BYTES - file->unwritten);
    if ((is_full || file->loss != 0) && !jp_drain_or_raise(file)) return;
    /* What a pipe or a terminal has given cannot go back, so it stays in the buffer. */
    bool is_taken = file->end > 0 && jp_move_in_file(file, 0, NIFC_FROM_HERE) < 0;
    if (is_taken || size >= JP_FILE_BUFFER_BYTES) {
        if (!nifc_write(file->descriptor, bytes, size)) jp_fail_on_file("write", file, errno);
        return;
    }
    jp_buffer_bytes(file, bytes, size);
    if (file->goes_by_line && memchr(bytes, '\n', size)) jp_drain_or_raise(file);
}

static jp_natural jp_file_write(jp_ref handle, jp_ref data) {
    const jp_string *text = jp_as_string(data);
    jp_file *file = jp_open_file_of(handle);
    if (!file) return 0;
    if (!file->can_write)
        jp_fail(JP_IO_ERROR, "%s is not open for writing", file->name);
    else if (text->size == 0)
        return 0;
    else if (!file->is_standard)
        jp_write_to_file(file, text->bytes, text->size);
    else if (file->descriptor == NIFC_STDOUT)
        nifc_print(text->bytes, text->size);
    else
        nifc_print_error(text->bytes, text->size);
    return data->kind == JP_STRING ? text->length : text->size;
}

jp_natural jp_file_write_text(jp_ref file, jp_ref text) {
    return jp_need_encodable(text) ? jp_file_write(file, text) : 0;
}

jp_natural jp_file_write_bytes(jp_ref file, jp_ref data) {
    return jp_file_write(file, data);
}

/* The file of a handle with nothing left to write, or NULL after raising. */
static jp_file *jp_flushed_file_of(jp_ref handle) {
    jp_file *file = jp_open_file_of(handle);
    if (file && file->is_standard && file->can_write) nifc_flush();
    return file && jp_drain_or_raise(file) ? file : NULL;
}

void jp_file_flush(jp_ref file) {
    jp_flushed_file_of(file);
}

jp_natural jp_file_seek(jp_ref handle, int64_t offset, int64_t whence) {
    jp_file *file = jp_flushed_file_of(handle);
    if (!file) return 0;
    if (whence < NIFC_FROM_START || whence > NIFC_FROM_END) {
        jp_fail(JP_VALUE_ERROR, "whence must be 0, 1 or 2, not %v", jp_box_integer(whence));
        return 0;
    }
    int64_t position = jp_move_in_file(file, offset, (nifc_origin)whence);
    if (position < 0) jp_fail_on_file("seek in", file, errno);
    return position;
}

jp_natural jp_file_tell(jp_ref handle) {
    const jp_file *file = jp_flushed_file_of(handle);
    if (!file) return 0;
    int64_t position = nifc_seek(file->descriptor, 0, NIFC_FROM_HERE);
    if (position < 0) jp_fail_on_file("tell the position in", file, errno);
    /* A device such as /dev/zero stays at 0 however much is read. */
    int64_t ahead = (int64_t)jp_file_ahead(file);
    return position > ahead ? position - ahead : 0;
}

bool jp_file_is_terminal(jp_ref handle) {
    const jp_file *file = jp_open_file_of(handle);
    return file && nifc_is_terminal(file->descriptor);
}

jp_ref jp_file_name(jp_ref file) {
    return jp_string_from_c(((const jp_file *)jp_handle_data(file))->name);
}
