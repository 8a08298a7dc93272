/* Requests to end the process: Ctrl-C, SIGTERM, SIGHUP and SIGPIPE. */
#ifndef NIFC_PLATFORM_INTERRUPT_H
#define NIFC_PLATFORM_INTERRUPT_H

#include "platform.h"

/* From now on an interrupt calls `last_act`, which must be async-signal-safe, and then ends the
 * process as it would have. One that the process ignores or handles is left alone. */
void nifc_catch_interrupts(void (*last_act)(void));
/* Between these two, `last_act` does not start. They make no system call, and do not nest. */
void nifc_hold_interrupts(void);
void nifc_release_interrupts(void);

#endif
