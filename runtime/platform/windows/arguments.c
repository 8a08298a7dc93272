#include "platform/arguments.h"

#include "platform/windows/system.h"

NIFC_WINAPI(wchar_t *) GetCommandLineW(void);

/* Unquotes the argument at `*cursor` in place by the rules of Microsoft's C library, and moves to
 * the next. Backslashes only escape before a quote, and never in the program's name. */
static char *nifc_split_argument(char **cursor, bool is_program) {
    char *argument = *cursor, *from = *cursor, *to = *cursor;
    bool is_quoted = false;
    while (*from && (is_quoted || (*from != ' ' && *from != '\t'))) {
        size_t slashes = is_program ? 0 : strspn(from, "\\");
        if (from[slashes] != '"') {
            size_t count = slashes > 0 ? slashes : 1;
            memmove(to, from, count);
            to += count;
            from += count;
            continue;
        }
        memset(to, '\\', slashes / 2);
        to += slashes / 2;
        from += slashes + 1;
        if (slashes % 2 == 1)
            *to++ = '"';
        else if (is_quoted && !is_program && *from == '"')
            *to++ = *from++;
        else
            is_quoted = !is_quoted;
    }
    *cursor = from + strspn(from, " \t");
    *to = '\0';
    return argument;
}

/* Those of `main` have been through the ANSI code page, which lacks most characters. */
char **nifc_arguments(char **given) {
    static char **arguments;
    if (arguments) return arguments;
    char *line = nifc_narrow(GetCommandLineW());
    /* Each but the first takes a space and a character. */
    arguments = line ? calloc(strlen(line) / 2 + 2, sizeof *arguments) : NULL;
    if (!arguments) {
        free(line);
        return given;
    }
    for (size_t count = 0; count == 0 || *line; count++)
        arguments[count] = nifc_split_argument(&line, count == 0);
    return arguments;
}
