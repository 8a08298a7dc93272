#include "japl/program.h"

#include "japl/call.h"
#include "japl/error.h"
#include "nifc_output.h"

#include <stdlib.h>

const jp_program *jp_the_program;
jp_ref *jp_classes;
unsigned long jp_stress_interval;
char **jp_argv;
int (*jp_close_streams)(int status) = nifc_close_output;

static int jp_finish(int status) {
    if (jp_close_handles && !jp_close_handles(JP_CLOSE_ALL) && status == 0) status = 1;
    return jp_close_streams(status);
}

static void jp_memory_start(void) {
    const char *interval = getenv("NIFC_GC_INTERVAL");
    jp_stress_interval = interval ? strtoul(interval, NULL, 10) : 0;
    jp_classes = calloc((size_t)jp_the_program->shape_count + 1, sizeof *jp_classes);
    if (!jp_classes) jp_out_of_memory();
    jp_heap_start(jp_stress_interval);
    jp_keep(&jp_thrown);
}

int jp_run(const jp_program *program, jp_body body, char **argv) {
    jp_the_program = program;
    jp_argv = argv;
    nifc_open_output();
    NIFC_IF_USED(jp_new, jp_collect, jp_classes) jp_memory_start();
    NIFC_IF_USED(jp_short_strings) jp_strings_start();
    NIFC_IF_USED(jp_stack_limit, jp_stack, jp_stack_top) jp_calls_start();
    return jp_finish(body());
}

void jp_exit(int status) {
    exit(jp_finish(status));
}
