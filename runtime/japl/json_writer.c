#include "japl/json_writer.h"

#include "japl/call.h"
#include "japl/compare.h"
#include "japl/dict.h"
#include "japl/list.h"
#include "japl/show.h"
#include "japl/text.h"

#include <math.h>
#include <stdlib.h>

typedef struct jp_json_writer {
    jp_ref indent;
    bool sorts_keys;
    int depth, most_depth;
    /* The open container at the last depth that is a power of two. A cycle soon meets it again. */
    jp_ref landmark;
} jp_json_writer;

static void jp_json_write_value(jp_json_writer *writer, jp_value value);

static void jp_json_write_escape(char byte) {
    static const char meanings[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    const char *meaning = memchr(meanings, byte, sizeof meanings - 1);
    jp_text_byte('\\');
    if (meaning) {
        jp_text_byte(letters[meaning - meanings]);
    } else {
        jp_text_c(byte < 16 ? "u000" : "u001");
        jp_text_byte("0123456789abcdef"[byte % 16]);
    }
}

static void jp_json_write_string(const jp_string *string) {
    jp_text_byte('"');
    for (const char *at = string->bytes, *end = at + string->size;; at++) {
        const char *plain = at;
        while (at != end && *at != '"' && *at != '\\' && (unsigned char)*at >= ' ')
            at++;
        jp_text_bytes(plain, (size_t)(at - plain));
        if (at == end) break;
        jp_json_write_escape(*at);
    }
    jp_text_byte('"');
}

/* Writes nil, a boolean or a number. */
static void jp_json_write_scalar(jp_value value) {
    if (value.tag == JP_REF)
        jp_text_bytes("null", 4);
    else if (value.tag == JP_FLOAT &&
             (value.as.real != value.as.real || fabs(value.as.real) == HUGE_VAL))
        jp_fail(JP_VALUE_ERROR, "JSON has no number for %v", value);
    else
        jp_text_scalar(value);
}

/* What comes before an item, or with `is_first` before a closing bracket. */
NIFC_INLINE void jp_json_separate(const jp_json_writer *writer, bool is_first) {
    if (!is_first) jp_text_byte(',');
    if (writer->indent) {
        jp_text_byte('\n');
        for (int level = 0; level < writer->depth; level++)
            jp_text_string(writer->indent);
    } else if (!is_first) {
        jp_text_byte(' ');
    }
}

static void jp_json_write_pair(jp_json_writer *writer, const jp_entry *entry, bool is_first) {
    jp_value key = jp_entry_key(entry);
    jp_json_separate(writer, is_first);
    if (jp_kind_of(key) == JP_STRING) {
        jp_json_write_string(jp_as_string(key.as.ref));
    } else if (jp_object_in(key)) {
        jp_fail(JP_TYPE_ERROR, "a key in JSON must be a string, a number, a boolean or nil, not %t",
                key);
    } else {
        jp_text_byte('"');
        jp_json_write_scalar(key);
        jp_text_byte('"');
    }
    jp_text_byte(':');
    jp_text_byte(' ');
    if (!jp_failed()) jp_json_write_value(writer, jp_entry_value(entry));
}

static int jp_json_order_entries(const void *left, const void *right) {
    jp_value a = jp_entry_key(*(const jp_entry *const *)left);
    jp_value b = jp_entry_key(*(const jp_entry *const *)right);
    if (jp_kind_of(a) == JP_STRING && jp_kind_of(b) == JP_STRING)
        return jp_string_compare(a.as.ref, b.as.ref);
    if (!jp_failed() && jp_less(a, b)) return -1;
    return !jp_failed() && jp_less(b, a);
}

static void jp_json_write_sorted(jp_json_writer *writer, jp_ref dict) {
    size_t count = (size_t)jp_dict_length(dict);
    const jp_entry **entries = malloc(jp_total_bytes(0, count, sizeof *entries));
    if (!entries) jp_out_of_memory();
    for (size_t i = 0; i < count; i++)
        entries[i] = jp_dict_next(dict, i > 0 ? entries[i - 1] : NULL);
    qsort(entries, count, sizeof *entries, jp_json_order_entries);
    for (size_t i = 0; i < count && !jp_failed(); i++)
        jp_json_write_pair(writer, entries[i], i == 0);
    free(entries);
}

static void jp_json_write_items(jp_json_writer *writer, jp_ref container, int64_t count) {
    if (container->kind == JP_DICT && writer->sorts_keys) {
        jp_json_write_sorted(writer, container);
        return;
    }
    const jp_entry *entry = NULL;
    for (int64_t i = 0; i < count && !jp_failed(); i++) {
        if (container->kind == JP_DICT) {
            entry = jp_dict_next(container, entry);
            jp_json_write_pair(writer, entry, i == 0);
        } else {
            jp_json_separate(writer, i == 0);
            jp_json_write_value(writer, jp_sequence_at(container, i));
        }
    }
}

static void jp_json_write_container(jp_json_writer *writer, jp_ref container) {
    bool is_dict = container->kind == JP_DICT;
    int64_t count = is_dict ? jp_dict_length(container) : jp_sequence_length(container);
    jp_ref landmark = writer->landmark;
    jp_text_byte(is_dict ? '{' : '[');
    if (container == landmark) {
        jp_fail(JP_VALUE_ERROR, "a %t that holds itself cannot be written as JSON",
                jp_box_ref(container));
    } else if (writer->depth == writer->most_depth) {
        jp_fail(JP_VALUE_ERROR, "data that is nested more than %d deep cannot be written as JSON",
                writer->most_depth);
    } else if (count > 0 && !jp_enter(JP_RUNTIME_FRAME)) {
        if ((writer->depth & (writer->depth + 1)) == 0) writer->landmark = container;
        writer->depth++;
        jp_json_write_items(writer, container, count);
        writer->depth--;
        writer->landmark = landmark;
        jp_json_separate(writer, true);
        jp_leave(JP_RUNTIME_FRAME);
    }
    jp_text_byte(is_dict ? '}' : ']');
}

static void jp_json_write_value(jp_json_writer *writer, jp_value value) {
    jp_ref object = jp_object_in(value);
    if (!object)
        jp_json_write_scalar(value);
    else if (object->kind == JP_STRING)
        jp_json_write_string(jp_as_string(object));
    else if (object->kind == JP_DICT || object->kind == JP_LIST || object->kind == JP_TUPLE)
        jp_json_write_container(writer, object);
    else
        jp_fail(JP_TYPE_ERROR, "a value of type %t cannot be written as JSON", value);
}

jp_string_ref jp_json_write(jp_value value, jp_string_ref indent, bool sorts_keys,
                            int64_t most_depth) {
    jp_json_writer writer = {indent, sorts_keys, 0, (int)most_depth, NULL};
    size_t start = jp_text_begin();
    jp_json_write_value(&writer, value);
    if (jp_failed()) jp_text_drop(start);
    return jp_text_end(start);
}
