#include "japl/csv.h"

#include "japl/handle.h"
#include "japl/list.h"
#include "japl/text.h"

typedef struct jp_csv_state {
    char delimiter[4];
    size_t delimiter_size;
    /* The bytes at which a field without quotes may end. */
    bool may_end[256];
    /* How many lines have been split, and how many fields the last one had. */
    int64_t line, width;
    /* Where the quote stands that the last line left open. The line is 0 if it left none. */
    int64_t quote_line, quote_column;
} jp_csv_state;

jp_handle_ref jp_csv_splitter(jp_string_ref delimiter) {
    static const jp_handle_type type = {"splitter", NULL};
    jp_ref splitter = jp_handle_new(&type, sizeof(jp_csv_state));
    jp_csv_state *state = jp_handle_data(splitter);
    state->delimiter_size = jp_as_string(delimiter)->size;
    memcpy(state->delimiter, jp_as_string(delimiter)->bytes, state->delimiter_size);
    state->may_end[(unsigned char)state->delimiter[0]] = true;
    state->may_end['\n'] = state->may_end['\r'] = true;
    return splitter;
}

static int64_t jp_csv_column(const char *line, const char *at) {
    return (int64_t)jp_count_characters(line, (size_t)(at - line)) + 1;
}

static void jp_csv_fault(int64_t line, int64_t column, const char *what) {
    jp_value line_number = jp_box_integer(line), column_number = jp_box_integer(column);
    jp_fail(JP_VALUE_ERROR, "invalid CSV at line %v, column %v: %s", line_number, column_number,
            what);
}

NIFC_INLINE bool jp_csv_is_line_break(char byte) {
    return byte == '\n' || byte == '\r';
}

/* The first delimiter or line break from `at` on, or the end. */
NIFC_INLINE const char *jp_csv_plain_end(const jp_csv_state *state, const char *at,
                                         const char *end) {
    for (;; at++) {
        while (at != end && !state->may_end[(unsigned char)*at])
            at++;
        /* Characters with the same first byte have the same size. */
        if (at == end || (unsigned char)*at < JP_ASCII_COUNT ||
            memcmp(at, state->delimiter, state->delimiter_size) == 0)
            return at;
    }
}

/* Adds what stands in quotes from `at` on to the text. Gives the place after the closing quote, or
 * NULL if there is none. */
static const char *jp_csv_unquote(const char *at, const char *end) {
    for (;;) {
        const char *quote = memchr(at, '"', (size_t)(end - at));
        jp_text_bytes(at, (size_t)((quote ? quote : end) - at));
        if (!quote) return NULL;
        if (quote + 1 == end || quote[1] != '"') return quote + 1;
        jp_text_byte('"');
        at = quote + 2;
    }
}

/* Reads a field that starts with a quote, or that the last line left open. */
static jp_ref jp_csv_quoted_field(jp_csv_state *state, const char *line, const char **at,
                                  const char *end) {
    size_t start = jp_text_begin();
    bool is_new = state->quote_line == 0;
    const char *rest = jp_csv_unquote(*at + is_new, end);
    if (rest) {
        state->quote_line = 0;
        *at = jp_csv_plain_end(state, rest, end);
        jp_text_bytes(rest, (size_t)(*at - rest));
        return jp_text_end(start);
    }
    if (is_new) {
        state->quote_line = state->line;
        state->quote_column = jp_csv_column(line, *at);
    }
    *at = end;
    return jp_text_end(start);
}

jp_strings_ref jp_csv_split(jp_handle_ref splitter, jp_string_ref line) {
    jp_csv_state *state = jp_handle_data(splitter);
    const char *start = jp_as_string(line)->bytes, *end = start + jp_as_string(line)->size;
    if (state->line++ == 0 && end - start >= 3 && memcmp(start, "\xEF\xBB\xBF", 3) == 0) start += 3;
    const char *at = start;
    jp_ref fields = jp_list_new(JP_AS_REF, state->width);
    bool has_field = state->quote_line != 0 || (at != end && !jp_csv_is_line_break(*at));
    while (has_field) {
        jp_ref field;
        if (state->quote_line != 0 || (at != end && *at == '"')) {
            field = jp_csv_quoted_field(state, start, &at, end);
        } else {
            const char *plain = at;
            at = jp_csv_plain_end(state, at, end);
            field = jp_string_new(plain, (size_t)(at - plain));
        }
        int64_t place = jp_list_lengthen(fields);
        jp_list_refs(fields)[place] = field;
        has_field = at != end && !jp_csv_is_line_break(*at);
        if (has_field) at += state->delimiter_size;
    }
    state->width = jp_list_length(fields);
    for (const char *rest = at; rest != end; rest++) {
        if (jp_csv_is_line_break(*rest)) continue;
        jp_csv_fault(state->line, jp_csv_column(start, at),
                     *at == '\r' ? "a carriage return outside quotes does not end the line"
                                 : "a line break outside quotes does not end the line");
        break;
    }
    return fields;
}

bool jp_csv_is_in_quotes(jp_handle_ref splitter) {
    const jp_csv_state *state = jp_handle_data(splitter);
    return state->quote_line != 0;
}

void jp_csv_finish(jp_handle_ref splitter) {
    const jp_csv_state *state = jp_handle_data(splitter);
    if (state->quote_line != 0)
        jp_csv_fault(state->quote_line, state->quote_column, "this quote is never closed");
}
