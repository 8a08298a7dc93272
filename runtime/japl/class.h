/* Classes, and attributes that are looked up by name.
 *
 * A class that the compiler could lay out has a shape that lists the globals which hold its
 * members, and the next shapes are for its instances. Any other class is open: its members and the
 * fields of its instances are in dicts. The built-in exceptions are open classes. */
#ifndef JP_CLASS_H
#define JP_CLASS_H

#include "japl/error.h"
#include "japl/program.h"

typedef struct jp_class {
    jp_object header;
    jp_ref name;
    /* A list of the class and its ancestors, in the order of lookup. */
    jp_ref order;
    /* Dicts, or nil while empty: the members without a global, the module that each private name
     * belongs to, and the names of the constants. */
    jp_ref members, private_to, constants;
} jp_class;

/* An instance of an open class. Any other exception starts with the first two fields too. */
typedef struct jp_open {
    jp_object header;
    jp_ref traceback, context, cls, fields;
} jp_open;

/* The names that the runtime looks up. A program uses these for the same text. */
JP_KNOWN extern jp_string jp_name_init, jp_name_toString, jp_name_iter, jp_name_message,
    jp_name_kind;
/* Names the field that holds a dict of further fields. No identifier is spelled so. */
JP_KNOWN extern jp_string jp_name_further;

NIFC_INLINE jp_class *jp_as_class(jp_ref object) {
    return (jp_class *)(void *)object;
}

NIFC_INLINE jp_open *jp_as_open(jp_ref object) {
    return (jp_open *)(void *)object;
}

NIFC_INLINE jp_ref *jp_traceback_of(jp_ref exception) {
    return (jp_ref *)(void *)(exception + 1);
}

/* The exception that was being handled when this one was raised, or NULL. */
NIFC_INLINE jp_ref *jp_context_of(jp_ref exception) {
    return jp_traceback_of(exception) + 1;
}

/* Whether it is `Integer`, `List` or one of their like. */
NIFC_INLINE bool jp_is_value_class(jp_ref cls) {
    return cls->shape != JP_CLASS && jp_shape_of(cls)->entry;
}

/* An open class has the shape JP_CLASS. */
JP_API JP_ALLOCATES jp_ref jp_class_new(jp_ref name, uint32_t shape);
JP_API JP_RAISES JP_ALLOCATES void jp_class_inherit(jp_ref cls, jp_value parent);
JP_API JP_ALLOCATES void jp_class_define(jp_ref cls, jp_ref name, jp_value value);
/* Modules count from 1, and 0 is none. */
JP_API JP_ALLOCATES void jp_class_mark(jp_ref cls, jp_ref name, bool constant, int private_to);
JP_API jp_ref jp_value_class(uint32_t shape);
JP_API JP_RAISES bool jp_is_of(jp_value value, jp_value cls);

jp_ref jp_class_of(jp_ref instance);
jp_ref jp_instance_new(jp_ref cls);
bool jp_find_member(jp_ref cls, jp_ref name, jp_value *found);

/* `module` is the one whose code asks. */
JP_API JP_RAISES JP_ALLOCATES_LITTLE JP_DYNAMIC jp_value jp_get_attribute(jp_value owner,
                                                                          jp_ref name, int module);
JP_API JP_RAISES JP_ALLOCATES JP_DYNAMIC void jp_set_attribute(jp_value owner, jp_ref name,
                                                               int module, jp_value value);
JP_API JP_RAISES JP_DYNAMIC void jp_delete_attribute(jp_value owner, jp_ref name, int module);
JP_API JP_THROWS void jp_throw_no_attribute(jp_value owner, jp_ref name);

#endif
