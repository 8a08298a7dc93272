#include "japl/error.h"

#include "japl/call.h"
#include "japl/class.h"
#include "japl/print.h"
#include "japl/sequence.h"
#include "japl/show.h"

#include <stdarg.h>

/* A line that an exception has passed. The list starts at the outermost. */
typedef struct jp_frame {
    jp_object header;
    jp_ref inner;
    const jp_site *site;
    int line;
    /* How often in a row, so that runaway recursion takes no heap as it unwinds. */
    uint32_t count;
} jp_frame;

/* A traceback prints a frame this often in a row, and this many at each end. */
enum { JP_REPEATS_SHOWN = 3, JP_FRAMES_AT_EACH_END = 50 };

/* A longer chain of contexts keeps its latest exceptions and its first. */
enum { JP_LONGEST_CHAIN = 32 };

static const char *const jp_error_names[JP_ERROR_COUNT] = {
    "Exception",      "TypeError",      "ValueError",     "ReferenceError",
    "AttributeError", "IndexError",     "KeyError",       "ZeroDivisionError",
    "OverflowError",  "AssertionError", "RecursionError", "StopIteration",
    "IOError",        "EOFError",       "RuntimeError",   "NativeError"};

jp_ref jp_thrown;
/* The last frame that was added, unless its traceback may have been shared since. */
static jp_ref jp_newest_frame;
static jp_ref jp_error_classes[JP_ERROR_COUNT];

static jp_value jp_exception_init(jp_args args) {
    jp_value message = args.count > 1 ? args.at[1] : jp_box_ref(jp_empty_string());
    jp_set_attribute(args.at[0], &jp_name_message.header, 0, message);
    return jp_nil();
}

static jp_value jp_exception_to_string(jp_args args) {
    jp_value message = jp_get_attribute(args.at[0], &jp_name_message.header, 0);
    if (jp_failed()) return jp_nil();
    jp_push(message);
    jp_ref text = jp_shown(message);
    jp_stack_top--;
    return jp_box_ref(text);
}

static void jp_add_exception_members(jp_ref cls) {
    static const jp_shape init = {&jp_name_init,     0, NULL, 0, 0, NULL, 0,
                                  jp_exception_init, 1, 2,    0};
    static const jp_shape to_string = {&jp_name_toString,      0, NULL, 0, 0, NULL, 0,
                                       jp_exception_to_string, 1, 1,    0};
    jp_class_define(cls, &jp_name_message.header, jp_box_ref(jp_empty_string()));
    jp_class_define(cls, &jp_name_init.header, jp_box_ref(jp_runtime_function(&init)));
    jp_class_define(cls, &jp_name_toString.header, jp_box_ref(jp_runtime_function(&to_string)));
}

jp_ref jp_error_class(jp_error error) {
    if (jp_error_classes[error]) return jp_error_classes[error];
    jp_ref cls = jp_class_new(jp_string_from_c(jp_error_names[error]), JP_CLASS);
    if (error == JP_EXCEPTION)
        jp_add_exception_members(cls);
    else
        jp_class_inherit(cls, jp_box_ref(jp_error_class(JP_EXCEPTION)));
    if (error == JP_IO_ERROR)
        jp_class_define(cls, &jp_name_kind.header, jp_box_ref(jp_string_from_c("other")));
    jp_keep(&jp_error_classes[error]);
    return jp_error_classes[error] = cls;
}

static void jp_text_format(const char *format, va_list arguments) {
    for (; *format; format++) {
        if (*format != '%') {
            jp_text_byte(*format);
            continue;
        }
        char directive = *++format;
        if (directive == 's') {
            jp_text_c(va_arg(arguments, const char *));
        } else if (directive == 'd') {
            jp_text_integer(va_arg(arguments, int));
        } else {
            jp_value value = va_arg(arguments, jp_value);
            if (directive == 't') value = jp_box_ref(jp_type_name(value));
            jp_text_plainly(value, directive == 'r');
        }
    }
}

