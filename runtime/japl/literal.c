#include "japl/literal.h"

#include "japl/dict.h"
#include "japl/list.h"
#include "japl/sequence.h"

static jp_value jp_read_rows(const jp_value **rows) {
    jp_value row = *(*rows)++;
    if (row.tag <= JP_FLOAT) return row;
    bool is_keyed = row.tag == JP_DICT || row.tag == JP_SET;
    jp_storage storage =
        row.tag >= JP_FIRST_SHAPE ? (jp_storage)(row.tag - JP_FIRST_SHAPE) : JP_AS_VALUE;
    jp_ref items = jp_list_new(storage, row.as.integer);
    for (int64_t i = 0; i < row.as.integer; i++)
        jp_list_push(items, jp_read_rows(rows));
    if (!is_keyed) return jp_box_ref(row.tag == JP_TUPLE ? jp_tuple_from_list(items) : items);
    jp_ref dict = jp_dict_new((jp_kind)row.tag);
    if (!jp_failed()) jp_dict_fill(dict, items);
    return jp_box_ref(dict);
}

jp_value jp_literal(const jp_value *rows) {
    return jp_read_rows(&rows);
}
