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

int jp_run(const jp_program *program, jp_body body, int argc, char **argv) {
    const char *interval = getenv("NIFC_GC_INTERVAL");
    jp_stress_interval = interval ? strtoul(interval, NULL, 10) : 0;
    jp_the_program = program;
    (void)argc;
    jp_argv = argv;
    nifc_open_output();
    jp_classes = calloc((size_t)program->shape_count + 1, sizeof *jp_classes);
    if (!jp_classes) jp_out_of_memory();
    jp_heap_start(jp_stress_interval);
    jp_strings_start();
    jp_calls_start();
    jp_keep(&jp_thrown);
    body();
    if (!jp_thrown) return jp_finish(0);
    jp_report_uncaught();
    return jp_finish(1);
}

void jp_exit(int status) {
    exit(jp_finish(status));
}
