#include "platform/interrupt.h"

#include "platform/windows/system.h"

NIFC_WINAPI(int) SetConsoleCtrlHandler(int(__stdcall *handler)(unsigned long), int adds);
NIFC_WINAPI(void) AcquireSRWLockExclusive(void **lock);
NIFC_WINAPI(void) ReleaseSRWLockExclusive(void **lock);

static void (*volatile nifc_last_act)(void);
static void *nifc_interrupt_lock;

/* Runs on a thread of its own, and keeps the lock until the default handler has ended the process.
 * A second Ctrl-C does not wait for a reader that takes nothing. */
static int __stdcall nifc_on_interrupt(unsigned long event) {
    static volatile bool is_interrupted;
    (void)event;
    if (is_interrupted) return false;
    is_interrupted = true;
    AcquireSRWLockExclusive(&nifc_interrupt_lock);
    nifc_last_act();
    return false;
}

void nifc_catch_interrupts(void (*last_act)(void)) {
    nifc_last_act = last_act;
    SetConsoleCtrlHandler(nifc_on_interrupt, true);
}

void nifc_hold_interrupts(void) {
    AcquireSRWLockExclusive(&nifc_interrupt_lock);
}

void nifc_release_interrupts(void) {
    ReleaseSRWLockExclusive(&nifc_interrupt_lock);
}
