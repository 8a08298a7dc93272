#include "bridge/values.h"

#include "bridge/handles.h"

#include <inttypes.h>
#include <stdio.h>

void nurl_host_throw_range(int64_t value, int64_t least, int64_t most, const char *what) {
    jp_value from = jp_box_integer(least), to = jp_box_integer(most), given = jp_box_integer(value);
    jp_fail(JP_OVERFLOW_ERROR, "%s needs an integer from %v to %v, not %v", what, from, to, given);
}

void nurl_host_throw_unsigned(uint64_t value) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, value);
    jp_fail(JP_OVERFLOW_ERROR, "%s does not fit in an integer", digits);
}

int64_t nurl_host_string_size(const char *what) {
    jp_value value = jp_stack_top[-1];
    if (jp_kind_of(value) != JP_STRING) {
        jp_guest_refuse(value, "a string", what);
        return 0;
    }
    const jp_string *string = jp_as_string(jp_unbox_ref(value));
    size_t size = string->size;
    if (size != string->length && jp_valid_utf8(string->bytes, size) != size)
        jp_fail(JP_VALUE_ERROR, "%s holds a lone surrogate, which has no encoding in UTF-8", what);
    return (int64_t)size;
}

char *nurl_host_take_bytes(void) {
    return (char *)(uintptr_t)jp_as_string(jp_unbox_ref(jp_guest_pop()))->bytes;
}

/* Pops a string that an `s` can hold, or gives null. */
static const char *nurl_host_pop_text(size_t *size, const char *what) {
    *size = (size_t)nurl_host_string_size(what);
    if (jp_failed()) return NULL;
    const char *bytes = nurl_host_take_bytes();
    if (!memchr(bytes, '\0', *size)) return bytes;
    jp_fail(JP_VALUE_ERROR, "%s cannot hold a zero byte", what);
    return NULL;
}

char *nurl_host_take_text(nurl_owner **owner, const char *what, const char *at) {
    size_t size;
    const char *bytes = nurl_host_pop_text(&size, what);
    if (!bytes) return NULL;
    char *text = memcpy(nurl_own(owner, size + 1, at), bytes, size);
    text[size] = '\0';
    return text;
}

char *nurl_host_take_new_text(const char *what, const char *at) {
    size_t size;
    const char *bytes = nurl_host_pop_text(&size, what);
    return bytes ? nurl_note_allocation(nurl_new_string(bytes, size, at), size + 1) : NULL;
}

int64_t nurl_host_take_name(const char *names, const char *what) {
    jp_value value = jp_guest_pop();
    const char *name = names;
    for (int64_t index = 0; jp_kind_of(value) == JP_STRING && *name; index++) {
        const jp_string *given = jp_as_string(jp_unbox_ref(value));
        size_t size = strcspn(name, ",");
        if (size == given->size && memcmp(name, given->bytes, size) == 0) return index;
        name += size + strspn(name + size, ", ");
    }
    jp_fail(JP_TYPE_ERROR, "%s needs the name of a variant (%s), not %r", what, names, value);
    return 0;
}

void nurl_host_give_bytes(const char *text, int64_t size) {
    size_t valid = jp_valid_utf8(text, (size_t)size);
    if (valid == (size_t)size)
        jp_push(jp_box_ref(size ? jp_string_new(text, valid) : jp_empty_string()));
    else
        jp_fail(JP_VALUE_ERROR, "a string from NURL is not UTF-8 at byte %v",
                jp_box_integer((int64_t)valid));
}

void nurl_host_give_text(const char *text) {
    if (text)
        nurl_host_give_bytes(text, (int64_t)strlen(text));
    else
        nurl_host_give_nil();
}

int64_t nurl_host_length(const char *what) {
    jp_value value = jp_stack_top[-1];
    if (jp_kind_of(value) == JP_LIST) return jp_list_length(jp_unbox_ref(value));
    jp_guest_refuse(value, "a list", what);
    return 0;
}

void nurl_host_give_list(int64_t storage, int64_t count) {
    jp_push(jp_box_ref(jp_list_new((jp_storage)storage, count > 0 ? count : 0)));
}

void nurl_host_box_items(jp_value value) {
    jp_list_adopt(jp_object_in(value), JP_AS_VALUE);
}

void nurl_host_append(void) {
    jp_value item = jp_guest_pop();
    nurl_host_box_items(item);
    jp_list_push(jp_unbox_ref(jp_stack_top[-1]), item);
}

/* Whether two copies of an element, neither of which is a list, are of the same value. */
static bool nurl_host_is_unchanged(jp_value before, jp_value after) {
    jp_kind kind = jp_kind_of(before);
    if (kind != jp_kind_of(after)) return false;
    if (before.tag != JP_REF) return memcmp(&before.as, &after.as, sizeof(int64_t)) == 0;
    if (kind == JP_STRING) return jp_string_equal(before.as.ref, after.as.ref);
    return kind == JP_NIL || nurl_host_is_same_handle(before, after);
}

/* Gives false if `after` is not a list like `before`, and so must take the place of `target`. */
static bool nurl_host_update(jp_value target, jp_value before, jp_value after, bool resizes) {
    if (jp_kind_of(before) != JP_LIST) return nurl_host_is_unchanged(before, after);
    if (jp_kind_of(after) != JP_LIST) return false;
    int64_t former_length = jp_list_length(before.as.ref), length = jp_list_length(after.as.ref);
    if (length != former_length && !resizes) return false;
    /* A callback may have changed the length of the list, or put something else in its place. */
    if (jp_kind_of(target) != JP_LIST) return true;
    jp_ref list = target.as.ref;
    for (int64_t i = 0; i < length && i < former_length && i < jp_list_length(list); i++) {
        jp_value item = jp_list_get(after.as.ref, i);
        jp_value present = jp_list_get(list, i), former = jp_list_get(before.as.ref, i);
        if (!nurl_host_update(present, former, item, resizes)) jp_list_set(list, i, item);
    }
    if (length == former_length) return true;
    while (jp_list_length(list) > (length < former_length ? length : former_length))
        jp_list_remove_at(list, jp_list_length(list) - 1);
    for (int64_t i = jp_list_length(list); i < length; i++)
        jp_list_push(list, jp_list_get(after.as.ref, i));
    return true;
}

void nurl_host_write_back(int64_t slot, int64_t before, bool resizes) {
    jp_value after = jp_guest_pop();
    nurl_host_update(jp_stack[slot], jp_stack[before], after, resizes);
}

void nurl_host_resize(char *owner, int64_t count, int64_t size, int64_t part_size, const char *at) {
    nurl_owner *resized = (nurl_owner *)(void *)owner;
    if (count > 1) {
        free(resized->allocation);
        resized->capacity = jp_total_bytes(0, (uint64_t)count, (size_t)size);
        resized->allocation = nurl_noted_zalloc((int64_t)resized->capacity, at);
    }
    if (part_size > 0) nurl_add_parts(resized, count, part_size, at);
}
