#include "platform/clock.h"

#include "platform/windows/system.h"

NIFC_WINAPI(int) QueryPerformanceCounter(int64_t *ticks);
NIFC_WINAPI(int) QueryPerformanceFrequency(int64_t *rate);
NIFC_WINAPI(void) GetSystemTimeAsFileTime(int64_t *ticks);
NIFC_WINAPI(void) Sleep(unsigned long milliseconds);

int64_t nifc_monotonic_ns(void) {
    int64_t ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return ticks / rate * NIFC_NS_PER_SECOND + ticks % rate * NIFC_NS_PER_SECOND / rate;
}

int64_t nifc_wall_clock_ns(void) {
    const int64_t ticks_from_1601_to_1970 = INT64_C(116444736000000000);
    int64_t ticks;
    GetSystemTimeAsFileTime(&ticks);
    return (ticks - ticks_from_1601_to_1970) * 100;
}

void nifc_sleep_ns(int64_t duration) {
    for (; duration > NIFC_NS_PER_SECOND; duration -= NIFC_NS_PER_SECOND)
        Sleep(1000);
    if (duration > 0) Sleep((unsigned long)((duration + 999999) / 1000000));
}
