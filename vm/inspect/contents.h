/* What an object holds, as its user thinks of it: a collection has elements, and no internals. */
#pragma once

#include "vm/inspect/open.h"

typedef enum Shape {
    SHAPE_OBJECT,
    SHAPE_ATOM, /* a string, a builder, a box, a class, an enum constant or a part that is not made: its text says it
                   all */
    SHAPE_ARRAY,
    SHAPE_LIST,
    SHAPE_COLLECTION,
    SHAPE_MAP,
} Shape;

typedef struct Contents {
    Object *object;
    Shape shape;    /* SHAPE_OBJECT for a collection that cannot be read now */
    uint32_t count; /* of its elements */
    Members open;   /* of one with a free length, which has SHAPE_OBJECT and these in place of its fields */
} Contents;

typedef struct Element {
    Typed key; /* in a map */
    Typed value;
} Element;

typedef VECTOR(Element) Elements;
typedef VECTOR(const Field *) Fields;

Contents contents_of(Vm *vm, Object *object);

/* At most `count`, and fewer if the collection's own code fails. */
Elements contents_elements(Vm *vm, const Contents *contents, size_t start, size_t count);

/* The instance fields worth showing, those of superclasses first. */
Fields contents_fields(const Contents *contents);

/* The name that the source has for a field, which differs for a captured variable. */
const char *field_label(const Field *field);

/* What the object's own toString() gives. NULL if it has none, or that fails or depends on an open value. */
Object *own_text(Vm *vm, Object *object);

/* A copy of a symbolic string or builder, with the values put in that the path has fixed. Any other as it is. */
Object *text_as_known(Vm *vm, Object *text);

/* The length of a string, if it is symbolic and asking for it is no choice. Otherwise no value. */
Typed text_open_length(Vm *vm, Object *text);