void jp_throw(jp_error error, jp_value message) {
    jp_ref exception = jp_instance_new(jp_error_class(error));
    jp_set_attribute(jp_box_ref(exception), &jp_name_message.header, 0, message);
    jp_thrown = exception;
}

jp_value jp_fail(jp_error error, const char *format, ...) {
    size_t start = jp_text_begin();
    va_list arguments;
    va_start(arguments, format);
    jp_text_format(format, arguments);
    va_end(arguments);
    jp_throw(error, jp_box_ref(jp_text_end(start)));
    return jp_nil();
}

bool jp_need(jp_value value, jp_kind kind, const char *needer) {
    if (jp_kind_of(value) == kind) return true;
    jp_fail(JP_TYPE_ERROR, "%s needs a value of type %v, not %t", needer,
            jp_box_ref(jp_kind_name(kind)), value);
    return false;
}

void jp_throw_unbound(const char *name) {
    jp_fail(JP_REFERENCE_ERROR, "'%s' is not bound", name);
}

void jp_raise(jp_value exception) {
    if (!jp_is_of(exception, jp_box_ref(jp_error_class(JP_EXCEPTION)))) {
        jp_fail(JP_TYPE_ERROR, "only an Exception can be raised, not %t", exception);
        return;
    }
    if (jp_kind_of(exception) == JP_CLASS) {
        jp_push(exception);
        exception = jp_call(0);
        if (jp_failed()) return;
    }
    jp_raise_from(exception.as.ref, NULL);
}

void jp_raise_from(jp_ref exception, jp_ref traceback) {
    jp_thrown = exception;
    exception->flags |= JP_STALE_CONTEXT;
    jp_newest_frame = NULL;
    *jp_traceback_of(exception) = traceback;
    jp_written(exception);
}

static void jp_set_context(jp_ref exception, jp_ref context) {
    if (*jp_context_of(exception) == context) return;
    *jp_context_of(exception) = context;
    exception->flags &= (uint8_t)~JP_CONTEXTS_DROPPED;
    jp_written(exception);
}

static bool jp_is_among(jp_ref exception, const jp_ref *exceptions, int count) {
    for (int i = 0; i < count; i++)
        if (exceptions[i] == exception) return true;
    return false;
}

/* An exception leaves the inner handlers first, so `handled` goes at the far end of its chain. The
 * chain is linked anew from exceptions that all differ, which rules out a cycle. */
void jp_chain(jp_ref handled) {
    if (!handled) return;
    if ((jp_thrown->flags & JP_STALE_CONTEXT) && handled != jp_thrown)
        jp_set_context(jp_thrown, NULL);
    jp_thrown->flags &= (uint8_t)~JP_STALE_CONTEXT;

    jp_ref chain[2 * JP_LONGEST_CHAIN];
    int own = 0;
    for (jp_ref next = jp_thrown; next && own < JP_LONGEST_CHAIN; next = *jp_context_of(next))
        chain[own++] = next;
    if (jp_is_among(handled, chain, own)) return;
    int count = own;
    for (jp_ref next = handled; next && count < own + JP_LONGEST_CHAIN;
         next = *jp_context_of(next)) {
        if (jp_is_among(next, chain, own)) break;
        chain[count++] = next;
    }

    bool is_too_long = count > JP_LONGEST_CHAIN;
    if (is_too_long) {
        chain[JP_LONGEST_CHAIN - 1] = chain[count - 1];
        count = JP_LONGEST_CHAIN;
    }
    for (int i = 0; i < count; i++)
        jp_set_context(chain[i], i + 1 < count ? chain[i + 1] : NULL);
    if (is_too_long) chain[count - 2]->flags |= JP_CONTEXTS_DROPPED;
}

