#include "platform/interrupt.h"

/* C99 lets a signal handler write nothing, so an interrupt just ends the process. */
void nifc_catch_interrupts(void (*last_act)(void)) {
    (void)last_act;
}

void nifc_hold_interrupts(void) {
}

void nifc_release_interrupts(void) {
}
