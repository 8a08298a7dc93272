#include "platform/process.h"

#include "platform/iso/system.h"

/* C99's `system` is a shell, and WASI has no processes at all. */
bool nifc_run_process(char *const *arguments, nifc_process *process) {
    (void)arguments;
    (void)process;
    return nifc_fail_as_unsupported();
}
