#include "bridge/call.h"

#include "nurl/arguments.h"

#include "japl/class.h"

void nurl_host_start(void) {
    static bool has_started;
    if (has_started) return;
    has_started = true;
    nurl_take_arguments(jp_argv);
    nurl_open_streams(false, false);
    nifc_follow_stdio();
    jp_close_streams = nurl_close_streams;
}

int64_t nurl_host_pause(void) {
    jp_push(jp_box_ref(jp_catch()));
    return nurl_host_slot(1);
}

void nurl_host_resume(int64_t slot) {
    jp_ref paused = jp_unbox_ref(jp_stack[slot]);
    jp_stack_top = jp_stack + slot;
    if (jp_failed())
        jp_chain(paused);
    else
        jp_rethrow(paused);
}

void nurl_host_raise(void) {
    jp_value value = jp_guest_pop();
    jp_fail(JP_NATIVE_ERROR, "%v", value);
    jp_set_attribute(jp_box_ref(jp_thrown), jp_string_from_c("value"), 0, value);
}
