#include "japl/show.h"

#include "japl/call.h"
#include "japl/class.h"
#include "japl/dict.h"
#include "japl/handle.h"
#include "japl/list.h"
#include "japl/sequence.h"
#include "japl/unicode.h"

#include <stdio.h>

/* How many levels of collections a message shows. Output for the program has no such limit. */
enum { JP_MESSAGE_LEVELS = 3, JP_ALL_LEVELS = -1 };

static jp_string jp_kind_names[] = {
    JP_ASCII("nil"),       JP_ASCII("boolean"),  JP_ASCII("integer"),  JP_ASCII("float"),
    JP_ASCII("string"),    JP_ASCII("bytes"),    JP_ASCII("list"),     JP_ASCII("tuple"),
    JP_ASCII("dict"),      JP_ASCII("set"),      JP_ASCII("range"),    JP_ASCII("generator"),
    JP_ASCII("coroutine"), JP_ASCII("task"),     JP_ASCII("function"), JP_ASCII("function"),
    JP_ASCII("class"),     JP_ASCII("instance"), JP_ASCII("module"),   JP_ASCII("bytearray"),
    JP_ASCII("handle")};

jp_ref jp_kind_name(jp_kind kind) {
    return &jp_kind_names[kind].header;
}

jp_ref jp_type_name(jp_value value) {
    jp_kind kind = jp_kind_of(value);
    return kind == JP_INSTANCE ? jp_as_class(jp_class_of(value.as.ref))->name : jp_kind_name(kind);
}

void jp_text_scalar(jp_value value) {
    if (value.tag == JP_BOOLEAN)
        jp_text_boolean(jp_unbox_boolean(value));
    else if (value.tag == JP_INTEGER)
        jp_text_integer(value.as.integer);
    else if (value.tag == JP_FLOAT)
        jp_text_float(value.as.real);
    else
        jp_text_string(value.as.ref ? value.as.ref : jp_kind_name(JP_NIL));
}

static void jp_text_escape(uint32_t code) {
    char escape[16];
    const char *format = code < 0x100 ? "\\x%02lx" : code < 0x10000 ? "\\u%04lx" : "\\U%08lx";
    snprintf(escape, sizeof escape, format, (unsigned long)code);
    jp_text_c(code == '\n' ? "\\n" : code == '\r' ? "\\r" : code == '\t' ? "\\t" : escape);
}

static void jp_text_quoted(const jp_string *string) {
    bool is_bytes = string->header.kind != JP_STRING;
    const char *at = string->bytes, *end = at + string->size;
    char quote = memchr(at, '\'', string->size) && !memchr(at, '"', string->size) ? '"' : '\'';
    if (is_bytes) jp_text_byte('b');
    jp_text_byte(quote);
    while (at != end) {
        uint32_t code = is_bytes ? (unsigned char)*at++ : jp_read_character(&at);
        if (code == '\\' || code == (uint32_t)quote) jp_text_byte('\\');
        if ((is_bytes && code >= JP_ASCII_COUNT) || !jp_is_printable(code))
            jp_text_escape(code);
        else
            jp_text_character(code);
    }
    jp_text_byte(quote);
}

static void jp_text_range(const jp_range *range) {
    jp_text_c("range(");
    jp_text_integer(range->start);
    jp_text_c(", ");
    jp_text_integer(range->stop);
    if (range->step != 1) {
        jp_text_c(", ");
        jp_text_integer(range->step);
    }
    jp_text_byte(')');
}

static void jp_text_tagged(jp_ref first, jp_ref second) {
    jp_text_byte('<');
    jp_text_string(first);
    if (second) {
        jp_text_byte(' ');
        jp_text_string(second);
    }
    jp_text_byte('>');
}

static void jp_text_instance(jp_ref instance, int levels) {
    jp_value method;
    jp_ref cls = jp_class_of(instance);
    if (levels != JP_ALL_LEVELS || !jp_find_member(cls, &jp_name_toString.header, &method)) {
        jp_text_tagged(jp_as_class(cls)->name, jp_kind_name(JP_INSTANCE));
        return;
    }
    jp_value text = jp_call_with(method, jp_box_ref(instance));
    if (!jp_failed() && jp_need(text, JP_STRING, "the result of toString()"))
        jp_text_string(text.as.ref);
}

static void jp_text_item(jp_value value, int levels);

