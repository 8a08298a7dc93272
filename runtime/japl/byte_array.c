#include "japl/byte_array.h"

void jp_remove_byte(jp_ref array, int64_t index) {
    jp_string *held = jp_as_string(array);
    unsigned char *at = jp_byte_array_bytes(array) + index;
    held->length = --held->size;
    memmove(at, at + 1, held->size - (size_t)index);
}

void jp_byte_array_reserve(jp_ref array, size_t more) {
    jp_string *held = jp_as_string(array);
    if (more <= held->hash - held->size) return;
    uint64_t needed = (uint64_t)held->size + more, roomy = needed + needed / 2 + 16;
    if (needed > UINT32_MAX) jp_out_of_memory();
    held->hash = (uint32_t)(roomy > UINT32_MAX ? needed : roomy);
    size_t bytes = jp_total_bytes(0, held->hash, 1);
    held->bytes = memcpy(jp_blob_new(bytes), held->bytes, held->size);
    jp_written(array);
}

void jp_append_bytes(jp_ref array, jp_ref items) {
    jp_string *held = jp_as_string(array);
    uint32_t size = jp_as_string(items)->size;
    jp_byte_array_reserve(array, size);
    memcpy(jp_byte_array_bytes(array) + held->size, jp_as_string(items)->bytes, size);
    held->length = held->size += size;
}
