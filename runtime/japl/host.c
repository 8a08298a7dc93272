#include "japl/host.h"

#include "japl/names.h"
#include "japl/text.h"
#include "nifc_output.h"
#include "platform/clock.h"
#include "platform/entropy.h"
#include "platform/environment.h"

#include <errno.h>
#include <math.h>

double jp_time_now(void) {
    return (double)nifc_wall_clock_ns() / 1e9;
}

void jp_time_sleep(double seconds) {
    nifc_flush();
    nifc_sleep_ns((int64_t)ceil(seconds * 1e9));
}

int64_t jp_entropy(void) {
    static uint64_t bits;
    if (!nifc_get_entropy(&bits, sizeof bits)) {
        bits += (uint64_t)nifc_wall_clock_ns() + (uint64_t)nifc_monotonic_ns();
        bits *= UINT64_C(0x9E3779B97F4A7C15);
    }
    return (int64_t)bits;
}

jp_ref jp_environment_get(jp_ref name) {
    const char *c_name = jp_c_name(name);
    const char *value = c_name ? nifc_get_variable(c_name) : NULL;
    return value ? jp_name_from_c(value) : NULL;
}

void jp_environment_set(jp_ref name, jp_ref value) {
    const char *c_name, *c_value;
    if (!jp_c_names(name, value ? value : jp_empty_string(), &c_name, &c_value)) return;
    if (value ? nifc_set_variable(c_name, c_value) : nifc_unset_variable(c_name)) return;
    jp_fail_on_name("set the variable", name, errno);
}
