/* The depth check, and calls whose target is only known at run time. */
#ifndef JP_CALL_H
#define JP_CALL_H

#include "japl/error.h"
#include "japl/program.h"

/* Comparing an address is cheapest. Where the stack may not be one range of memory that grows
 * down, an estimate of each frame is counted instead. */
#if defined(NIFC_PORTABLE) || defined(__wasm__) || defined(__hppa__)
#define JP_STACK_BY_ADDRESS 0
#else
#define JP_STACK_BY_ADDRESS 1
#endif

/* What each call is counted as besides. A WebAssembly engine keeps frames of its own. */
#if defined(__wasm__)
enum { JP_ENGINE_FRAME = 128 };
#else
enum { JP_ENGINE_FRAME = 0 };
#endif

/* What a recursive function of the runtime is counted as. */
enum { JP_RUNTIME_FRAME = 512 };
/* A larger frame may not fit in the part of the stack that is kept in reserve. */
enum { JP_SMALL_FRAME = 4096 };

/* The lowest address that a frame may have, or the bytes that are left. */
extern uintptr_t jp_stack_limit;

NIFC_COLD void jp_throw_recursion(void);

/* Starts a function that may recurse. `jp_leave` follows unless this fails. */
JP_INLINE JP_CHECKS bool jp_enter(uint32_t frame_bytes) {
#if JP_STACK_BY_ADDRESS
    uintptr_t needed = frame_bytes & ~(uint32_t)(JP_SMALL_FRAME - 1);
    if (NIFC_LIKELY(NIFC_FRAME_ADDRESS(frame_bytes) >= jp_stack_limit + needed)) return false;
#else
    if (jp_stack_limit >= frame_bytes + JP_ENGINE_FRAME) {
        jp_stack_limit -= frame_bytes + JP_ENGINE_FRAME;
        return false;
    }
#endif
    jp_throw_recursion();
    return true;
}

JP_INLINE void jp_leave(uint32_t frame_bytes) {
    if (!JP_STACK_BY_ADDRESS) jp_stack_limit += frame_bytes + JP_ENGINE_FRAME;
}

/* The value stack holds arguments, and what the runtime needs alive while it calls back. */
extern jp_value *jp_stack, *jp_stack_top, *jp_stack_end;

void jp_calls_start(void);

JP_INLINE void jp_push(jp_value value) {
    if (NIFC_UNLIKELY(jp_stack_top == jp_stack_end)) jp_out_of_memory();
    *jp_stack_top++ = value;
}

/* Calls the value under the top `count` values with those as arguments, and pops them all. */
JP_API JP_REENTERS JP_DYNAMIC jp_value jp_call(int count);
JP_API JP_THROWS void jp_throw_not_callable(jp_value callee);
jp_value jp_call_with(jp_value callee, jp_value argument);

/* Runs a built-in on the top `count` values, and pops them. */
JP_INLINE JP_RAISES JP_ALLOCATES jp_value jp_apply(jp_native builtin, int count) {
    jp_value *first = jp_stack_top - count;
    jp_args args = {first, count};
    jp_value result = builtin(args);
    jp_stack_top = first;
    return result;
}

/* The same, where the arguments may make the built-in call the program. */
JP_INLINE JP_REENTERS jp_value jp_apply_reentrant(jp_native builtin, int count) {
    return jp_apply(builtin, count);
}

JP_INLINE JP_PURE jp_ref jp_callee(jp_args args) {
    return args.at[-1].as.ref;
}

JP_INLINE JP_PURE bool jp_is_given(jp_args args, int index) {
    return index < args.count;
}

JP_INLINE JP_PURE jp_value jp_argument(jp_args args, int index) {
    return args.at[index];
}

/* An argument, or nil if the call has fewer. */
NIFC_INLINE jp_value jp_optional(jp_args args, int index) {
    return index < args.count ? args.at[index] : jp_nil();
}

JP_API JP_THROWS void jp_throw_arity(jp_ref name, int least, int most, int given);
JP_API JP_THROWS void jp_throw_init_result(void);

/* A function with its first argument. */
typedef struct jp_bound {
    jp_object header;
    jp_ref function, receiver;
} jp_bound;

NIFC_INLINE jp_bound *jp_as_bound(jp_ref object) {
    return (jp_bound *)(void *)object;
}

JP_API JP_ALLOCATES_LITTLE jp_ref jp_bind(jp_ref function, jp_ref receiver);

JP_INLINE JP_PURE jp_ref jp_bound_receiver(jp_ref bound) {
    return jp_as_bound(bound)->receiver;
}

/* What a member of an instance's class is when it is read from the instance. */
JP_INLINE JP_ALLOCATES_LITTLE jp_value jp_bind_member(jp_value member, jp_ref receiver) {
    return jp_kind_of(member) == JP_FUNCTION ? jp_box_ref(jp_bind(member.as.ref, receiver))
                                             : member;
}

/* A function that is not in the program's table of shapes. */
jp_ref jp_runtime_function(const jp_shape *shape);
const jp_shape *jp_function_shape(jp_ref function);

#endif
