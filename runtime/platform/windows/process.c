#include "platform/process.h"

#include "platform/io.h"
#include "platform/windows/handles.h"

#include <io.h>

/* STARTUPINFOW. */
typedef struct nifc_startup {
    unsigned long size;
    wchar_t *names[3];
    unsigned long window[7], flags;
    unsigned short show, reserved_size;
    void *reserved, *streams[3];
} nifc_startup;

/* PROCESS_INFORMATION. */
typedef struct nifc_child {
    void *process, *thread;
    unsigned long ids[2];
} nifc_child;

enum { NIFC_USE_STD_HANDLES = 0x100, NIFC_SAME_ACCESS = 2, NIFC_HANDLE_INHERITED = 1 };

NIFC_WINAPI(int) CreatePipe(void **reader, void **writer, void *security, unsigned long size);
NIFC_WINAPI(int) SetHandleInformation(void *handle, unsigned long mask, unsigned long flags);
NIFC_WINAPI(void *) GetCurrentProcess(void);
NIFC_WINAPI(int)
DuplicateHandle(void *, void *, void *, void **, unsigned long, int, unsigned long);
NIFC_WINAPI(int)
CreateProcessW(const wchar_t *program, wchar_t *line, void *security, void *thread_security,
               int inherits, unsigned long flags, void *environment, const wchar_t *directory,
               nifc_startup *startup, nifc_child *child);
NIFC_WINAPI(void *)
CreateThread(void *security, size_t stack, unsigned long(__stdcall *start)(void *), void *argument,
             unsigned long flags, unsigned long *id);
NIFC_WINAPI(int) ReadFile(void *, void *, unsigned long, unsigned long *, void *);
NIFC_WINAPI(int) WriteFile(void *, const void *, unsigned long, unsigned long *, void *);
NIFC_WINAPI(unsigned long) WaitForSingleObject(void *handle, unsigned long milliseconds);
NIFC_WINAPI(int) GetExitCodeProcess(void *process, unsigned long *code);

/* Our end of the pipe for one standard stream. These pipes cannot be polled, so each has a thread.
 */
typedef struct nifc_pump {
    void *end;
    nifc_process *process;
    /* Null for the input. */
    nifc_capture *capture;
    bool has_failed;
} nifc_pump;

/* Writes an argument so that Microsoft's C library reads it back, and gives the end of the text.
 * Backslashes are doubled only before a quote, the closing one included. */
static char *nifc_quote_argument(char *to, const char *argument) {
    bool is_quoted = !*argument || strpbrk(argument, " \t\n\v\"");
    size_t slashes = 0;
    if (is_quoted) *to++ = '"';
    for (; *argument; argument++) {
        if (*argument == '"') {
            memset(to, '\\', slashes + 1);
            to += slashes + 1;
        }
        slashes = *argument == '\\' ? slashes + 1 : 0;
        *to++ = *argument;
    }
    if (!is_quoted) return to;
    memset(to, '\\', slashes);
    to[slashes] = '"';
    return to + slashes + 1;
}

static wchar_t *nifc_command_line(char *const *arguments) {
    size_t room = 1;
    for (char *const *argument = arguments; *argument; argument++)
        room += 2 * strlen(*argument) + sizeof "\"\"";
    char *line = malloc(room), *end = line;
    if (!line) return NULL;
    for (char *const *argument = arguments; *argument; argument++) {
        if (argument != arguments) *end++ = ' ';
        end = nifc_quote_argument(end, *argument);
    }
    *end = '\0';
    wchar_t *wide = nifc_widen(line);
    nifc_discard(line);
    return wide;
}

/* Windows would give a batch file to cmd.exe, which reads the arguments as commands. It drops dots
 * and spaces from the end of a name. A quote would end the name early. */
static bool nifc_may_start_shell(const char *program) {
    size_t size = strlen(program);
    while (size > 0 && (program[size - 1] == '.' || program[size - 1] == ' '))
        size--;
    const char *extension = size >= 4 ? program + size - 4 : "";
    return _strnicmp(extension, ".bat", 4) == 0 || _strnicmp(extension, ".cmd", 4) == 0 ||
           strchr(program, '"');
}

