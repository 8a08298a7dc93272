/* Open files: their buffers, writing, and how they end. japl/file_read.h reads them.
 *
 * A file has one buffer, which holds either bytes read ahead or bytes still to be written. The
 * standard streams use those of nifc_input.h and nifc_output.h instead. */
#ifndef JP_FILE_H
#define JP_FILE_H

#include "japl/primitive.h"

enum { JP_FILE_BUFFER_BYTES = 64 * 1024 };

typedef struct jp_file {
    int descriptor;
    bool is_standard, is_open, can_read, can_write;
    /* A pipe or a device, which may keep a reader waiting. */
    bool may_wait;
    bool goes_by_line;
    /* Whether bytes that are not UTF-8 read as U+FFFD. */
    bool replaces_faults;
    /* As a message shows it. */
    char *name;

    char *buffer;
    /* The part of the buffer that was read ahead, and how much the next read asks for. */
    size_t start, end, step;
    /* How many bytes have come from the system. */
    int64_t fetched;
    /* The bytes and the line breaks that were read as text, from which a fault gets its line. */
    int64_t decoded, lines;

    /* An interrupt can read it at any time, so it only counts bytes that are in place. */
    volatile int unwritten;
    /* Why bytes that a write had accepted were lost, or 0, and whether the program was told. */
    int loss;
    bool is_loss_raised;
    /* In the list of files that are open for writing. */
    struct jp_file *next, *previous;
} jp_file;

/* `action` is one of r, w, a and x. It may collect, to close files that the program has dropped. */
JP_PRIMITIVE JP_REENTERS jp_handle_ref jp_file_open(jp_string_ref path, jp_string_ref action,
                                                    bool is_update, bool replaces_faults);
JP_PRIMITIVE JP_ALLOCATES jp_handle_ref jp_file_standard(int64_t descriptor);
JP_PRIMITIVE JP_RAISES void jp_file_close(jp_handle_ref file);

JP_PRIMITIVE JP_RAISES jp_natural jp_file_write_text(jp_handle_ref file, jp_string_ref text);
JP_PRIMITIVE JP_RAISES jp_natural jp_file_write_bytes(jp_handle_ref file, jp_bytes_ref data);
JP_PRIMITIVE JP_RAISES void jp_file_flush(jp_handle_ref file);

JP_PRIMITIVE JP_RAISES jp_natural jp_file_seek(jp_handle_ref file, int64_t offset, int64_t whence);
JP_PRIMITIVE JP_RAISES jp_natural jp_file_tell(jp_handle_ref file);
JP_PRIMITIVE JP_RAISES bool jp_file_is_terminal(jp_handle_ref file);
JP_PRIMITIVE JP_ALLOCATES jp_string_ref jp_file_name(jp_handle_ref file);

/* The file of a handle, ready to be read, or NULL after raising. */
jp_file *jp_file_to_read(jp_ref handle);
/* How many bytes have been read ahead. */
size_t jp_file_ahead(const jp_file *file);
/* Raises "cannot ACTION NAME: CAUSE" as an IOError. */
NIFC_COLD void jp_fail_on_file(const char *action, const jp_file *file, int cause);

#endif
