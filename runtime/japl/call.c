#include "japl/call.h"

#include "japl/class.h"
#include "platform/stack.h"

#include <stdlib.h>

/* The reserve is for what runs below the last depth check: functions that do not recurse, the C
 * library and a signal handler. The value stack has room for long lists of arguments in any case.
 */
enum { JP_LEAST_RESERVE = 128 * 1024, JP_LEAST_STACK_VALUES = 1024 * 1024 };

typedef struct jp_described {
    jp_object header;
    const jp_shape *shape;
} jp_described;

uintptr_t jp_stack_limit;
jp_value *jp_stack, *jp_stack_top, *jp_stack_end;

/* How much of the C stack a program may use before it gets a RecursionError. */
static size_t jp_stack_budget(void) {
#ifdef JP_STACK_BUDGET
    return JP_STACK_BUDGET;
#else
    size_t room = nifc_stack_room(jp_argv);
    size_t reserve = room / 8 > JP_LEAST_RESERVE ? room / 8 : JP_LEAST_RESERVE;
    return room - (reserve < room / 2 ? reserve : room / 2);
#endif
}

void jp_calls_start(void) {
    size_t budget = jp_stack_budget();
#if JP_STACK_BY_ADDRESS
    uintptr_t base = NIFC_FRAME_ADDRESS(budget);
    jp_stack_limit = base > budget ? base - budget : 0;
#else
    jp_stack_limit = budget;
#endif
    /* Memory that is never touched costs nothing, but addresses may be short. */
    size_t count = budget / 8 > JP_LEAST_STACK_VALUES ? budget / 8 : JP_LEAST_STACK_VALUES;
    while (!(jp_stack = malloc(count * sizeof *jp_stack)) && count > JP_LEAST_STACK_VALUES)
        count /= 2;
    if (!jp_stack) jp_out_of_memory();
    jp_stack_top = jp_stack;
    jp_stack_end = jp_stack + count;
}

void jp_throw_recursion(void) {
    jp_fail(JP_RECURSION_ERROR, "maximum recursion depth exceeded");
}

void jp_throw_arity(jp_ref name, int least, int most, int given) {
    int bound = given < least ? least : most;
    const char *which = least == most ? "" : given < least ? "at least " : "at most ";
    jp_fail(JP_TYPE_ERROR, "%v() takes %s%d argument%s, but was given %d", jp_box_ref(name), which,
            bound, bound == 1 ? "" : "s", given);
}

void jp_throw_init_result(void) {
    jp_fail(JP_TYPE_ERROR, "init() must not return a value");
}

jp_ref jp_bind(jp_ref function, jp_ref receiver) {
    jp_bound *bound = jp_new_record(sizeof *bound, JP_BOUND, 2);
    bound->function = function;
    bound->receiver = receiver;
    return &bound->header;
}

jp_ref jp_runtime_function(const jp_shape *shape) {
    jp_described *function = jp_new_record(sizeof *function, JP_FUNCTION, 0);
    function->shape = shape;
    return &function->header;
}

const jp_shape *jp_function_shape(jp_ref function) {
    if (function->shape == JP_FUNCTION) return ((jp_described *)(void *)function)->shape;
    return jp_shape_of(function);
}

/* Turns the call on the stack into one of `callee`, with `receiver` before the arguments. */
static void jp_redirect(jp_value *call, jp_value callee, jp_ref receiver) {
    jp_push(jp_nil());
    for (jp_value *at = jp_stack_top - 1; at > call + 1; at--)
        at[0] = at[-1];
    call[0] = callee;
    call[1] = jp_box_ref(receiver);
}

static jp_value jp_construct(jp_value *call, jp_ref cls, int count) {
    jp_value init;
    jp_ref instance = jp_instance_new(cls);
    if (jp_find_member(cls, &jp_name_init.header, &init)) {
        jp_redirect(call, jp_box_ref(instance), instance);
        /* The instance stays under the call, which keeps it alive. */
        jp_redirect(call, call[0], NULL);
        call[1] = init;
        if (!jp_is_nil(jp_call(count + 1)) && !jp_failed()) jp_throw_init_result();
    } else if (count > 0) {
        jp_throw_arity(jp_as_class(cls)->name, 0, 0, count);
    }
    return jp_box_ref(instance);
}

void jp_throw_not_callable(jp_value callee) {
    jp_fail(JP_TYPE_ERROR, "a value of type %t cannot be called", callee);
}

static jp_value jp_dispatch(jp_value *call, int count) {
    jp_kind kind = jp_kind_of(*call);
    jp_ref callee = jp_object_in(*call);
    if (kind == JP_BOUND) {
        jp_ref receiver = jp_as_bound(callee)->receiver;
        callee = jp_as_bound(callee)->function;
        jp_redirect(call, jp_box_ref(callee), receiver);
        count++;
    } else if (kind == JP_CLASS && !jp_is_value_class(callee)) {
        return jp_construct(call, callee, count);
    } else if (kind != JP_FUNCTION && kind != JP_CLASS) {
        jp_throw_not_callable(*call);
        return jp_nil();
    }
    const jp_shape *shape = jp_function_shape(callee);
    if (count < shape->least || count > shape->most) {
        jp_throw_arity(&shape->name->header, shape->least, shape->most, count);
        return jp_nil();
    }
    jp_args args = {call + 1, count};
    return shape->entry(args);
}

jp_value jp_call(int count) {
    jp_value *call = jp_stack_top - count - 1;
    jp_value result = jp_nil();
    /* Half of the value stack stays free for the arguments of the next call. */
    if (call - jp_stack > jp_stack_end - call) {
        jp_throw_recursion();
    } else if (!jp_enter(JP_RUNTIME_FRAME)) {
        result = jp_dispatch(call, count);
        jp_leave(JP_RUNTIME_FRAME);
    }
    jp_stack_top = call;
    jp_safepoint(jp_failed() ? NULL : jp_object_in(result));
    return jp_failed() ? jp_nil() : result;
}

jp_value jp_call_with(jp_value callee, jp_value argument) {
    jp_push(callee);
    jp_push(argument);
    return jp_call(1);
}
