#include "nurl/console.h"

#include <inttypes.h>
#include <stdarg.h>

static bool nurl_has_printed;
static bool nurl_stdin_has_ended;

void nurl_print(const char *text) {
    nurl_has_printed = true;
    fputs(text, stdout);
}

int64_t nurl_puts(const char *text) {
    nurl_has_printed = true;
    return puts(text);
}

void nurl_print_str(const char *text) {
    nurl_puts(text);
}

void nurl_print_int(int64_t number) {
    nurl_has_printed = true;
    printf("%" PRId64 "\n", number);
}

void nurl_print_bool(bool truth) {
    nurl_puts(truth ? "true" : "false");
}

#define NURL_LONGEST_CONVERSION 64

/* Copies a conversion's flags, width and precision to `spec`, with each `*` filled in. */
static const char *nurl_read_conversion(const char *format, char *spec, va_list *arguments) {
    size_t length = 0;
    spec[length++] = '%';
    for (; *format && strchr("-+ #0123456789.*", *format) && length < NURL_LONGEST_CONVERSION - 20;
         format++) {
        if (*format == '*') {
            length += (size_t)sprintf(spec + length, "%d", (int)va_arg(*arguments, int64_t));
        } else {
            spec[length++] = *format;
        }
    }
    spec[length] = '\0';
    return format;
}

/* Prints the conversion that starts at `*format`, after its `%`, and moves past it. */
static int nurl_print_conversion(const char **format, va_list *arguments) {
    char spec[NURL_LONGEST_CONVERSION], letter[2] = "";
    const char *sizes = nurl_read_conversion(*format, spec, arguments);
    const char *last = sizes + strspn(sizes, "hlLjzt");
    bool is_long = last > sizes && *sizes != 'h';
    letter[0] = *last;
    *format = *last ? last + 1 : last;
    if (!*last || !strchr("diuxXocspfFeEgGaA", *last)) return putchar('%') != EOF;
    if (strchr("diuxXo", *last)) strcat(spec, "ll");
    strcat(spec, letter);
    if (*last == 's' || *last == 'p') return printf(spec, va_arg(*arguments, char *));
    if (strchr("fFeEgGaA", *last)) return printf(spec, va_arg(*arguments, double));
    int64_t number = va_arg(*arguments, int64_t);
    if (*last == 'c') return printf(spec, (int)(number & 255));
    if (*last == 'd' || *last == 'i')
        return printf(spec, (long long)(is_long ? number : (int32_t)number));
    return printf(spec, (unsigned long long)(is_long ? (uint64_t)number : (uint32_t)number));
}

int64_t nurl_printf(const char *format, ...) {
    int64_t written = 0;
    va_list arguments;
    va_start(arguments, format);
    nurl_has_printed = true;
    while (*format) {
        size_t plain = strcspn(format, "%");
        written += (int64_t)fwrite(format, 1, plain, stdout);
        format += plain;
        if (*format) {
            format++;
            written += nurl_print_conversion(&format, &arguments);
        }
    }
    va_end(arguments);
    return written;
}

void nurl_eprint(const char *text) {
    nurl_flush_stdout();
    fputs(text, stderr);
    nurl_flush_stderr();
}

void nurl_eprintln(const char *text) {
    nurl_flush_stdout();
    fprintf(stderr, "%s\n", text);
    nurl_flush_stderr();
}

void nurl_flush_stdout(void) {
    nurl_has_printed = false;
    fflush(stdout);
}

void nurl_flush_stderr(void) {
    fflush(stderr);
}

void nurl_sync_output(void) {
    if (nurl_has_printed) nurl_flush_stdout();
}

int64_t nurl_read_int(void) {
    int64_t number;
    nurl_sync_output();
    return scanf("%" SCNd64, &number) == 1 ? number : 0;
}

char *nurl_read_line(nurl_owner **owner, const char *at) {
    int64_t length = 0, capacity = 64;
    char *line = nurl_alloc(capacity, at);
    int byte;
    nurl_sync_output();
    while ((byte = getchar()) != EOF && byte != '\n') {
        if (length + 1 == capacity) line = nurl_realloc(line, capacity *= 2, at);
        line[length++] = (char)byte;
    }
    if (byte == EOF && length == 0) nurl_stdin_has_ended = true;
    line[length] = '\0';
    return nurl_adopt(owner, line, (size_t)capacity, at);
}

char *nurl_read_stream(FILE *stream, size_t *length, const char *at) {
    int64_t capacity = 4096;
    char *text = nurl_alloc(capacity, at);
    *length = 0;
    while ((*length += fread(text + *length, 1, (size_t)capacity - *length, stream)) ==
           (size_t)capacity) {
        text = nurl_realloc(text, capacity *= 2, at);
    }
    if (ferror(stream)) {
        free(text);
        return NULL;
    }
    text[*length] = '\0';
    return text;
}

char *nurl_read_all_stdin(const char *at) {
    size_t length;
    nurl_sync_output();
    return nurl_read_stream(stdin, &length, at);
}

int64_t nurl_stdin_eof(void) {
    return nurl_stdin_has_ended;
}
