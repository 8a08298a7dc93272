#include "platform/clock.h"

#include <time.h>

/* C99 does not say from when `time` counts, but systems agree on 1970. */
int64_t nifc_wall_clock_ns(void) {
    return (int64_t)time(NULL) * NIFC_NS_PER_SECOND;
}

/* Processor time is the only fine clock. */
int64_t nifc_monotonic_ns(void) {
    return (int64_t)((double)clock() / CLOCKS_PER_SEC * 1e9);
}

void nifc_sleep_ns(int64_t duration) {
    int64_t start = nifc_monotonic_ns();
    while (clock() != (clock_t)-1 && nifc_monotonic_ns() - start < duration) {
    }
}