void jp_trace(const jp_site *site, int line) {
    jp_frame *frame = (jp_frame *)(void *)*jp_traceback_of(jp_thrown);
    if (frame && &frame->header == jp_newest_frame && frame->site == site && frame->line == line) {
        frame->count++;
        return;
    }
    frame = jp_new_record(sizeof *frame, JP_RECORD, 1);
    frame->inner = *jp_traceback_of(jp_thrown);
    frame->site = site;
    frame->line = line;
    frame->count = 1;
    *jp_traceback_of(jp_thrown) = jp_newest_frame = &frame->header;
    jp_written(jp_thrown);
}

bool jp_handles(jp_ref caught, jp_value classes) {
    if (jp_kind_of(classes) != JP_TUPLE) return jp_is_of(jp_box_ref(caught), classes);
    for (int64_t i = 0; i < jp_tuple_length(classes.as.ref) && !jp_failed(); i++)
        if (jp_is_of(jp_box_ref(caught), jp_tuple_items(classes.as.ref)[i])) return true;
    return false;
}

/* Steps over a frame and those like it that follow, and gives how many they are. */
static long jp_skip_run(const jp_frame **frame) {
    const jp_frame *first = *frame;
    long count = 0;
    while (*frame && (*frame)->site == first->site && (*frame)->line == first->line) {
        count += (long)(*frame)->count;
        *frame = (const jp_frame *)(void *)(*frame)->inner;
    }
    return count;
}

/* Writes a line to standard error. The format is that of `jp_fail`. */
static void jp_report(const char *format, ...) {
    size_t start = jp_text_begin();
    va_list arguments;
    va_start(arguments, format);
    jp_text_format(format, arguments);
    va_end(arguments);
    jp_text_report(start);
}

static void jp_print_run(const jp_frame *frame, long count) {
    for (long i = 0; i < count && i < JP_REPEATS_SHOWN; i++)
        jp_report("  File \"%s\", line %d, in %s", frame->site->file, frame->line,
                  frame->site->function);
    if (count > JP_REPEATS_SHOWN)
        jp_report("  [the line above, %d more times]", (int)(count - JP_REPEATS_SHOWN));
}

static void jp_print_traceback(const jp_frame *outermost) {
    long runs = 0, omitted = 0;
    for (const jp_frame *frame = outermost; frame; runs++)
        jp_skip_run(&frame);
    jp_report("Traceback (most recent call last):");
    const jp_frame *next = outermost;
    for (long run = 0; next; run++) {
        const jp_frame *frame = next;
        long count = jp_skip_run(&next);
        if (run >= JP_FRAMES_AT_EACH_END && run < runs - JP_FRAMES_AT_EACH_END) {
            omitted += count;
            continue;
        }
        if (omitted > 0) jp_report("  [%d more frames]", (int)omitted);
        omitted = 0;
        jp_print_run(frame, count);
    }
}

static void jp_print_exception(jp_value exception) {
    jp_value message = jp_get_attribute(exception, &jp_name_message.header, 0);
    jp_push(message);
    jp_ref text = jp_failed() ? NULL : jp_shown(message);
    if (jp_catch()) text = jp_empty_string();
    jp_print_traceback((const jp_frame *)(void *)*jp_traceback_of(exception.as.ref));
    jp_report("%t: %v", exception, jp_box_ref(text));
}

void jp_report_uncaught(void) {
    /* Showing a message may run the program, which may collect, and change the chain. */
    jp_value *chain = jp_stack_top;
    int count = 0;
    for (jp_ref next = jp_catch(); next && count < JP_LONGEST_CHAIN; next = *jp_context_of(next)) {
        jp_push(jp_box_ref(next));
        count++;
    }
    jp_print_exception(chain[--count]);
    while (count-- > 0) {
        if (chain[count].as.ref->flags & JP_CONTEXTS_DROPPED)
            jp_report("\n[more exceptions, each raised while the one before was handled]");
        jp_report("\nDuring handling of the above exception, another exception occurred:\n");
        jp_print_exception(chain[count]);
    }
}
