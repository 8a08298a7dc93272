/* How JAPL's values are held. Generated code reads no tag or header except through this file. */
#ifndef JP_VALUE_H
#define JP_VALUE_H

#include "nifc.h"

#include <float.h>

/* Before an enum, a structure or a global that generated code names. */
#define JP_KNOWN

/* Generated code may call each function that starts with JP_API or JP_INLINE. The marks below tell
 * the compiler what a call can do. Building nifc reads them from these headers. */
#define JP_API extern
#define JP_INLINE NIFC_INLINE
/* Changes nothing. */
#define JP_PURE
/* Gives a length, which the rounds of a loop often share. */
#define JP_MEASURES
/* May set jp_thrown, and its result means nothing then. */
#define JP_RAISES
/* Gives true if it has set jp_thrown. Its result goes through its last parameter. */
#define JP_CHECKS
/* Always sets jp_thrown. */
#define JP_THROWS NIFC_COLD
/* Allocates a few words, or any amount. Allocation never collects. */
#define JP_ALLOCATES_LITTLE
#define JP_ALLOCATES
/* May run JAPL code, and so raise, allocate and collect. The caller keeps the arguments alive. */
#define JP_REENTERS
/* A built-in that may do so only to walk a generator or an instance, or to call a function, that is
 * among its arguments. */
#define JP_WALKS
/* Works out at run time what inference could not, which `nifc inspect --dynamic` lists. */
#define JP_DYNAMIC

JP_KNOWN typedef enum jp_kind {
    JP_NIL,
    JP_BOOLEAN,
    JP_INTEGER,
    JP_FLOAT,
    JP_STRING,
    JP_BYTES,
    JP_LIST,
    JP_TUPLE,
    JP_DICT,
    JP_SET,
    JP_RANGE,
    JP_GENERATOR,
    JP_COROUTINE,
    JP_TASK,
    JP_FUNCTION,
    JP_BOUND,
    JP_CLASS,
    JP_INSTANCE,
    JP_MODULE,
    JP_BYTE_ARRAY,
    JP_HANDLE,
    /* No program sees these: something that holds references, a walk over keys, and raw bytes. */
    JP_RECORD,
    JP_CURSOR,
    JP_BLOB
} jp_kind;

/* A shape is an object's kind or, from here on, an entry in the program's table of shapes. */
JP_KNOWN enum { JP_FIRST_SHAPE = 32 };

JP_KNOWN enum {
    /* Not in the heap. */
    JP_STATIC = 1,
    /* Allocated on its own, outside the pages. */
    JP_LARGE = 2,
    /* Has survived a collection, which must be told when a reference is stored in it. */
    JP_WATCHED = 4,
    /* Is being turned to text, so meeting it again means a cycle. */
    JP_SHOWING = 8,
    /* An exception whose context is left from an earlier time that it was raised. */
    JP_STALE_CONTEXT = 16,
    /* An exception from whose chain of contexts some were dropped, just before its own. */
    JP_CONTEXTS_DROPPED = 32,
    /* The entries of a dict, which a cursor may be reading. */
    JP_WALKED = 64
};

JP_KNOWN typedef struct jp_object {
    uint8_t kind;
    uint8_t mark;
    uint8_t flags;
    /* A list's storage, a string's origin, or how many references follow the header of one of the
     * runtime's other objects. */
    uint8_t detail;
    uint32_t shape;
} jp_object;

/* A heap object, or NULL for nil. */
typedef jp_object *jp_ref;

JP_KNOWN typedef union jp_payload {
    int64_t integer;
    double real;
    jp_ref ref;
} jp_payload;

/* The tag of a jp_ref. The others are JP_BOOLEAN, JP_INTEGER and JP_FLOAT. */
JP_KNOWN enum { JP_REF = JP_NIL };

/* Any value. */
JP_KNOWN typedef struct jp_value {
    jp_payload as;
    uintptr_t tag;
} jp_value;

/* Whether any 64 bits can pass through a double unchanged, which those of the x87 cannot. */
#if NIFC_GNU && defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD == 0
#define JP_NUMBER_IN_DOUBLE 1
typedef double jp_number_bits;
#else
#define JP_NUMBER_IN_DOUBLE 0
typedef int64_t jp_number_bits;
#endif

/* An integer or a float. Unlike a jp_value, it stays in a register for floats, and a C compiler
 * knows that storing one changes no reference. */
JP_KNOWN typedef struct jp_number {
    jp_number_bits bits;
    uintptr_t tag;
} jp_number;

/* How a field, a variable or the items of a list are stored. */
JP_KNOWN typedef enum jp_storage {
    JP_AS_VALUE,
    JP_AS_REF,
    JP_AS_BOOLEAN,
    JP_AS_INTEGER,
    JP_AS_FLOAT,
    JP_AS_NUMBER
} jp_storage;

/* The arguments of a call that is made through the value stack. The callee stands before them. */
typedef struct jp_args {
    const jp_value *at;
    int count;
} jp_args;

typedef jp_value (*jp_native)(jp_args args);

JP_INLINE JP_PURE jp_value jp_box_ref(jp_ref ref) {
    jp_value value = {{0}, JP_REF};
    value.as.ref = ref;
    return value;
}

