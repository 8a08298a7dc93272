#include "japl/class.h"

#include "japl/call.h"
#include "japl/dict.h"
#include "japl/list.h"

#include <string.h>

jp_string jp_name_init = JP_ASCII("init"), jp_name_toString = JP_ASCII("toString"),
          jp_name_iter = JP_ASCII("iter"), jp_name_message = JP_ASCII("message"),
          jp_name_kind = JP_ASCII("kind");

jp_string jp_name_further = JP_ASCII("...");

/* Where an attribute of an object is, or would be put. */
typedef struct jp_place {
    /* A field or a global, with the flag that says whether it is set, if it has one. */
    void *at;
    jp_storage storage;
    bool *flag;
    bool constant;
    /* Otherwise the object's dict of further attributes, if it can have one. */
    jp_ref *dict;
} jp_place;

static jp_entry *jp_find_named(jp_ref dict, jp_ref name) {
    return dict ? jp_dict_find_string(dict, name) : NULL;
}

static void jp_put_named(jp_ref owner, jp_ref *dict, jp_ref name, jp_value value) {
    if (!*dict) *dict = jp_dict_new(JP_DICT);
    jp_written(owner);
    jp_dict_set_value(*dict, jp_dict_claim_string(*dict, name), value);
}

jp_ref jp_class_new(jp_ref name, uint32_t shape) {
    jp_class *cls = jp_new_record(sizeof *cls, JP_CLASS, 5);
    cls->header.shape = shape;
    cls->name = name;
    cls->order = jp_list_new(JP_AS_REF, 4);
    jp_list_push(cls->order, jp_box_ref(&cls->header));
    if (shape == JP_CLASS) return &cls->header;
    for (uint32_t i = 0; i <= jp_shape_of(&cls->header)->instance_shapes; i++)
        jp_classes[shape - JP_FIRST_SHAPE + i] = &cls->header;
    return &cls->header;
}

jp_ref jp_value_class(uint32_t shape) {
    uint32_t index = shape - JP_FIRST_SHAPE;
    if (jp_classes[index]) return jp_classes[index];
    return jp_class_new(&jp_the_program->shapes[index].name->header, shape);
}

static bool jp_descends(jp_ref cls, jp_ref ancestor) {
    jp_ref order = jp_as_class(cls)->order;
    for (int64_t i = 0; i < jp_list_length(order); i++)
        if (jp_list_refs(order)[i] == ancestor) return true;
    return false;
}

void jp_class_inherit(jp_ref cls, jp_value parent) {
    if (jp_kind_of(parent) != JP_CLASS || jp_is_value_class(parent.as.ref)) {
        jp_fail(JP_TYPE_ERROR, "a class cannot inherit from %r", parent);
        return;
    }
    jp_class *child = jp_as_class(cls), *base = jp_as_class(parent.as.ref);
    for (int64_t i = 0; i < jp_list_length(base->order); i++) {
        jp_ref ancestor = jp_list_refs(base->order)[i];
        if (!jp_descends(cls, ancestor)) jp_list_push(child->order, jp_box_ref(ancestor));
    }
    const jp_entry *entry = NULL;
    while (base->private_to && (entry = jp_dict_next(base->private_to, entry)) != NULL)
        if (!jp_find_named(child->private_to, entry->key.ref))
            jp_put_named(cls, &child->private_to, entry->key.ref, jp_entry_value(entry));
}

void jp_class_define(jp_ref cls, jp_ref name, jp_value value) {
    jp_put_named(cls, &jp_as_class(cls)->members, name, value);
}

void jp_class_mark(jp_ref cls, jp_ref name, bool constant, int private_to) {
    jp_class *marked = jp_as_class(cls);
    jp_entry *inherited = jp_find_named(marked->private_to, name);
    if (inherited) jp_dict_erase(marked->private_to, inherited);
    if (private_to) jp_put_named(cls, &marked->private_to, name, jp_box_integer(private_to));
    if (constant) jp_put_named(cls, &marked->constants, name, jp_nil());
}

jp_ref jp_class_of(jp_ref instance) {
    if (instance->shape == JP_INSTANCE) return jp_as_open(instance)->cls;
    return jp_classes[instance->shape - JP_FIRST_SHAPE];
}

jp_ref jp_instance_new(jp_ref cls) {
    if (cls->shape == JP_CLASS) {
        jp_open *open = jp_new_record(sizeof *open, JP_INSTANCE, 4);
        open->cls = cls;
        return &open->header;
    }
    size_t bytes = jp_shape_of(cls)[1].detail;
    jp_ref instance = jp_new(bytes, JP_INSTANCE, cls->shape + 1);
    memset(instance + 1, 0, bytes - sizeof *instance);
    return instance;
}

bool jp_is_of(jp_value value, jp_value cls) {
    if (!jp_need(cls, JP_CLASS, "the right of 'of'")) return false;
    jp_kind kind = jp_kind_of(value);
    if (kind == JP_CLASS) return jp_descends(value.as.ref, cls.as.ref);
    if (kind == JP_INSTANCE) return jp_descends(jp_class_of(value.as.ref), cls.as.ref);
    return jp_is_value_class(cls.as.ref) && jp_shape_of(cls.as.ref)->detail == (uint32_t)kind;
}

/* Attributes. */

