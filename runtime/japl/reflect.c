#include "japl/reflect.h"

#include "japl/class.h"
#include "japl/list.h"

static bool jp_is_spelled(jp_string *known, jp_ref name) {
    return known && known != &jp_name_further && jp_string_equal(&known->header, name);
}

static jp_string *jp_name_in_shape(jp_ref object, jp_ref name) {
    if (object->shape < JP_FIRST_SHAPE) return NULL;
    const jp_shape *shape = jp_shape_of(object);
    for (uint32_t i = 0; i < shape->member_count; i++)
        if (jp_is_spelled(shape->members[i].name, name)) return shape->members[i].name;
    for (uint32_t i = 0; i < shape->field_count; i++)
        if (jp_is_spelled(shape->fields[i].name, name)) return shape->fields[i].name;
    return NULL;
}

/* The program's tables compare names by address, so this finds the string that they have. */
static jp_ref jp_known_name(jp_value owner, jp_ref name) {
    jp_kind kind = jp_kind_of(owner);
    jp_string *known = NULL;
    if (kind == JP_INSTANCE || kind == JP_MODULE) known = jp_name_in_shape(owner.as.ref, name);
    if (kind == JP_INSTANCE || kind == JP_CLASS) {
        jp_ref order =
            jp_as_class(kind == JP_CLASS ? owner.as.ref : jp_class_of(owner.as.ref))->order;
        for (int64_t i = 0; !known && i < jp_list_length(order); i++)
            known = jp_name_in_shape(jp_list_refs(order)[i], name);
        return known ? &known->header : name;
    }
    for (uint32_t i = 0; !known && i < jp_the_program->method_count; i++)
        if (jp_is_spelled(jp_the_program->methods[i].name, name))
            known = jp_the_program->methods[i].name;
    return known ? &known->header : name;
}

jp_value jp_get_named(jp_value owner, jp_ref name, int64_t module) {
    return jp_get_attribute(owner, jp_known_name(owner, name), (int)module);
}

/* No code of the program runs, so all that can be raised says that the attribute is missing. */
bool jp_has_named(jp_value owner, jp_ref name, int64_t module) {
    jp_get_named(owner, name, module);
    return !jp_catch();
}

jp_value jp_get_named_or(jp_value owner, jp_ref name, jp_value otherwise, int64_t module) {
    jp_value found = jp_get_named(owner, name, module);
    return jp_catch() ? otherwise : found;
}

void jp_set_named(jp_value owner, jp_ref name, jp_value value, int64_t module) {
    jp_set_attribute(owner, jp_known_name(owner, name), (int)module, value);
}
