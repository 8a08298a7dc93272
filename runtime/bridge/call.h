/* NURL's side of a call from JAPL, its host. The adapters that the compiler writes for an imported
 * file use the built-ins of this folder, which no program can name.
 *
 * They never hold a JAPL value. Values stay on JAPL's value stack, where the collector sees them,
 * and a `slot` is an index into that. A built-in that fails raises a JAPL exception, and the
 * adapter then returns. */
#ifndef NURL_HOST_CALL_H
#define NURL_HOST_CALL_H

#include "nurl/panic.h"
#include "nurl/program.h"

#include "japl/guest.h"
#include "nifc_output.h"

/* Starts NURL's runtime, unless an earlier import has. */
NURL_BUILTIN void nurl_host_start(void);

/* Whether an exception is on its way to JAPL. */
NURL_INLINE_BUILTIN bool nurl_host_failed(void) {
    return jp_failed();
}

/* The slot of the first of the top `count` values. */
NURL_INLINE_BUILTIN int64_t nurl_host_slot(int64_t count) {
    return (jp_stack_top - jp_stack) - count;
}

/* Pushes the value in a slot. */
NURL_INLINE_BUILTIN void nurl_host_fetch(int64_t slot) {
    jp_push(jp_stack[slot]);
}

NURL_INLINE_BUILTIN void nurl_host_pop(void) {
    jp_stack_top--;
}

/* Ends a call: pops everything from `first` on, but for a result, which is the top value. */
NURL_INLINE_BUILTIN void nurl_host_leave(int64_t first, bool has_result) {
    bool keeps_top = has_result && !jp_failed();
    if (keeps_top) jp_stack[first] = jp_stack_top[-1];
    jp_stack_top = jp_stack + first + keeps_top;
}

/* Precedes NURL code that may call C, which must not print ahead of what JAPL has printed. */
NURL_INLINE_BUILTIN void nurl_host_note_output(void) {
    if (nifc_has_output()) nurl_streams.has_printed = true;
}

/* In edition 2 an exception unwinds as a panic does. This ends that, where JAPL takes over. */
NURL_INLINE_BUILTIN void nurl_host_end_unwinding(void) {
    nurl_panic_status.is_unwinding = false;
}

/* Puts a pending exception aside, so that cleanup runs to its end, and gives its slot. */
NURL_BUILTIN int64_t nurl_host_pause(void);
/* Raises that exception again, or makes it the context of one that the cleanup has raised. */
NURL_BUILTIN void nurl_host_resume(int64_t slot);

/* Pops a value, and raises a NativeError that holds it. */
NURL_BUILTIN void nurl_host_raise(void);

#endif
