#include "japl/generator.h"

void jp_throw_running(void) {
    jp_fail(JP_VALUE_ERROR, "the generator is already running");
}

void jp_throw_stop_iteration(void) {
    jp_fail(JP_STOP_ITERATION, "");
}

jp_value jp_next(jp_args args) {
    if (!jp_need(args.at[0], JP_GENERATOR, "next()")) return jp_nil();
    if (jp_generator_advance(args.at[0].as.ref, jp_nil())) return jp_frame_value(args.at[0].as.ref);
    if (args.count == 1 && !jp_failed()) jp_throw_stop_iteration();
    return jp_optional(args, 1);
}

jp_value jp_generator_send(jp_args args) {
    jp_ref generator = args.at[0].as.ref;
    if (jp_as_generator(generator)->status == JP_FRESH && !jp_is_nil(args.at[1]))
        return jp_fail(JP_TYPE_ERROR, "a generator that has not started can only be sent nil");
    if (jp_generator_advance(generator, args.at[1])) return jp_frame_value(generator);
    if (!jp_failed()) jp_throw_stop_iteration();
    return jp_nil();
}