static unsigned long __stdcall nifc_run_pump(void *argument) {
    nifc_pump *pump = argument;
    nifc_capture *capture = pump->capture;
    unsigned long count;
    if (capture) {
        while (!(pump->has_failed = !nifc_enlarge_capture(capture)) &&
               ReadFile(pump->end, capture->bytes + capture->size, NIFC_CAPTURE_STEP, &count, NULL))
            capture->size += count;
    } else {
        for (size_t fed = 0; fed < pump->process->input_size; fed += count) {
            size_t left = pump->process->input_size - fed;
            count = left < NIFC_CAPTURE_STEP ? (unsigned long)left : NIFC_CAPTURE_STEP;
            if (!WriteFile(pump->end, pump->process->input + fed, count, &count, NULL)) break;
        }
    }
    CloseHandle(pump->end);
    return 0;
}

/* Makes the handles that the child inherits, and our ends of those that are pipes. */
static bool nifc_open_pipes(nifc_pump *pumps, void **theirs, const nifc_process *process) {
    for (int stream = NIFC_STDIN; stream <= NIFC_STDERR; stream++) {
        if (nifc_shares_stream(process, stream)) {
            void *self = GetCurrentProcess(), *ours = (void *)_get_osfhandle(stream);
            /* A process may lack a stream, and then its child does. */
            if ((intptr_t)ours >= 0)
                DuplicateHandle(self, ours, self, &theirs[stream], 0, true, NIFC_SAME_ACCESS);
            continue;
        }
        void *ends[2];
        if (!CreatePipe(&ends[0], &ends[1], NULL, 0)) return nifc_fail_as_windows_did();
        pumps[stream].end = ends[stream == NIFC_STDIN];
        theirs[stream] = ends[stream != NIFC_STDIN];
        SetHandleInformation(theirs[stream], NIFC_HANDLE_INHERITED, NIFC_HANDLE_INHERITED);
    }
    return true;
}

static bool nifc_spawn(char *const *arguments, nifc_startup *startup, nifc_child *child) {
    if (nifc_may_start_shell(arguments[0])) {
        errno = ENOEXEC;
        return false;
    }
    wchar_t *line = nifc_command_line(arguments);
    if (!line) return false;
    bool has_started = CreateProcessW(NULL, line, NULL, NULL, true, 0, NULL, NULL, startup, child);
    if (!has_started) nifc_fail_as_windows_did();
    nifc_discard(line);
    return has_started;
}

static void nifc_wait_and_close(void *handle, unsigned long *code) {
    const unsigned long for_ever = (unsigned long)-1;
    WaitForSingleObject(handle, for_ever);
    if (code) GetExitCodeProcess(handle, code);
    CloseHandle(handle);
}

/* Runs the pumps to their ends, and closes their pipes. */
static bool nifc_exchange(nifc_pump *pumps) {
    void *threads[3] = {NULL, NULL, NULL};
    bool has_failed = false;
    for (int stream = NIFC_STDIN; stream <= NIFC_STDERR; stream++) {
        if (!pumps[stream].end) continue;
        threads[stream] = CreateThread(NULL, 0, nifc_run_pump, &pumps[stream], 0, NULL);
        if (threads[stream]) continue;
        CloseHandle(pumps[stream].end);
        has_failed = true;
    }
    for (int stream = NIFC_STDIN; stream <= NIFC_STDERR; stream++) {
        if (threads[stream]) nifc_wait_and_close(threads[stream], NULL);
        has_failed |= pumps[stream].has_failed;
    }
    return !has_failed;
}

bool nifc_run_process(char *const *arguments, nifc_process *process) {
    nifc_pump pumps[] = {{NULL, process, NULL, false},
                         {NULL, process, &process->output, false},
                         {NULL, process, &process->errors, false}};
    nifc_startup startup;
    memset(&startup, 0, sizeof startup);
    startup.size = sizeof startup;
    startup.flags = NIFC_USE_STD_HANDLES;
    nifc_child child;
    bool has_started =
        nifc_open_pipes(pumps, startup.streams, process) && nifc_spawn(arguments, &startup, &child);
    for (int stream = NIFC_STDIN; stream <= NIFC_STDERR; stream++) {
        if (startup.streams[stream]) CloseHandle(startup.streams[stream]);
        if (!has_started && pumps[stream].end) CloseHandle(pumps[stream].end);
    }
    if (!has_started) return false;

    bool is_complete = nifc_exchange(pumps);
    unsigned long code = 0;
    CloseHandle(child.thread);
    nifc_wait_and_close(child.process, &code);
    process->code = code;
    if (!is_complete) errno = ENOMEM;
    return is_complete;
}
