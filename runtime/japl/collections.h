/* The built-in functions over collections, and the methods of lists, dicts and sets. A method's
 * first argument is of its kind. */
#ifndef JP_COLLECTIONS_H
#define JP_COLLECTIONS_H

#include "japl/primitive.h"

JP_API JP_WALKS jp_value jp_min(jp_args args);
JP_API JP_WALKS jp_value jp_max(jp_args args);
JP_API JP_WALKS jp_value jp_sum(jp_args args);
JP_API JP_WALKS jp_value jp_to_bytes(jp_args args);
JP_API JP_WALKS jp_value jp_to_byte_array(jp_args args);
JP_API JP_WALKS jp_value jp_to_list(jp_args args);
JP_API JP_WALKS jp_value jp_to_tuple(jp_args args);
JP_API JP_REENTERS jp_value jp_to_dict(jp_args args);
JP_API JP_WALKS jp_value jp_to_set(jp_args args);

/* A tuple of the arguments from `first` on. */
JP_API JP_ALLOCATES jp_ref jp_remaining(jp_args args, int first);

JP_API jp_value jp_list_append(jp_args args);
JP_API JP_WALKS jp_value jp_list_extend(jp_args args);
JP_API jp_value jp_list_insert(jp_args args);
JP_API jp_value jp_list_pop(jp_args args);
JP_API jp_value jp_list_remove(jp_args args);
/* `index` and `contains` serve a tuple too. */
JP_API jp_value jp_list_index(jp_args args);
JP_API jp_value jp_list_contains(jp_args args);
JP_API jp_value jp_list_reverse(jp_args args);
JP_API jp_value jp_list_clear(jp_args args);
void jp_reverse_items(jp_ref list);
/* How many items of a list or a tuple are equal to `item`. */
JP_PRIMITIVE JP_RAISES jp_natural jp_count_items(jp_value sequence, jp_value item);

JP_API jp_value jp_dict_get(jp_args args);
JP_API jp_value jp_dict_contains(jp_args args);
JP_API jp_value jp_dict_values(jp_args args);
JP_API jp_value jp_dict_items(jp_args args);
JP_API jp_value jp_dict_pop(jp_args args);
JP_API jp_value jp_dict_clear(jp_args args);
JP_API jp_value jp_set_add(jp_args args);

#endif
