/* What the runtime asks of a C compiler beyond C99. Each request has a plain C99 fallback, and
 * defining NIFC_PORTABLE selects all of them. */
#ifndef NIFC_H
#define NIFC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && !defined(__PCC__) && !defined(NIFC_PORTABLE)
#define NIFC_GNU 1
#define NIFC_INLINE static inline __attribute__((unused))
#define NIFC_FORCE_INLINE static inline __attribute__((unused, always_inline))
#define NIFC_NOINLINE __attribute__((noinline))
#define NIFC_COLD __attribute__((cold, noinline))
#define NIFC_NORETURN __attribute__((noreturn))
#define NIFC_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define NIFC_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define NIFC_GNU 0
#define NIFC_INLINE static inline
#define NIFC_FORCE_INLINE static inline
#define NIFC_NOINLINE
#define NIFC_COLD
#define NIFC_NORETURN
#define NIFC_LIKELY(condition) (condition)
#define NIFC_UNLIKELY(condition) (condition)
#endif

#endif
