#include "nurl/panic.h"

nurl_panic_state nurl_panic_status;

void nurl_stop_with_panic(const char *message, const char *place) {
    static const char prefix[] = "panic: ";
    const char *text = nurl_or_empty(message);
    size_t size = strlen(text) + 1;
    char *cause = nurl_allocated(malloc(sizeof prefix + size), place);
    memcpy(cause, prefix, sizeof prefix - 1);
    memcpy(cause + sizeof prefix - 1, text, size);
    nurl_stop(cause, place);
}

void nurl_raise(const char *message, const char *place) {
    if (nurl_panic_status.recoveries == 0) nurl_stop_with_panic(message, place);
    if (!nurl_panic_status.message)
        nurl_panic_status.message = nurl_copy_text(nurl_or_empty(message), place);
    nurl_panic_status.is_unwinding = true;
}

char *nurl_enter_recovery(void) {
    char *outer_message = nurl_panic_status.message;
    nurl_panic_status.message = NULL;
    nurl_panic_status.recoveries++;
    return outer_message;
}

char *nurl_leave_recovery(char *outer_message) {
    char *message = nurl_panic_status.message;
    nurl_panic_status.message = outer_message;
    nurl_panic_status.recoveries--;
    nurl_panic_status.is_unwinding = false;
    return message;
}