NIFC_INLINE jp_place jp_place_of(jp_ref owner, jp_ref name) {
    jp_place place = {NULL, JP_AS_VALUE, NULL, false, NULL};
    if (owner->shape == JP_INSTANCE) place.dict = &jp_as_open(owner)->fields;
    if (owner->kind == JP_CLASS && !jp_is_value_class(owner))
        place.dict = &jp_as_class(owner)->members;
    if (owner->shape < JP_FIRST_SHAPE) return place;
    const jp_shape *shape = jp_shape_of(owner);
    for (uint32_t i = 0; i < shape->member_count; i++) {
        const jp_variable *member = &shape->members[i];
        if (&member->name->header != name) continue;
        jp_place global = {member->place, member->storage, member->flag, member->constant, NULL};
        return global;
    }
    for (uint32_t i = 0; owner->kind == JP_INSTANCE && i < shape->field_count; i++) {
        const jp_field *field = &shape->fields[i];
        void *at = (char *)owner + field->offset;
        if (field->name == &jp_name_further) place.dict = at;
        if (field->name != jp_as_string(name)) continue;
        bool *flag = field->flag_offset ? (bool *)((char *)owner + field->flag_offset) : NULL;
        jp_place slot = {at, field->storage, flag, false, NULL};
        return slot;
    }
    return place;
}

/* Looks in the object itself, and not in a class or a parent. */
static bool jp_find_own(jp_ref owner, jp_ref name, jp_value *found) {
    jp_place place = jp_place_of(owner, name);
    if (place.at) {
        if (place.flag && !*place.flag) return false;
        *found = jp_load(place.storage, place.at);
        return true;
    }
    const jp_entry *entry = place.dict ? jp_find_named(*place.dict, name) : NULL;
    if (entry) *found = jp_entry_value(entry);
    return entry != NULL;
}

bool jp_find_member(jp_ref cls, jp_ref name, jp_value *found) {
    jp_ref order = jp_as_class(cls)->order;
    for (int64_t i = 0; i < jp_list_length(order); i++)
        if (jp_find_own(jp_list_refs(order)[i], name, found)) return true;
    return false;
}

/* Whether `owner` has attributes of its own, and `module` may use this one. */
static bool jp_may_reach(jp_value owner, jp_ref name, int module) {
    jp_kind kind = jp_kind_of(owner);
    if (kind != JP_INSTANCE && kind != JP_CLASS) return kind == JP_MODULE;
    jp_ref cls = kind == JP_CLASS ? owner.as.ref : jp_class_of(owner.as.ref);
    const jp_entry *home = jp_find_named(jp_as_class(cls)->private_to, name);
    return !home || module == 0 || home->value.integer == module;
}

void jp_throw_no_attribute(jp_value owner, jp_ref name) {
    jp_kind kind = jp_kind_of(owner);
    const char *format =
        kind == JP_CLASS || kind == JP_MODULE ? "%r has no attribute %r" : "%t has no attribute %r";
    if (jp_may_reach(owner, name, 0) && !jp_may_reach(owner, name, -1))
        format = "%r has no attribute %r that this module can reach";
    jp_fail(JP_ATTRIBUTE_ERROR, format, owner, jp_box_ref(name));
}

static void jp_throw_read_only(jp_value owner, jp_ref name) {
    jp_fail(JP_ATTRIBUTE_ERROR, "attribute %r of %r cannot be changed", jp_box_ref(name), owner);
}

static jp_value jp_get_method(jp_value owner, jp_ref name) {
    for (uint32_t i = 0; i < jp_the_program->method_count; i++) {
        const jp_method *method = &jp_the_program->methods[i];
        if (&method->name->header == name && method->kind == jp_kind_of(owner))
            return jp_box_ref(jp_bind(method->function, owner.as.ref));
    }
    jp_throw_no_attribute(owner, name);
    return jp_nil();
}

jp_value jp_get_attribute(jp_value owner, jp_ref name, int module) {
    if (!jp_may_reach(owner, name, module)) return jp_get_method(owner, name);
    jp_value found = jp_nil();
    jp_ref object = owner.as.ref;
    if (object->kind == JP_CLASS ? jp_find_member(object, name, &found)
                                 : jp_find_own(object, name, &found))
        return found;
    if (object->kind == JP_INSTANCE && jp_find_member(jp_class_of(object), name, &found))
        return jp_bind_member(found, object);
    if (object->kind == JP_MODULE && jp_place_of(object, name).at)
        return jp_fail(JP_REFERENCE_ERROR, "%r is not bound", jp_box_ref(name));
    jp_throw_no_attribute(owner, name);
    return jp_nil();
}

void jp_set_attribute(jp_value owner, jp_ref name, int module, jp_value value) {
    if (!jp_may_reach(owner, name, module)) {
        jp_throw_no_attribute(owner, name);
        return;
    }
    jp_ref object = owner.as.ref;
    jp_place place = jp_place_of(object, name);
    if (place.constant ||
        (object->kind == JP_CLASS && jp_find_named(jp_as_class(object)->constants, name))) {
        jp_throw_read_only(owner, name);
    } else if (object->kind == JP_MODULE && place.flag && !*place.flag) {
        jp_fail(JP_REFERENCE_ERROR, "%r is not bound", jp_box_ref(name));
    } else if (place.at) {
        jp_store(place.storage, place.at, value);
        if (place.flag) *place.flag = true;
        jp_written(object);
    } else if (place.dict) {
        jp_put_named(object, place.dict, name, value);
    } else {
        jp_throw_no_attribute(owner, name);
    }
}

void jp_delete_attribute(jp_value owner, jp_ref name, int module) {
    jp_value old;
    if (!jp_may_reach(owner, name, module) || jp_kind_of(owner) == JP_MODULE ||
        !jp_find_own(owner.as.ref, name, &old)) {
        jp_throw_no_attribute(owner, name);
        return;
    }
    jp_place place = jp_place_of(owner.as.ref, name);
    if (place.flag) {
        *place.flag = false;
        if (place.storage <= JP_AS_REF) jp_store(place.storage, place.at, jp_nil());
    } else if (place.dict) {
        jp_dict_erase(*place.dict, jp_find_named(*place.dict, name));
    }
}
