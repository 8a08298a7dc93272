#include "japl/program.h"

#include "japl/call.h"
#include "japl/error.h"

#include <stdio.h>
#include <stdlib.h>

const jp_program *jp_the_program;
jp_ref *jp_classes;
unsigned long jp_stress_interval;
int jp_argc;
char **jp_argv;

static int jp_flush_output(int status) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    fputs("fatal: cannot write to standard output\n", stderr);
    return status == 0 ? 1 : status;
}

int jp_run(const jp_program *program, jp_body body, int argc, char **argv) {
    const char *interval = getenv("NIFC_GC_INTERVAL");
    jp_stress_interval = interval ? strtoul(interval, NULL, 10) : 0;
    jp_the_program = program;
    jp_argc = argc;
    jp_argv = argv;
    jp_classes = calloc((size_t)program->shape_count + 1, sizeof *jp_classes);
    if (!jp_classes) jp_out_of_memory();
    jp_heap_start(jp_stress_interval);
    jp_strings_start();
    jp_calls_start();
    jp_keep(&jp_thrown);
    body();
    if (!jp_thrown) return jp_flush_output(0);
    jp_report_uncaught();
    return jp_flush_output(1);
}

void jp_exit(int status) {
    exit(jp_flush_output(status));
}
