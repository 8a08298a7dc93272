#include "japl/sequence.h"

#include "japl/list.h"
#include "japl/text.h"

jp_ref jp_tuple_from_list(jp_ref list) {
    jp_ref tuple = jp_tuple_new(jp_list_length(list));
    for (int64_t i = 0; i < jp_list_length(list); i++)
        jp_tuple_items(tuple)[i] = jp_list_get(list, i);
    return tuple;
}

void jp_throw_zero_step(void) {
    jp_fail(JP_VALUE_ERROR, "the step must not be zero");
}

jp_ref jp_range_new(int64_t start, int64_t stop, int64_t step) {
    jp_range *range = jp_new_record(sizeof *range, JP_RANGE, 0);
    range->start = start;
    range->stop = stop;
    range->step = step;
    return &range->header;
}

jp_ref jp_byte_array_new(const char *bytes, size_t size, size_t more) {
    if ((uint64_t)size + more > UINT32_MAX) jp_out_of_memory();
    jp_string *array = jp_new_record(sizeof *array, JP_BYTE_ARRAY, 0);
    array->bytes = memcpy(jp_blob_new(size + more + 1), bytes, size);
    array->size = array->length = (uint32_t)size;
    array->hash = (uint32_t)(size + more);
    return &array->header;
}

/* `left + right`, one of which is a ByteArray. */
static jp_ref jp_binary_concat(const jp_string *left, const jp_string *right) {
    jp_string *sum = jp_as_string(jp_byte_array_new(left->bytes, left->size, right->size));
    memcpy((char *)(uintptr_t)sum->bytes + left->size, right->bytes, right->size);
    sum->size = sum->length = sum->hash;
    return left->header.kind == JP_BYTES ? jp_bytes_new(sum->bytes, sum->size) : &sum->header;
}

int64_t jp_sequence_length(jp_ref sequence) {
    if (sequence->kind == JP_LIST) return jp_list_length(sequence);
    if (sequence->kind == JP_TUPLE) return jp_tuple_length(sequence);
    if (sequence->kind != JP_RANGE) return jp_string_length(sequence);
    const jp_range *range = jp_as_range(sequence);
    uint64_t count = jp_range_count(range->start, range->stop, range->step);
    return count > INT64_MAX ? INT64_MAX : (int64_t)count;
}

jp_value jp_sequence_at(jp_ref sequence, int64_t index) {
    switch (sequence->kind) {
    case JP_LIST:
        return jp_list_get(sequence, index);
    case JP_TUPLE:
        return jp_tuple_items(sequence)[index];
    case JP_STRING:
        return jp_box_ref(jp_string_at(sequence, index));
    case JP_BYTES:
    case JP_BYTE_ARRAY:
        return jp_box_integer(jp_bytes_at(sequence, index));
    default:
        return jp_box_integer(jp_range_at(sequence, index));
    }
}

static jp_ref jp_tuple_concat(jp_ref left, jp_ref right) {
    size_t first = (size_t)jp_tuple_length(left), second = (size_t)jp_tuple_length(right);
    jp_ref sum = jp_tuple_new((int64_t)(first + second));
    memcpy(jp_tuple_items(sum), jp_tuple_items(left), first * sizeof(jp_value));
    memcpy(jp_tuple_items(sum) + first, jp_tuple_items(right), second * sizeof(jp_value));
    return sum;
}

jp_ref jp_sequence_concat(jp_ref left, jp_ref right) {
    if (left->kind == JP_TUPLE) return jp_tuple_concat(left, right);
    if (left->kind == JP_BYTE_ARRAY || right->kind == JP_BYTE_ARRAY)
        return jp_binary_concat(jp_as_string(left), jp_as_string(right));
    if (left->kind != JP_LIST) return jp_string_concat(left, right);
    jp_storage storage = jp_list_storage(jp_list_length(left) > 0 ? left : right);
    jp_ref sum = jp_list_new(storage, jp_list_length(left) + jp_list_length(right));
    jp_list_push_all(sum, left);
    jp_list_push_all(sum, right);
    return sum;
}

/* Fills `total` bytes, which are at least `size`, with copies of a pattern. */
static void jp_fill(void *bytes, size_t total, const void *pattern, size_t size) {
    jp_repeat_bytes(memcpy(bytes, pattern, size), size, total);
}

jp_ref jp_sequence_repeat(jp_ref sequence, int64_t times) {
    size_t length = (size_t)jp_sequence_length(sequence);
    if (times < 0 || length == 0) times = 0;
    size_t count = jp_total_bytes(0, (uint64_t)times, length);
    jp_ref result;
    if (sequence->kind == JP_LIST) {
        size_t each = jp_storage_size(jp_list_storage(sequence));
        result = jp_list_sized(jp_list_storage(sequence), (int64_t)count);
        if (count > 0)
            jp_fill(jp_as_list(result)->items, count * each, jp_as_list(sequence)->items,
                    length * each);
    } else if (sequence->kind == JP_TUPLE) {
        result = jp_tuple_new((int64_t)count);
        if (count > 0)
            jp_fill(jp_tuple_items(result), count * sizeof(jp_value), jp_tuple_items(sequence),
                    length * sizeof(jp_value));
    } else {
        const jp_string *text = jp_as_string(sequence);
        size_t size = jp_total_bytes(0, (uint64_t)times, text->size);
        char *bytes;
        result = jp_string_reserve(sequence->kind == JP_STRING ? JP_STRING : JP_BYTES, size, count,
                                   &bytes);
        if (count > 0) jp_fill(bytes, size, text->bytes, text->size);
        if (sequence->kind == JP_BYTE_ARRAY) result = jp_byte_array_new(bytes, size, 0);
    }
    return result;
}