/* A `toString` method may change the collection, so its size is read again for each item. */
static void jp_text_items(jp_ref collection, int levels) {
    bool keyed = collection->kind == JP_DICT || collection->kind == JP_SET;
    const char *separator = "";
    for (int64_t i = 0; !jp_failed(); i++) {
        if (i >= (keyed ? jp_as_dict(collection)->used : jp_sequence_length(collection))) break;
        const jp_entry *entry = keyed ? &jp_as_dict(collection)->entries[i] : NULL;
        if (entry && entry->key_tag == JP_ERASED) continue;
        jp_text_c(separator);
        separator = ", ";
        jp_push(entry ? jp_entry_value(entry) : jp_nil());
        jp_text_item(entry ? jp_entry_key(entry) : jp_sequence_at(collection, i), levels);
        jp_value value = *--jp_stack_top;
        if (collection->kind != JP_DICT || jp_failed()) continue;
        jp_text_c(": ");
        jp_text_item(value, levels);
    }
    if (collection->kind == JP_TUPLE && jp_tuple_length(collection) == 1) jp_text_byte(',');
}

static void jp_text_collection(jp_ref collection, const char brackets[2], int levels) {
    jp_text_byte(brackets[0]);
    if ((collection->flags & JP_SHOWING) || levels == 0) {
        jp_text_c("...");
    } else if (levels != JP_ALL_LEVELS) {
        jp_text_items(collection, levels - 1);
    } else if (!jp_enter(JP_RUNTIME_FRAME)) {
        jp_push(jp_box_ref(collection));
        collection->flags |= JP_SHOWING;
        jp_text_items(collection, levels);
        collection->flags &= (uint8_t)~JP_SHOWING;
        jp_stack_top--;
        jp_leave(JP_RUNTIME_FRAME);
    }
    jp_text_byte(brackets[1]);
}

static void jp_text_item(jp_value value, int levels) {
    jp_kind kind = jp_kind_of(value);
    jp_ref object = jp_object_in(value);
    if (!object) {
        jp_text_scalar(value);
        return;
    }
    switch (kind) {
    case JP_STRING:
    case JP_BYTES:
        jp_text_quoted(jp_as_string(object));
        break;
    case JP_BYTE_ARRAY:
        jp_text_c("ByteArray(");
        jp_text_quoted(jp_as_string(object));
        jp_text_byte(')');
        break;
    case JP_LIST:
        jp_text_collection(object, "[]", levels);
        break;
    case JP_TUPLE:
        jp_text_collection(object, "()", levels);
        break;
    case JP_DICT:
    case JP_SET:
        if (kind == JP_SET && jp_dict_length(object) == 0)
            jp_text_c("Set()");
        else
            jp_text_collection(object, "{}", levels);
        break;
    case JP_RANGE:
        jp_text_range(jp_as_range(object));
        break;
    case JP_BOUND:
        jp_text_item(jp_box_ref(jp_as_bound(object)->function), levels);
        break;
    case JP_HANDLE:
        jp_text_tagged(jp_string_from_c(jp_handle_type_of(object)->name), jp_kind_name(JP_HANDLE));
        break;
    case JP_FUNCTION:
    case JP_MODULE:
        jp_text_tagged(jp_kind_name(kind), &jp_function_shape(object)->name->header);
        break;
    case JP_CLASS:
        jp_text_tagged(jp_kind_name(kind), jp_as_class(object)->name);
        break;
    case JP_INSTANCE:
        jp_text_instance(object, levels);
        break;
    default:
        jp_text_tagged(jp_kind_name(kind), NULL);
    }
}

void jp_text_value(jp_value value) {
    if (jp_kind_of(value) == JP_STRING)
        jp_text_string(value.as.ref);
    else
        jp_text_item(value, JP_ALL_LEVELS);
}

void jp_text_plainly(jp_value value, bool quoted) {
    if (quoted || jp_kind_of(value) != JP_STRING)
        jp_text_item(value, JP_MESSAGE_LEVELS);
    else
        jp_text_string(value.as.ref);
}

jp_ref jp_repr(jp_value value) {
    size_t start = jp_text_begin();
    jp_text_item(value, JP_ALL_LEVELS);
    if (jp_failed()) jp_text_drop(start);
    return jp_text_end(start);
}

jp_ref jp_shown(jp_value value) {
    return jp_kind_of(value) == JP_STRING ? value.as.ref : jp_repr(value);
}
