#include "bridge/callbacks.h"

/* A list of the functions that have tickets. A free place holds the index of the next, or -1. */
static jp_ref nurl_host_functions;
static int64_t nurl_host_first_free = -1;

int64_t nurl_host_take_function(const char *what) {
    jp_value function = jp_guest_pop();
    jp_kind kind = jp_kind_of(function);
    if (kind != JP_FUNCTION && kind != JP_BOUND && kind != JP_CLASS) {
        jp_guest_refuse(function, "a function", what);
        return 0;
    }
    if (!nurl_host_functions) {
        nurl_host_functions = jp_list_new(JP_AS_VALUE, 0);
        jp_keep(&nurl_host_functions);
    }
    int64_t ticket = nurl_host_first_free;
    if (ticket < 0) {
        jp_list_push(nurl_host_functions, function);
        return jp_list_length(nurl_host_functions) - 1;
    }
    nurl_host_first_free = jp_unbox_integer(jp_list_get(nurl_host_functions, ticket));
    jp_list_set(nurl_host_functions, ticket, function);
    return ticket;
}

void nurl_host_give_function(int64_t ticket) {
    jp_push(jp_list_get(nurl_host_functions, ticket));
}

void nurl_host_forget_function(int64_t ticket) {
    jp_list_values(nurl_host_functions)[ticket] = jp_box_integer(nurl_host_first_free);
    nurl_host_first_free = ticket;
}

void nurl_host_call(int64_t count) {
    for (jp_value *argument = jp_stack_top - count; argument < jp_stack_top; argument++)
        nurl_host_box_items(*argument);
    /* A panic cannot unwind through JAPL to a `recover` out here. */
    int64_t recoveries = nurl_swap_recoveries(0);
    jp_value result = jp_call((int)count);
    nurl_swap_recoveries(recoveries);
    jp_push(result);
    nurl_host_note_output();
    /* The C function that has called back may print next. */
    if (nurl_stdio_has_turn()) nurl_sync_output();
}
