/* Exceptions. One travels as a status that callers check, and gains its traceback on the way. */
#ifndef JP_ERROR_H
#define JP_ERROR_H

#include "japl/value.h"

/* The built-in exception classes. */
JP_KNOWN typedef enum jp_error {
    JP_EXCEPTION,
    JP_TYPE_ERROR,
    JP_VALUE_ERROR,
    JP_REFERENCE_ERROR,
    JP_ATTRIBUTE_ERROR,
    JP_INDEX_ERROR,
    JP_KEY_ERROR,
    JP_ZERO_DIVISION_ERROR,
    JP_OVERFLOW_ERROR,
    JP_ASSERTION_ERROR,
    JP_RECURSION_ERROR,
    JP_STOP_ITERATION,
    JP_IO_ERROR,
    JP_EOF_ERROR,
    JP_RUNTIME_ERROR,
    JP_NATIVE_ERROR,
    JP_ERROR_COUNT
} jp_error;

/* A function of the program, as a traceback names it. */
JP_KNOWN typedef struct jp_site {
    const char *file;
    const char *function;
} jp_site;

/* The exception on its way to a handler, or NULL. */
extern jp_ref jp_thrown;

JP_INLINE JP_PURE bool jp_failed(void) {
    return NIFC_UNLIKELY(jp_thrown != NULL);
}

/* It counts as the allocation of the exception, which a loop must be able to collect. */
JP_INLINE JP_ALLOCATES_LITTLE jp_ref jp_catch(void) {
    jp_ref caught = jp_thrown;
    jp_thrown = NULL;
    return caught;
}

/* Raises a caught exception again, with the traceback that it has. */
JP_INLINE void jp_rethrow(jp_ref caught) {
    jp_thrown = caught;
}

/* The `raise` statement. It always sets jp_thrown. */
JP_API JP_REENTERS void jp_raise(jp_value exception);
/* Raises an exception that may have been raised before, from the frames in `traceback`. */
JP_API JP_THROWS void jp_raise_from(jp_ref exception, jp_ref traceback);
/* Notes that the pending exception leaves the code that handles another, unless that is NULL. */
JP_API NIFC_COLD void jp_chain(jp_ref handled);
/* Notes that the exception passes this line. */
JP_API NIFC_COLD void jp_trace(const jp_site *site, int line);
JP_API JP_RAISES bool jp_handles(jp_ref caught, jp_value classes);
JP_API jp_ref jp_error_class(jp_error error);
JP_API JP_THROWS void jp_throw_unbound(const char *name);

/* Raises a new instance of a built-in class, and runs no `init`. The handler pays for its memory.
 */
JP_API JP_THROWS void jp_throw(jp_error error, jp_value message);
/* Raises a built-in exception and gives nil. The format knows %s for a C string, %d for an int,
 * %t for the type of a jp_value, %v for its text, and %r for it as a collection shows it. No
 * `toString` method runs. */
NIFC_COLD jp_value jp_fail(jp_error error, const char *format, ...);
/* Whether a value is of a kind. If not, raises a TypeError that names `needer`. */
bool jp_need(jp_value value, jp_kind kind, const char *needer);
JP_API void jp_report_uncaught(void);

#endif
