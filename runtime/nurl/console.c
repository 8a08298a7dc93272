#include "nurl/console.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>

static bool nurl_stdin_has_ended;

static int64_t nurl_print_bytes(const char *bytes, size_t size) {
    nurl_write_stdout(bytes, size);
    return (int64_t)size;
}

/* Prints a number, and an LF after it if it `ends_line`. */
static int64_t nurl_print_decimal(int64_t number, bool ends_line) {
    char text[24], *end = text + sizeof text, *first = end;
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    if (ends_line) *--first = '\n';
    do
        *--first = (char)('0' + rest % 10);
    while ((rest /= 10) != 0);
    if (number < 0) *--first = '-';
    return nurl_print_bytes(first, (size_t)(end - first));
}

void nurl_print(const char *text) {
    nurl_write_stdout(text, strlen(text));
}

int64_t nurl_puts(const char *text) {
    size_t size = strlen(text);
    nurl_write_stdout(text, size);
    nurl_write_stdout("\n", 1);
    return (int64_t)size + 1;
}

void nurl_print_str(const char *text) {
    nurl_puts(text);
}

void nurl_print_int(int64_t number) {
    nurl_print_decimal(number, true);
}

void nurl_print_digits(int64_t number) {
    nurl_print_decimal(number, false);
}

void nurl_eprint_int(int64_t number) {
    char text[24];
    snprintf(text, sizeof text, "%" PRId64, number);
    nurl_eprint(text);
}

void nurl_eprintln_int(int64_t number) {
    char text[24];
    snprintf(text, sizeof text, "%" PRId64, number);
    nurl_eprintln(text);
}

void nurl_print_bool(bool truth) {
    nurl_print(truth ? "true\n" : "false\n");
}

/* C's own `printf`, into whichever buffer has the turn. */
static int64_t nurl_print_formatted(const char *spec, ...) {
    char usual[512], *text = usual;
    va_list arguments;
    va_start(arguments, spec);
    int size = vsnprintf(usual, sizeof usual, spec, arguments);
    va_end(arguments);
    if (size < 0) return size;
    if ((size_t)size >= sizeof usual) {
        text = nurl_alloc((int64_t)size + 1, "printf");
        va_start(arguments, spec);
        vsnprintf(text, (size_t)size + 1, spec, arguments);
        va_end(arguments);
    }
    nurl_write_stdout(text, (size_t)size);
    if (text != usual) free(text);
    return size;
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
static int64_t nurl_print_conversion(const char **format, va_list *arguments) {
    char spec[NURL_LONGEST_CONVERSION], letter[2] = "";
    const char *sizes = nurl_read_conversion(*format, spec, arguments);
    const char *last = sizes + strspn(sizes, "hlLjzt");
    bool is_long = last > sizes && *sizes != 'h';
    bool is_plain = spec[1] == '\0';
    letter[0] = *last;
    *format = *last ? last + 1 : last;
    if (!*last || !strchr("diuxXocspfFeEgGaA", *last)) return nurl_print_bytes("%", 1);
    if (strchr("diuxXo", *last)) strcat(spec, "ll");
    strcat(spec, letter);
    if (*last == 's' || *last == 'p') {
        const char *text = va_arg(*arguments, char *);
        if (is_plain && *last == 's' && text) return nurl_print_bytes(text, strlen(text));
        return nurl_print_formatted(spec, text);
    }
    if (strchr("fFeEgGaA", *last)) return nurl_print_formatted(spec, va_arg(*arguments, double));
    int64_t number = va_arg(*arguments, int64_t);
    if (*last == 'c') return nurl_print_formatted(spec, (int)(number & 255));
    if (*last == 'd' || *last == 'i') {
        if (!is_long) number = (int32_t)number;
        if (is_plain) return nurl_print_decimal(number, false);
        return nurl_print_formatted(spec, (long long)number);
    }
    uint64_t bits = is_long ? (uint64_t)number : (uint32_t)number;
    return nurl_print_formatted(spec, (unsigned long long)bits);
}

int64_t nurl_printf(const char *format, ...) {
    int64_t written = 0;
    va_list arguments;
    va_start(arguments, format);
    while (*format) {
        size_t plain = strcspn(format, "%");
        if (plain > 0) written += nurl_print_bytes(format, plain);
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
    nurl_write_stderr(text, strlen(text));
}

void nurl_eprintln(const char *text) {
    /* One write keeps the line whole among those of other processes. */
    char line[4096];
    size_t size = strlen(text);
    if (size >= sizeof line) {
        nurl_write_stderr(text, size);
        size = 0;
    }
    memcpy(line, text, size);
    line[size] = '\n';
    nurl_write_stderr(line, size + 1);
}

void nurl_flush_stderr(void) {
    fflush(stderr);
}

/* The number of bytes that a read has given. */
static size_t nurl_checked_read(ptrdiff_t count, const char *at) {
    if (count < 0) nurl_stop_with_errno("cannot read standard input", at);
    return (size_t)count;
}

/* The next byte of input, or EOF. */
static int nurl_next_byte(const char *at) {
    char byte;
    return nurl_checked_read(nurl_streams.input->take_byte(&byte), at) ? (unsigned char)byte : EOF;
}

/* As `scanf` does, it skips white space and gives the nearest integer for one that does not fit. */
int64_t nurl_read_int(const char *at) {
    int byte = nurl_next_byte(at);
    while (byte == ' ' || (byte >= '\t' && byte <= '\r'))
        byte = nurl_next_byte(at);
    bool is_negative = byte == '-';
    if (byte == '-' || byte == '+') byte = nurl_next_byte(at);
    uint64_t magnitude = 0, most = (uint64_t)INT64_MAX + is_negative;
    for (; byte >= '0' && byte <= '9'; byte = nurl_next_byte(at)) {
        unsigned digit = (unsigned)(byte - '0');
        magnitude = magnitude > (most - digit) / 10 ? most : magnitude * 10 + digit;
    }
    if (byte != EOF) nurl_streams.input->give_back((char)byte);
    return is_negative && magnitude > 0 ? -(int64_t)(magnitude - 1) - 1 : (int64_t)magnitude;
}

char *nurl_read_line(nurl_owner **owner, const char *at) {
    size_t length = 0, capacity = 64, count;
    char *line = nurl_alloc((int64_t)capacity, at);
    do {
        if (length + 1 == capacity) line = nurl_realloc(line, (int64_t)(capacity *= 2), at);
        size_t room = capacity - length - 1;
        count = nurl_checked_read(nurl_streams.input->take_line(line + length, room), at);
        length += count;
    } while (count > 0 && line[length - 1] != '\n');
    if (length == 0) nurl_stdin_has_ended = true;
    line[count > 0 ? length - 1 : length] = '\0';
    return nurl_adopt(owner, line, capacity, at);
}

char *nurl_read_all_stdin(const char *at) {
    size_t length = 0, capacity = 4096;
    char *text = nurl_alloc((int64_t)capacity, at);
    ptrdiff_t count;
    while ((count = nurl_streams.input->take(text + length, capacity - length)) > 0) {
        length += (size_t)count;
        if (length == capacity) text = nurl_realloc(text, (int64_t)(capacity *= 2), at);
    }
    if (count < 0) {
        int cause = errno;
        free(text);
        errno = cause;
        return NULL;
    }
    text[length] = '\0';
    return text;
}

int64_t nurl_stdin_eof(void) {
    return nurl_stdin_has_ended;
}
