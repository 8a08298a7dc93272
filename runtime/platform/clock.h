/* Clocks and sleep. */
#ifndef NIFC_PLATFORM_CLOCK_H
#define NIFC_PLATFORM_CLOCK_H

#include "platform.h"

#define NIFC_NS_PER_SECOND INT64_C(1000000000)

/* Nanoseconds from an arbitrary start, and from the Unix epoch. */
int64_t nifc_monotonic_ns(void);
int64_t nifc_wall_clock_ns(void);
/* Returns at once for 0 or less. */
void nifc_sleep_ns(int64_t duration);

#endif
