/* What a compiled program tells the runtime about itself, and its start and end. */
#ifndef JP_PROGRAM_H
#define JP_PROGRAM_H

#include "japl/collector.h"
#include "japl/string.h"

/* A field of an instance, a closure or a captured variable. Names are compared by address. */
JP_KNOWN typedef struct jp_field {
    jp_string *name;
    jp_storage storage;
    uint32_t offset;
    /* The offset of the bool that says whether it is set, or 0 if it always is. */
    uint32_t flag_offset;
} jp_field;

/* A global: a member of a class or a module, or a root. */
JP_KNOWN typedef struct jp_variable {
    jp_string *name;
    jp_storage storage;
    void *place;
    /* Whether it is set, or NULL if it always is. */
    bool *flag;
    bool constant;
} jp_variable;

/* What the objects of one class, function or module of the program have in common. */
JP_KNOWN typedef struct jp_shape {
    jp_string *name;
    /* For an instance, its size. For the class of a built-in kind, that kind. */
    uint32_t detail;
    /* The first `traced_count` fields can hold references. */
    const jp_field *fields;
    uint32_t field_count, traced_count;
    const jp_variable *members;
    uint32_t member_count;
    /* How `jp_call` enters a function or a built-in class. */
    jp_native entry;
    int least, most;
    /* For a class, how many of the shapes after this one are those of its instances. */
    uint32_t instance_shapes;
} jp_shape;

/* A method of a built-in kind that the program may look up by name. */
JP_KNOWN typedef struct jp_method {
    jp_kind kind;
    jp_string *name;
    jp_ref function;
} jp_method;

JP_KNOWN typedef struct jp_program {
    const jp_shape *shapes;
    uint32_t shape_count;
    const jp_variable *roots;
    uint32_t root_count;
    const jp_method *methods;
    uint32_t method_count;
    /* Whether `is` may compare two tuples, so that a dict must keep the very one it was given. */
    bool tells_tuples_apart;
} jp_program;

/* Runs the main module, reports an uncaught exception, and gives the exit code. */
typedef int32_t (*jp_body)(void);

extern const jp_program *jp_the_program;
/* For each shape of a class or of an instance, the class. */
extern jp_ref *jp_classes;
/* NIFC_GC_INTERVAL from the environment: a collection is due after this many allocations. */
extern unsigned long jp_stress_interval;
/* As `main` got them. */
extern char **jp_argv;
/* Flushes at the end, and gives the exit code. A guest language puts its own function here. */
extern int (*jp_close_streams)(int status);

NIFC_INLINE const jp_shape *jp_shape_of(jp_ref object) {
    return &jp_the_program->shapes[object->shape - JP_FIRST_SHAPE];
}

/* Starts the runtime, runs the body, and gives the exit code. */
JP_API int jp_run(const jp_program *program, jp_body body, char **argv);
/* Ends the program. Output that could not be written makes it a failure. */
NIFC_NORETURN void jp_exit(int status);

#endif
