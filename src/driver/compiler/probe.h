/* The start of the file that nifc preprocesses to learn a C compiler's target. It reads the C
 * library's headers, since a compiler that lacks them cannot build for that target. */
#include <stdint.h>
#include <stdio.h>

#if defined __BYTE_ORDER__ && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define BIG 1
#endif

#if UINTPTR_MAX > 0xFFFFFFFF
#define WIDE 1
#endif

#if defined __linux__ && !defined __GLIBC__ && !defined __BIONIC__
#define MUSL 1
#endif
