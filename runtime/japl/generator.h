/* The frame of a generator or a coroutine, whose body is a state machine. */
#ifndef JP_GENERATOR_H
#define JP_GENERATOR_H

#include "japl/call.h"

/* Runs a body from where it stopped, and gives whether it has stopped again before its end. */
typedef bool (*jp_resumer)(jp_ref frame);

enum { JP_FRESH, JP_SUSPENDED, JP_RUNNING, JP_FINISHED };

/* The variables that the body saves follow: values, then references, then the rest. */
JP_KNOWN typedef struct jp_generator {
    jp_object header;
    /* What is sent to the body, or what it yields, awaits or returns. */
    jp_value value;
    /* The coroutine that awaits this one. */
    jp_ref caller;
    jp_resumer resume;
    uint32_t saved_values, saved_refs;
    /* Which stop the body goes on from, or 0 for its start. */
    uint32_t state;
    uint32_t status;
} jp_generator;

NIFC_INLINE jp_generator *jp_as_generator(jp_ref object) {
    return (jp_generator *)(void *)object;
}

/* A frame whose saved variables the caller sets before the next safepoint. */
JP_INLINE JP_ALLOCATES_LITTLE jp_ref jp_frame_new(jp_kind kind, size_t bytes, jp_resumer resume,
                                                  uint32_t saved_values, uint32_t saved_refs) {
    jp_generator *frame = jp_as_generator(jp_new(bytes, kind, kind));
    frame->value = jp_nil();
    frame->caller = NULL;
    frame->resume = resume;
    frame->saved_values = saved_values;
    frame->saved_refs = saved_refs;
    frame->state = 0;
    frame->status = JP_FRESH;
    return &frame->header;
}

JP_INLINE JP_PURE uint32_t jp_frame_state(jp_ref frame) {
    return jp_as_generator(frame)->state;
}

JP_INLINE JP_PURE jp_value jp_frame_value(jp_ref frame) {
    return jp_as_generator(frame)->value;
}

/* What an `await` gives, unless the coroutine was resumed with an exception. */
JP_INLINE JP_RAISES jp_value jp_frame_awaited(jp_ref frame) {
    return jp_frame_value(frame);
}

/* Hands a value out of the body, which is to go on from `state`. */
JP_INLINE void jp_frame_give(jp_ref frame, uint32_t state, jp_value value) {
    jp_as_generator(frame)->state = state;
    jp_as_generator(frame)->value = value;
    jp_written(frame);
}

NIFC_COLD void jp_throw_running(void);

/* Runs a generator to its next `yield`, and gives whether there was one. */
JP_INLINE JP_REENTERS bool jp_generator_advance(jp_ref frame, jp_value sent) {
    jp_generator *generator = jp_as_generator(frame);
    if (NIFC_UNLIKELY(generator->status >= JP_RUNNING)) {
        if (generator->status == JP_RUNNING) jp_throw_running();
        return false;
    }
    if (jp_enter(JP_RUNTIME_FRAME)) return false;
    generator->value = sent;
    if (jp_object_in(sent)) jp_written(frame);
    generator->status = JP_RUNNING;
    bool yielded = generator->resume(frame);
    generator->status = yielded ? JP_SUSPENDED : JP_FINISHED;
    jp_leave(JP_RUNTIME_FRAME);
    return yielded;
}

JP_API JP_THROWS void jp_throw_stop_iteration(void);
JP_API JP_WALKS jp_value jp_next(jp_args args);
JP_API JP_WALKS jp_value jp_generator_send(jp_args args);

#endif
