/* A value together with its type, and the questions that the solver answers about one on the present path. */
#pragma once

#include "vm/classfile/descriptor.h"
#include "vm/runtime/native.h"
#include "vm/runtime/sandbox.h"

/* In the object of an expression's lambda, the field that only the debugger reads. */
#define FUNCTION_FIELD "$function"

/* Of a variable that stands for what is open about a free reference, and that no example lists. */
#define GUESS_NAME "$guess"

typedef struct Typed {
    Value value;
    char letter;     /* a primitive's, 'L' for any reference, 'V' for void; NUL for no value at all */
    Class *declared; /* of a reference, if known: overloads and hidden fields go by it */
} Typed;

static inline Typed typed_object(void *object) {
    return (Typed){object_value(object), 'L'};
}

static inline Typed typed_bits(Bits bits, PrimitiveType type) {
    return (Typed){bits_value(bits, type), type_letter(type)};
}

static inline Typed typed_term(Term *term) {
    return (Typed){term_value(term), type_letter(term->type)};
}

static inline Typed typed_condition(Term *term) {
    return term->operation == TERM_CONSTANT ? typed_bits(term->constant, TYPE_BOOLEAN) : (Typed){term_value(term), 'Z'};
}

static inline bool typed_is_primitive(Typed typed) {
    return typed.letter && strchr("ZBCSIJFD", typed.letter);
}

/* NULL for null, and for what is no reference. */
static inline Object *typed_reference(Typed typed) {
    return typed.letter == 'L' ? typed.value.first.object : NULL;
}

/* NULL unless it is a symbolic primitive. */
static inline Term *typed_symbol(Typed typed) {
    return typed_is_primitive(typed) && is_symbolic(typed.value.first) ? slot_term(typed.value.first) : NULL;
}

/* These give the value of a part of a free reference, if it has been made. */
Typed typed_as(Vm *vm, Value value, const char *descriptor);
Typed typed_field(Vm *vm, const Object *object, const Field *field);
Typed typed_element(const Vm *vm, const Array *array, int32_t index);

/* What a box holds; anything else as it is. */
Typed typed_unboxed(const Vm *vm, Typed typed);

/* As the source would write it, without packages: "int[]". The second goes by the object itself. */
const char *descriptor_name(const char *descriptor);
const char *typed_type_name(Typed typed);

/* "int, String" */
const char *parameter_list(const char *descriptor);

/* As it was declared: "x", or "x#2". */
const char *variable_text(const Term *variable);

/* These give NULL, and leave the VM as it was, for a class that is missing or does not load. */
Class *class_if_any(Vm *vm, const char *name);
Class *class_of_type(Vm *vm, const char *descriptor);

bool is_instance_of(Vm *vm, const Object *object, const char *class_name);

/* The path condition, with a boolean term being true or false added. */
Condition *condition_assuming(const Vm *vm, Term *term, bool truth);
Verdict path_allows(const Vm *vm, Term *term, bool truth);

/* Whether the path leaves a term one value only, and which. */
bool path_fixes(const Vm *vm, Term *term, Bits *bits);
