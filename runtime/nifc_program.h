/* What the C that nifc emits relies on: arithmetic that is defined for all operands, and the
 * forms of nif-c that go beyond C99. It includes no header of the C library. */
#ifndef NIFC_PROGRAM_H
#define NIFC_PROGRAM_H

#include "nifc.h"

/* These warnings judge what the source program says, not the C that it became. */
#if defined(__clang__)
#pragma clang diagnostic ignored "-Wtautological-compare"
#pragma clang diagnostic ignored "-Wconstant-conversion"
#pragma clang diagnostic ignored "-Wbitwise-instead-of-logical"
#pragma clang diagnostic ignored "-Wnull-dereference"
#pragma clang diagnostic ignored "-Wreturn-stack-address"
#pragma clang diagnostic ignored "-Wloop-analysis"
#pragma clang diagnostic ignored "-Wstrict-prototypes"
#pragma clang diagnostic ignored "-Wdeprecated-non-prototype"
#elif defined(__GNUC__) && !defined(__PCC__)
#pragma GCC diagnostic ignored "-Wpragmas"
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Wbool-compare"
#pragma GCC diagnostic ignored "-Woverflow"
#pragma GCC diagnostic ignored "-Wreturn-local-addr"
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#pragma GCC diagnostic ignored "-Wrestrict"
/* gcc files any comparison with the complement of a widened value here. clang checks the rest. */
#pragma GCC diagnostic ignored "-Wsign-compare"
#endif
#if defined(__GNUC__) && !defined(__PCC__)
#pragma GCC diagnostic ignored "-Waddress"
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#pragma GCC diagnostic ignored "-Wformat-security"
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Wunused-result"
#pragma GCC diagnostic ignored "-Wxor-used-as-pow"
#pragma GCC diagnostic error "-Wimplicit-function-declaration"
#endif

/* An error unless the function is declared, even where warnings are off. clang has the pragma
 * above alone, since it has overloaded functions, whose address cannot be taken. */
#if defined(__clang__)
#define NIFC_NEEDS_HEADER(function)
#else
#define NIFC_NEEDS_HEADER(function) extern char nifc_declared_##function[sizeof &function];
#endif

/* The parameters of a function that takes any. C23 reads `()` as `(void)`. */
#if defined(__cplusplus) || defined(__STDC_VERSION__) && __STDC_VERSION__ >= 202311L
#define NIFC_ANY_PARAMETERS ...
#else
#define NIFC_ANY_PARAMETERS
#endif

#if NIFC_GNU
#define NIFC_ATTRIBUTE(...) __attribute__((__VA_ARGS__))
#define NIFC_ATOMIC(type) __typeof__(*__extension__(_Atomic(type) *) 0)
#define NIFC_INF __builtin_inf()
#define NIFC_NEG_INF (-__builtin_inf())
#define NIFC_NAN __builtin_nan("")
#else
#define NIFC_ATTRIBUTE(...)
#define NIFC_ATOMIC(type) type volatile
#define NIFC_INF (1e308 * 10)
#define NIFC_NEG_INF (-1e308 * 10)
#define NIFC_NAN (0.0 / 0.0)
#endif

/* The attribute of a function, none of whose statements runs often. */
#if defined(__clang__)
#define NIFC_UNOPTIMISED optnone, noinline
#else
#define NIFC_UNOPTIMISED optimize("O0"), noinline
#endif

/* Three faults of pcc on x86-64, of which other compilers see nothing. */
#if defined(__PCC__) && defined(__x86_64__)
/* It takes `!(a < b)` for `a >= b`, and tests the left side of `||` that way too. */
static inline bool nifc_truth(bool truth) {
    return truth;
}
#define NIFC_ORDER(comparison) nifc_truth(comparison)
/* Copying a large structure to the stack overwrites the registers of a small one after it. */
#define NIFC_LARGE(first, ...) __VA_ARGS__, first
/* It cannot return a float and an integer in registers, but it can two integers. */
#define NIFC_MIXED char nifc_mixed[0];
#else
#define NIFC_ORDER(comparison) (comparison)
#define NIFC_LARGE(first, ...) first, __VA_ARGS__
#define NIFC_MIXED
#endif

/* These have no twin in C99, so they ignore NIFC_PORTABLE. */
#if defined(__GNUC__) || defined(__TINYC__)
#define NIFC_ALIGN(bytes) __attribute((aligned(bytes)))
#define NIFC_ALIGNOF(type) __alignof__(type)
#define NIFC_SELECT_ANY __attribute((weak))
#define NIFC_CONSTRUCTOR __attribute((constructor))
#else
#define NIFC_ALIGN(bytes)
#define NIFC_ALIGNOF(type)                                                                         \
    (sizeof(struct {                                                                               \
         char c;                                                                                   \
         type t;                                                                                   \
     }) -                                                                                          \
     sizeof(type))
#define NIFC_SELECT_ANY
#endif
#if defined(__GNUC__) && !defined(__PCC__)
#define NIFC_THREAD_LOCAL __thread
#define NIFC_UNUSED __attribute__((unused))
#define NIFC_EXTENSION __extension__
#else
#define NIFC_UNUSED
#define NIFC_EXTENSION
#define NIFC_THREAD_LOCAL
#endif
/* A foreign proc has a name of its own in C, so that no header's declaration or macro can clash
 * with it, and its real name only for the linker. */
