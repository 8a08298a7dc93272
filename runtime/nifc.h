/* What the runtime asks of a C compiler beyond C99. Each request has a plain C99 fallback, and
 * defining NIFC_PORTABLE selects all of them. */
#ifndef NIFC_H
#define NIFC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The nifc that this runtime belongs to. The C that nifc writes checks it. */
#define NIFC_VERSION_MAJOR 0
#define NIFC_VERSION_MINOR 2

#if defined(__PCC__) && defined(__OPTIMIZE__)
#error "pcc's optimiser gives wrong code: compile with -O0"
#endif

/* A program's single file may hold the code that sets a variable, and none that reads it. */
#if defined(__clang__)
#pragma clang diagnostic ignored "-Wunknown-warning-option"
#pragma clang diagnostic ignored "-Wunused-but-set-global"
#endif

#if defined(__GNUC__) && !defined(__PCC__) && !defined(NIFC_PORTABLE)
#define NIFC_GNU 1
#define NIFC_INLINE static inline __attribute__((unused))
#define NIFC_FORCE_INLINE static inline __attribute__((unused, always_inline))
#define NIFC_NOINLINE __attribute__((noinline))
#define NIFC_COLD __attribute__((cold, noinline))
#define NIFC_NORETURN __attribute__((noreturn))
#define NIFC_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define NIFC_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define NIFC_PREFETCH(address) __builtin_prefetch(address)
#else
#define NIFC_GNU 0
#define NIFC_INLINE static inline
#define NIFC_FORCE_INLINE static inline
#define NIFC_NOINLINE
#define NIFC_COLD
#define NIFC_NORETURN
#define NIFC_LIKELY(condition) (condition)
#define NIFC_UNLIKELY(condition) (condition)
#define NIFC_PREFETCH(address) ((void)(address))
#endif

/* MinGW's `pow` multiplies out a whole exponent, and would round at each step. */
#if defined(__MINGW32__)
#define NIFC_POW(base, exponent) ((double)powl(base, exponent))
#else
#define NIFC_POW(base, exponent) pow(base, exponent)
#endif

/* Before a statement, on its line, that sets up what only these names need. A program's single file
 * lacks the line unless it has one of them. */
#define NIFC_IF_USED(...)

/* Where on the stack the function with this variable is. The builtin takes no room, and a sanitizer
 * cannot move it off the stack as it can a variable. */
#if NIFC_GNU
#define NIFC_FRAME_ADDRESS(local) ((void)(local), (uintptr_t)__builtin_dwarf_cfa())
#else
#define NIFC_FRAME_ADDRESS(local) ((uintptr_t) & (local))
#endif

#endif
