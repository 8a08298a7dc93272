/* Edition 2's panics. Inside a `recover` a panic is a status, which generated code tests after each
 * call that can set it. Anywhere else it stops the program. */
#ifndef NURL_PANIC_H
#define NURL_PANIC_H

#include "nurl/core.h"

typedef struct {
    /* How many calls of `recover` are under way. */
    int64_t recoveries;
    /* The message of the first panic since the innermost of them began, or null. */
    char *message;
    /* Whether the running function is to drop what it owns and return. */
    bool is_unwinding;
} nurl_panic_state;

extern nurl_panic_state nurl_panic_status;

/* Prints `place` and the message, and exits with 101. */
NURL_BUILTIN NURL_EXITS NIFC_COLD void nurl_stop_with_panic(const char *message,
                                                            NURL_RAW const char *place);
/* The same, but inside a `recover` it starts to unwind. */
NURL_BUILTIN NIFC_COLD void nurl_raise(const char *message, NURL_RAW const char *place);

NURL_INLINE_BUILTIN NURL_PURE bool nurl_is_unwinding(void) {
    return NIFC_UNLIKELY(nurl_panic_status.is_unwinding);
}

/* A defer or a destructor runs between these two, as if no panic were under way. */

NURL_INLINE_BUILTIN bool nurl_suspend_panic(void) {
    bool was_unwinding = nurl_panic_status.is_unwinding;
    nurl_panic_status.is_unwinding = false;
    return was_unwinding;
}

NURL_INLINE_BUILTIN void nurl_resume_panic(bool was_unwinding) {
    if (was_unwinding) nurl_panic_status.is_unwinding = true;
}

/* Gives the message of a panic that is suspended further out, which the second puts back. That one
 * gives the message of the panic that it ends, or null. */
NURL_BUILTIN NURL_RAW char *nurl_enter_recovery(void);
NURL_BUILTIN char *nurl_leave_recovery(NURL_RAW char *outer_message);

/* Sets the number of calls of `recover` that a panic can reach, and gives the old one. */
NURL_INLINE_BUILTIN int64_t nurl_swap_recoveries(int64_t recoveries) {
    int64_t old = nurl_panic_status.recoveries;
    nurl_panic_status.recoveries = recoveries;
    return old;
}

#endif
