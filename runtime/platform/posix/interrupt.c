#include "platform/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* How long a reader that takes nothing can keep an interrupted process alive. */
enum { NIFC_GRACE_SECONDS = 2 };

static void (*volatile nifc_last_act)(void);
/* The first signal that has come, or 0. */
static volatile sig_atomic_t nifc_interrupt;
static volatile sig_atomic_t nifc_interrupts_are_held;

static void nifc_handle_signal(int number, void (*handler)(int)) {
    struct sigaction action;
    memset(&action, 0, sizeof action);
    action.sa_handler = handler;
    /* A handler must be able to die of its own signal. */
    action.sa_flags = SA_NODEFER;
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static void nifc_die_of_interrupt(int ignored) {
    (void)ignored;
    nifc_handle_signal(nifc_interrupt, SIG_DFL);
    raise(nifc_interrupt);
    /* The first process of a container cannot be killed from inside. */
    _exit(128 + nifc_interrupt);
}

static void nifc_obey_interrupt(void) {
    nifc_last_act();
    nifc_die_of_interrupt(0);
}

static void nifc_on_interrupt(int number) {
    /* `timeout` sends its signal twice, so a second one is no sign of impatience. */
    if (nifc_interrupt) return;
    int earlier = errno;
    nifc_interrupt = number;
    /* The same Ctrl-C may have ended the reader of a pipe. */
    nifc_handle_signal(SIGPIPE, SIG_IGN);
    nifc_handle_signal(SIGALRM, nifc_die_of_interrupt);
    alarm(NIFC_GRACE_SECONDS);
    if (!nifc_interrupts_are_held) nifc_obey_interrupt();
    errno = earlier;
}

void nifc_catch_interrupts(void (*last_act)(void)) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    nifc_last_act = last_act;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction current;
        if (sigaction(numbers[i], NULL, &current) == 0 && current.sa_handler == SIG_DFL)
            nifc_handle_signal(numbers[i], nifc_on_interrupt);
    }
}

void nifc_hold_interrupts(void) {
    nifc_interrupts_are_held = 1;
}

void nifc_release_interrupts(void) {
    nifc_interrupts_are_held = 0;
    if (nifc_interrupt) nifc_obey_interrupt();
}
