#include "japl/primitive.h"

#include "japl/class.h"

jp_value jp_give_kind(const char *kind) {
    jp_value text = jp_box_ref(jp_string_from_c(kind));
    jp_set_attribute(jp_box_ref(jp_thrown), &jp_name_kind.header, 0, text);
    return jp_nil();
}