JP_INLINE JP_PURE jp_value jp_box_boolean(bool truth) {
    jp_value value = {{truth}, JP_BOOLEAN};
    return value;
}

JP_INLINE JP_PURE jp_value jp_box_integer(int64_t integer) {
    jp_value value = {{integer}, JP_INTEGER};
    return value;
}

JP_INLINE JP_PURE jp_value jp_box_float(double real) {
    jp_value value = {{0}, JP_FLOAT};
    value.as.real = real;
    return value;
}

JP_INLINE JP_PURE jp_value jp_box_number(jp_number number) {
    jp_value value = {{0}, number.tag};
#if JP_NUMBER_IN_DOUBLE
    value.as.real = number.bits;
#else
    value.as.integer = number.bits;
#endif
    return value;
}

JP_INLINE JP_PURE jp_value jp_nil(void) {
    return jp_box_ref(NULL);
}

JP_INLINE JP_PURE jp_ref jp_unbox_ref(jp_value value) {
    return value.as.ref;
}

JP_INLINE JP_PURE bool jp_unbox_boolean(jp_value value) {
    return value.as.integer != 0;
}

JP_INLINE JP_PURE int64_t jp_unbox_integer(jp_value value) {
    return value.as.integer;
}

JP_INLINE JP_PURE double jp_unbox_float(jp_value value) {
    return value.as.real;
}

JP_INLINE JP_PURE jp_number jp_unbox_number(jp_value value) {
#if JP_NUMBER_IN_DOUBLE
    jp_number number = {value.as.real, value.tag};
#else
    jp_number number = {value.as.integer, value.tag};
#endif
    return number;
}

/* The object in a value, or NULL. */
JP_INLINE JP_PURE jp_ref jp_object_in(jp_value value) {
    return value.tag == JP_REF ? value.as.ref : NULL;
}

JP_INLINE JP_PURE bool jp_is_nil(jp_value value) {
    return value.tag == JP_REF && !value.as.ref;
}

JP_INLINE JP_PURE bool jp_is_integer(jp_value value) {
    return value.tag == JP_INTEGER;
}

JP_INLINE JP_PURE bool jp_is_number(jp_value value) {
    return value.tag >= JP_INTEGER;
}

JP_INLINE JP_PURE uint32_t jp_object_shape(jp_ref object) {
    return object->shape;
}

JP_INLINE JP_PURE uint32_t jp_ref_shape(jp_ref ref) {
    return ref ? ref->shape : (uint32_t)JP_NIL;
}

JP_INLINE JP_PURE uint32_t jp_value_shape(jp_value value) {
    return value.tag == JP_REF ? jp_ref_shape(value.as.ref) : (uint32_t)value.tag;
}

NIFC_INLINE jp_kind jp_kind_of(jp_value value) {
    if (value.tag != JP_REF) return (jp_kind)value.tag;
    return value.as.ref ? (jp_kind)value.as.ref->kind : JP_NIL;
}

NIFC_INLINE size_t jp_storage_size(jp_storage storage) {
    switch (storage) {
    case JP_AS_VALUE:
        return sizeof(jp_value);
    case JP_AS_REF:
        return sizeof(jp_ref);
    case JP_AS_BOOLEAN:
        return sizeof(bool);
    case JP_AS_INTEGER:
        return sizeof(int64_t);
    case JP_AS_NUMBER:
        return sizeof(jp_number);
    default:
        return sizeof(double);
    }
}

NIFC_INLINE jp_value jp_load(jp_storage storage, const void *place) {
    switch (storage) {
    case JP_AS_VALUE:
        return *(const jp_value *)place;
    case JP_AS_REF:
        return jp_box_ref(*(const jp_ref *)place);
    case JP_AS_BOOLEAN:
        return jp_box_boolean(*(const bool *)place);
    case JP_AS_INTEGER:
        return jp_box_integer(*(const int64_t *)place);
    case JP_AS_NUMBER:
        return jp_box_number(*(const jp_number *)place);
    default:
        return jp_box_float(*(const double *)place);
    }
}

/* The narrowest storage for a value. */
NIFC_INLINE jp_storage jp_storage_for(jp_value value) {
    return (jp_storage)(JP_AS_REF + value.tag);
}

NIFC_INLINE bool jp_fits(jp_storage storage, jp_value value) {
    if (storage == JP_AS_NUMBER) return jp_is_number(value);
    return storage == JP_AS_VALUE || storage == jp_storage_for(value);
}

/* The value must fit. */
NIFC_INLINE void jp_store(jp_storage storage, void *place, jp_value value) {
    switch (storage) {
    case JP_AS_VALUE:
        *(jp_value *)place = value;
        break;
    case JP_AS_REF:
        *(jp_ref *)place = value.as.ref;
        break;
    case JP_AS_BOOLEAN:
        *(bool *)place = value.as.integer != 0;
        break;
    case JP_AS_INTEGER:
        *(int64_t *)place = value.as.integer;
        break;
    case JP_AS_NUMBER:
        *(jp_number *)place = jp_unbox_number(value);
        break;
    default:
        *(double *)place = value.as.real;
    }
}

#endif