/* Slices. */

/* Brings an end of a slice into `lowest..length + lowest`, where `lowest` is -1 going down. */
static int64_t jp_clamp_end(int64_t end, int64_t length, int64_t lowest) {
    if (end < 0) return end < -length ? lowest : end + length;
    return end < length ? end : length + lowest;
}

jp_ref jp_subsequence(jp_ref sequence, int64_t start, int64_t stop) {
    int64_t length = jp_sequence_length(sequence);
    start = jp_clamp_end(start, length, 0);
    stop = jp_clamp_end(stop, length, 0);
    int64_t count = start < stop ? stop - start : 0;
    if (sequence->kind == JP_LIST) return jp_list_copy(sequence, start, count);
    if (sequence->kind == JP_TUPLE) {
        jp_ref tuple = jp_tuple_new(count);
        memcpy(jp_tuple_items(tuple), jp_tuple_items(sequence) + start,
               (size_t)count * sizeof(jp_value));
        return tuple;
    }
    if (sequence->kind == JP_BYTE_ARRAY)
        return jp_byte_array_new(jp_as_string(sequence)->bytes + start, (size_t)count, 0);
    return jp_string_slice(sequence, (size_t)start, (size_t)count);
}

static jp_ref jp_strided_text(jp_ref text, int64_t start, int64_t step, int64_t count) {
    size_t piece = jp_text_begin();
    const char *bytes = jp_as_string(text)->bytes;
    for (int64_t i = 0; i < count; i++) {
        const char *at = bytes + jp_string_offset(text, (size_t)(start + i * step));
        if (text->kind != JP_STRING)
            jp_text_byte(*at);
        else
            jp_text_character(jp_read_character(&at));
    }
    if (text->kind == JP_STRING) return jp_text_end(piece);
    jp_text_drop(piece);
    bytes = count > 0 ? jp_text.bytes + piece : "";
    if (text->kind == JP_BYTES) return jp_bytes_new(bytes, (size_t)count);
    return jp_byte_array_new(bytes, (size_t)count, 0);
}

static jp_ref jp_strided(jp_ref sequence, int64_t start, int64_t step, int64_t count) {
    if (sequence->kind <= JP_BYTES || sequence->kind == JP_BYTE_ARRAY)
        return jp_strided_text(sequence, start, step, count);
    bool is_list = sequence->kind == JP_LIST;
    jp_ref items = jp_list_new(is_list ? jp_list_storage(sequence) : JP_AS_VALUE, count);
    for (int64_t i = 0; i < count; i++)
        jp_list_push(items, jp_sequence_at(sequence, start + i * step));
    return is_list ? items : jp_tuple_from_list(items);
}

static jp_value jp_subrange(const jp_range *range, int64_t start, int64_t stop, int64_t step) {
    if (jp_integer_multiply(start, range->step, &start) ||
        jp_integer_add(start, range->start, &start) ||
        jp_integer_multiply(stop, range->step, &stop) ||
        jp_integer_add(stop, range->start, &stop) || jp_integer_multiply(step, range->step, &step))
        return jp_nil();
    return jp_box_ref(jp_range_new(start, stop, step));
}

static bool jp_is_slice_part(jp_value part) {
    return jp_is_nil(part) || jp_need(part, JP_INTEGER, "a slice");
}

jp_value jp_slice(jp_value owner, jp_value start, jp_value stop, jp_value step) {
    if (!jp_is_slice_part(start) || !jp_is_slice_part(stop) || !jp_is_slice_part(step))
        return jp_nil();
    if (!jp_is_sequence(owner))
        return jp_fail(JP_TYPE_ERROR, "a value of type %t cannot be sliced", owner);
    int64_t by = jp_is_nil(step) ? 1 : step.as.integer;
    if (by == 0) {
        jp_throw_zero_step();
        return jp_nil();
    }
    jp_ref sequence = owner.as.ref;
    int64_t from = !jp_is_nil(start) ? start.as.integer : by > 0 ? 0 : INT64_MAX;
    int64_t to = !jp_is_nil(stop) ? stop.as.integer : by > 0 ? INT64_MAX : INT64_MIN;
    if (by == 1 && sequence->kind != JP_RANGE)
        return jp_box_ref(jp_subsequence(sequence, from, to));
    int64_t length = jp_sequence_length(sequence);
    from = jp_clamp_end(from, length, by > 0 ? 0 : -1);
    to = jp_clamp_end(to, length, by > 0 ? 0 : -1);
    if (sequence->kind == JP_RANGE) return jp_subrange(jp_as_range(sequence), from, to, by);
    return jp_box_ref(jp_strided(sequence, from, by, (int64_t)jp_range_count(from, to, by)));
}