#define NIFC_QUOTE(text) #text
#define NIFC_QUOTE_EXPANDED(text) NIFC_QUOTE(text)
#if defined(__GNUC__) && defined(__USER_LABEL_PREFIX__)
#define NIFC_FOREIGN(name) nifc_foreign_##name
#define NIFC_LINKED_AS(symbol) __asm__(NIFC_QUOTE_EXPANDED(__USER_LABEL_PREFIX__) symbol)
#elif defined(__TINYC__) && !defined(__APPLE__)
#define NIFC_FOREIGN(name) nifc_foreign_##name
#define NIFC_LINKED_AS(symbol) __asm__(symbol)
#else
#define NIFC_FOREIGN(name) (name)
#define NIFC_LINKED_AS(symbol)
#endif
#if defined(_WIN32) && !defined(_WIN64)
#define NIFC_STDCALL __stdcall
#define NIFC_FASTCALL __fastcall
#define NIFC_THISCALL __thiscall
#else
#define NIFC_STDCALL
#define NIFC_FASTCALL
#define NIFC_THISCALL
#endif

/* A variable of its value's type, which only a header knows. The `?:` makes an array a pointer. */
#define NIFC_AUTO(name, ...) __typeof__(1 ? (__VA_ARGS__) : (__VA_ARGS__)) name = __VA_ARGS__

/* Signed arithmetic that wraps. Each operand is evaluated once. */
#define NIFC_WRAP(stem, a, op, b) ((stem##_t)((u##stem##_t)(a)op(u##stem##_t)(b)))
#define nifc_add_i32(a, b) NIFC_WRAP(int32, a, +, b)
#define nifc_sub_i32(a, b) NIFC_WRAP(int32, a, -, b)
#define nifc_mul_i32(a, b) NIFC_WRAP(int32, a, *, b)
#define nifc_add_i64(a, b) NIFC_WRAP(int64, a, +, b)
#define nifc_sub_i64(a, b) NIFC_WRAP(int64, a, -, b)
#define nifc_mul_i64(a, b) NIFC_WRAP(int64, a, *, b)
#define nifc_add_iword(a, b) NIFC_WRAP(intptr, a, +, b)
#define nifc_sub_iword(a, b) NIFC_WRAP(intptr, a, -, b)
#define nifc_mul_iword(a, b) NIFC_WRAP(intptr, a, *, b)

/* For each integer type: x / 0 is 0 and MIN / -1 wraps, shift counts are taken modulo the width,
 * and a float saturates, with NaN giving 0. */
#define NIFC_INTEGER(name, type, min, max)                                                         \
    NIFC_INLINE type nifc_div_##name(type a, type b) {                                             \
        return b == 0 ? 0 : min && b == (type)-1 ? (type)(0 - (uint64_t)a) : (type)(a / b);        \
    }                                                                                              \
    NIFC_INLINE type nifc_mod_##name(type a, type b) {                                             \
        return b == 0 ? a : min && b == (type)-1 ? 0 : (type)(a % b);                              \
    }                                                                                              \
    NIFC_INLINE type nifc_shl_##name(type a, type count) {                                         \
        return (type)((uint64_t)a << (count & (8 * sizeof a - 1)));                                \
    }                                                                                              \
    NIFC_INLINE type nifc_shr_##name(type a, type count) {                                         \
        unsigned bits = count & (8 * sizeof a - 1);                                                \
        return (type)(a < 0 ? ~(~a >> bits) : a >> bits);                                          \
    }                                                                                              \
    NIFC_INLINE type nifc_saturate_##name(double x) {                                              \
        if (NIFC_LIKELY(x > (double)min && x < (double)max)) return (type)x;                       \
        return x > 0 ? max : x < 0 ? min : 0;                                                      \
    }
NIFC_INTEGER(i8, int8_t, INT8_MIN, INT8_MAX)
NIFC_INTEGER(i16, int16_t, INT16_MIN, INT16_MAX)
NIFC_INTEGER(i32, int32_t, INT32_MIN, INT32_MAX)
NIFC_INTEGER(i64, int64_t, INT64_MIN, INT64_MAX)
NIFC_INTEGER(iword, intptr_t, INTPTR_MIN, INTPTR_MAX)
NIFC_INTEGER(u8, uint8_t, 0, UINT8_MAX)
NIFC_INTEGER(u16, uint16_t, 0, UINT16_MAX)
NIFC_INTEGER(u32, uint32_t, 0, UINT32_MAX)
NIFC_INTEGER(u64, uint64_t, 0, UINT64_MAX)
NIFC_INTEGER(uword, uintptr_t, 0, UINTPTR_MAX)

/* The bits of a value as another type. C99 allows this through a union, and not by a pointer. */
#define NIFC_REINTERPRET(To, From, ...)                                                            \
    (((union {                                                                                     \
         From from;                                                                                \
         To to;                                                                                    \
     }){.from = __VA_ARGS__})                                                                      \
         .to)

#endif
