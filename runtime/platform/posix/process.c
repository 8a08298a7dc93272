#include "platform/process.h"

#include "platform/io.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NIFC_STREAM_COUNT = 3 };

/* The two ends of a pipe for each standard stream, or -1. */
typedef struct nifc_pipes {
    int ours[NIFC_STREAM_COUNT], theirs[NIFC_STREAM_COUNT];
} nifc_pipes;

static void nifc_close_end(int *end) {
    if (*end != -1) close(*end);
    *end = -1;
}

/* From here on a function gives the number of an error, or 0. */

static int nifc_open_pipes(nifc_pipes *pipes, const nifc_process *process) {
    for (int stream = NIFC_STDIN; stream <= NIFC_STDERR; stream++) {
        if (nifc_shares_stream(process, stream)) continue;
        int ends[2];
        if (pipe(ends) != 0) return errno;
        pipes->ours[stream] = ends[stream == NIFC_STDIN];
        pipes->theirs[stream] = ends[stream != NIFC_STDIN];
        fcntl(ends[0], F_SETFD, FD_CLOEXEC);
        fcntl(ends[1], F_SETFD, FD_CLOEXEC);
        fcntl(pipes->ours[stream], F_SETFL, O_NONBLOCK);
    }
    return 0;
}

static int nifc_spawn(char *const *arguments, const nifc_pipes *pipes, pid_t *child) {
    extern char **environ;
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) return error;
    for (int stream = NIFC_STDIN; stream <= NIFC_STDERR && !error; stream++)
        if (pipes->theirs[stream] != -1)
            error = posix_spawn_file_actions_adddup2(&actions, pipes->theirs[stream], stream);
    if (!error) error = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int nifc_feed(int *end, const nifc_process *process, size_t *fed) {
    size_t left = process->input_size - *fed;
    ssize_t count =
        write(*end, process->input + *fed, left < NIFC_CAPTURE_STEP ? left : NIFC_CAPTURE_STEP);
    if (count < 0 && errno != EPIPE) return errno == EAGAIN || errno == EINTR ? 0 : errno;
    if (count > 0) *fed += (size_t)count;
    if (count < 0 || *fed == process->input_size) nifc_close_end(end);
    return 0;
}

static int nifc_capture_some(int *end, nifc_capture *capture) {
    if (!nifc_enlarge_capture(capture)) return ENOMEM;
    ssize_t count = read(*end, capture->bytes + capture->size, NIFC_CAPTURE_STEP);
    if (count < 0) return errno == EAGAIN || errno == EINTR ? 0 : errno;
    capture->size += (size_t)count;
    if (count == 0) nifc_close_end(end);
    return 0;
}

/* Serves whichever pipe is ready, since the child may wait for any of them. */
static int nifc_exchange(int *ends, nifc_process *process) {
    size_t fed = 0;
    int error = 0;
    while (!error && (ends[0] != -1 || ends[1] != -1 || ends[2] != -1)) {
        struct pollfd ready[] = {{ends[0], POLLOUT, 0}, {ends[1], POLLIN, 0}, {ends[2], POLLIN, 0}};
        if (poll(ready, NIFC_STREAM_COUNT, -1) < 0 && errno != EINTR) return errno;
        if (ready[0].revents) error = nifc_feed(&ends[0], process, &fed);
        if (ready[1].revents && !error) error = nifc_capture_some(&ends[1], &process->output);
        if (ready[2].revents && !error) error = nifc_capture_some(&ends[2], &process->errors);
    }
    return error;
}

/* A child that has stopped reading must not end this process. */
static int nifc_exchange_without_sigpipe(int *ends, nifc_process *process) {
    struct sigaction ignore, earlier;
    memset(&ignore, 0, sizeof ignore);
    ignore.sa_handler = SIG_IGN;
    sigemptyset(&ignore.sa_mask);
    sigaction(SIGPIPE, &ignore, &earlier);
    int error = nifc_exchange(ends, process);
    sigaction(SIGPIPE, &earlier, NULL);
    return error;
}

static int nifc_wait(pid_t child, int64_t *code) {
    int status;
    while (waitpid(child, &status, 0) == -1)
        if (errno != EINTR) return errno;
    *code = WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
    return 0;
}

bool nifc_run_process(char *const *arguments, nifc_process *process) {
    nifc_pipes pipes = {{-1, -1, -1}, {-1, -1, -1}};
    pid_t child = 0;
    /* If SIGCHLD was inherited as ignored, the system would throw the exit code away. */
    struct sigaction on_child;
    if (sigaction(SIGCHLD, NULL, &on_child) == 0 && on_child.sa_handler == SIG_IGN)
        signal(SIGCHLD, SIG_DFL);

    int error = nifc_open_pipes(&pipes, process);
    if (!error) error = nifc_spawn(arguments, &pipes, &child);
    bool has_started = !error;
    for (int stream = NIFC_STDIN; stream <= NIFC_STDERR; stream++)
        nifc_close_end(&pipes.theirs[stream]);
    if (has_started) error = nifc_exchange_without_sigpipe(pipes.ours, process);
    for (int stream = NIFC_STDIN; stream <= NIFC_STDERR; stream++)
        nifc_close_end(&pipes.ours[stream]);

    if (has_started && error) kill(child, SIGKILL);
    int wait_error = has_started ? nifc_wait(child, &process->code) : 0;
    errno = error ? error : wait_error;
    return errno == 0;
}
