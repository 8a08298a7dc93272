#include "platform/clock.h"

#include <errno.h>
#include <time.h>

static int64_t nifc_read_clock(clockid_t which) {
    struct timespec now;
    if (clock_gettime(which, &now) != 0) return 0;
    return (int64_t)now.tv_sec * NIFC_NS_PER_SECOND + now.tv_nsec;
}

int64_t nifc_monotonic_ns(void) {
    return nifc_read_clock(CLOCK_MONOTONIC);
}

int64_t nifc_wall_clock_ns(void) {
    return nifc_read_clock(CLOCK_REALTIME);
}

void nifc_sleep_ns(int64_t duration) {
    int64_t seconds = duration / NIFC_NS_PER_SECOND;
    struct timespec left;
    if (duration <= 0) return;
    left.tv_sec = (time_t)(seconds < INT32_MAX ? seconds : INT32_MAX);
    left.tv_nsec = (long)(duration % NIFC_NS_PER_SECOND);
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}
