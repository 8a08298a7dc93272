/* Names that the system keeps as bytes: paths, a child's arguments, and variables. As in Python, a
 * byte that is not UTF-8 stands in a string as the code point U+DC00 plus its value, so every name
 * that is read leads back to its file. */
#ifndef JP_NAMES_H
#define JP_NAMES_H

#include "japl/value.h"

jp_ref jp_name_from_c(const char *name);
/* Adds a name and a null byte to `jp_text`. Gives false after raising. */
bool jp_text_name(jp_ref name);
/* A name as C wants it, valid until more text is built, or NULL after raising. */
const char *jp_c_name(jp_ref name);
bool jp_c_names(jp_ref first, jp_ref second, const char **c_first, const char **c_second);

/* Open files set this. It writes what their buffers hold, so that the program, and a child of it,
 * find all that it has written. */
extern void (*jp_flush_files)(void);
/* `jp_c_name` for a path that is about to be used, which calls that first. */
const char *jp_c_path(jp_ref path);
/* Flushes standard output if the path is a pipe or a device, which may keep the program waiting.
 * Gives whether it is. */
bool jp_prepare_to_wait_for(const char *path);

/* IOError's `kind` for an errno. */
const char *jp_io_kind(int cause);
/* Raises "cannot ACTION 'NAME': CAUSE" as an IOError. */
NIFC_COLD void jp_fail_on_name(const char *action, jp_ref name, int cause);

#endif
