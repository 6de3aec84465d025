/* Loaded classes with their fields and methods. They live on the collected heap for as long as their VM.
 * There is one name space: the JDK comes first, then the Muli API, then the program's class path. */
#pragma once

#include "base/vector.h"
#include "vm/classfile/classfile.h"
#include "vm/runtime/value.h"

typedef enum Origin {
    ORIGIN_PROGRAM,   /* its initialisation is undone with the path, and a debugger stops in it */
    ORIGIN_JDK,       /* this and the following initialise once and for good */
    ORIGIN_API,       /* de.wwu.muli */
    ORIGIN_GENERATED, /* made by the VM; stack traces leave its frames out */
} Origin;

typedef enum ClassState {
    CLASS_INITIALISED,
    CLASS_INITIALISING, /* up to here the class can be used */
    CLASS_LINKED,
    CLASS_FAILED,
} ClassState;

typedef struct Field {
    Class *owner;
    const FieldInfo *info;
    const char *name, *descriptor;
    uint16_t access;
    uint32_t slot; /* an index into Object.fields or Class.statics */
} Field;

struct Method {
    struct Instruction *entry; /* at first an instruction that translates the method */
    Class *owner;
    const MethodInfo *info;
    const char *name, *descriptor;
    const Code *code; /* NULL if abstract or native */
    uint16_t access;
    uint16_t argument_slots; /* with the receiver */
    int32_t vtable_index;    /* -1 unless a class declares it and it can be overridden */
    /* Set by the translation. */
    uint32_t frame_size;
    uint32_t instruction_count;
    struct Instruction *instructions;
    struct Instruction **handlers;    /* where each of Code.handlers begins */
    const struct NativeEntry *native; /* if C implements or replaces it */
    Method *original;                 /* the bytecode that `native` replaces, made on first use */
    Method *twin;                     /* the same, taking Parts */
    bool takes_parts;                 /* its arguments may be free references that are not made: see free/part.h */
    struct Flow *flow;                /* belongs to vm/coverage */
    struct Plan *plan;                /* belongs to vm/merge */
};

enum { DISPLAY_SIZE = 8, SELECTION_CACHE_SIZE = 64 };

struct Class {
    uint64_t state; /* ClassState; a word, because the trail restores it */
    Method **vtable;
    uint32_t instance_size;       /* in bytes */
    uint32_t depth;               /* how many superclasses it has */
    Class *display[DISPLAY_SIZE]; /* the first of its superclasses from Object down, and itself */
    struct Undecided *undecided;  /* if it stands for one of several: see free/undecided.h */
    const char *name;             /* "java/lang/String", "[I", "int" */
    const ClassFile *file;        /* NULL for arrays and primitives */
    Class *super;
    Class **interfaces;     /* the direct ones */
    Class **all_interfaces; /* and those of its supertypes */
    Field *fields;
    Method *methods;
    uint32_t interface_count, all_interface_count, field_count, method_count, vtable_size;
    uint32_t field_slots; /* of an instance, inherited ones included */
    Slot *statics;
    Class *component; /* of an array */
    Class *array;     /* the array of this, once there is one */
    Object *mirror;
    void **resolved; /* for each constant, what it has resolved to */
    uint16_t access;
    uint8_t origin;
    char letter;          /* how its descriptor begins: 'I', 'V', 'L', '[' */
    uint8_t element_size; /* of an array, in bytes */
    bool is_permanent;    /* initialised in a way that no trail undoes */
    bool has_free_fields; /* by the FreeField attribute, inherited ones included */
    bool is_undone; /* its initialisation is the path's: it is the program's, or made by the VM for a type that is */
    bool lists_constants;  /* see constants.h */
    uint32_t hashes;       /* how many lasting identity hash codes its instances have taken */
    const char *label;     /* of a lambda's class: the method that it stands for, as "Coins.pair" */
    void *library_data;    /* belongs to vm/natives */
    Class *last_supertype; /* the last slow subtype test that succeeded */
    struct Selection {
        Method *declared, *selected;
    } * selections;
};

typedef VECTOR(Class *) Classes;
typedef VECTOR(Method *) Methods;

/* Adds the class unless it is there. The list is on the collected heap. */
void classes_add(Classes *classes, Class *class);

/* Loads and links a class by its internal name or its array descriptor. NULL after throwing. */
Class *class_load(Vm *vm, const char *name);

/* The same, but a class that does not exist gives NULL without an exception. A damaged one still signals. */
Class *class_find(Vm *vm, const char *name);

/* NULL, and nothing thrown, if it does not load. The name may be an array's. */
Class *class_find_quietly(Vm *vm, const char *name);

/* The class of the type that begins at `descriptor`, primitives and void included. NULL after throwing. */
Class *class_of_descriptor(Vm *vm, const char *descriptor);
Class *class_primitive(Vm *vm, char letter);
Class *class_array_of(Vm *vm, Class *component);

/* Links a class file, which the VM then owns, and enters it under its name. NULL after throwing. */
Class *class_define(Vm *vm, ClassFile *file, Origin origin);

/* A subclass that declares nothing, and that no name finds. */
Class *class_derive(Class *super, const char *name);

bool classes_share_package(const Class *one, const Class *other);

/* The java.lang.Class object, and back. */
Object *class_mirror(Vm *vm, Class *class);
Class *mirror_class(const Object *mirror);

/* As Class.getName() gives it, on the collected heap. */
const char *class_java_name(const Class *class);

/* Without its package and its outer classes. */
const char *class_simple_name(const Class *class);

bool class_is_subtype_slow(Class *class, Class *of);

static inline bool class_is_subtype(Class *class, Class *of) {
    if (class == of || (of->depth < DISPLAY_SIZE && class->display[of->depth] == of)) return true;
    return class->last_supertype == of || class_is_subtype_slow(class, of);
}

/* Look-up as the JVM resolves: the class, then its supertypes. A NULL descriptor matches any. NULL if there is none. */
Field *class_field(const Class *class, const char *name, const char *descriptor);
Method *class_method(const Class *class, const char *name, const char *descriptor);
Method *class_declared_method(const Class *class, const char *name, const char *descriptor);

/* The method that a virtual or interface call runs on a receiver of that class. It may be abstract. NULL if the class
 * does not implement the interface. */
Method *class_select(Class *receiver, Method *declared);

/* Whether stack traces leave its frames out. */
bool method_is_hidden(const Method *method);

/* What the constant at `index` of a class's pool stands for. NULL after throwing. */
Class *resolve_class(Vm *vm, Class *from, uint32_t index);
Field *resolve_field(Vm *vm, Class *from, uint32_t index);
Method *resolve_method(Vm *vm, Class *from, uint32_t index);
