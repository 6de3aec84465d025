/* A concrete input, as the steps by which a caller makes it. It names classes and members, so that another VM than the
 * one that found it can build it. It lives on the collected heap. */
#pragma once

#include "vm/runtime/vm.h"

typedef enum SampleKind {
    SAMPLE_PRIMITIVE,
    SAMPLE_NULL,
    SAMPLE_BOX,
    SAMPLE_STRING,
    SAMPLE_CONSTANT, /* of an enum */
    SAMPLE_ARRAY,
    SAMPLE_LIST,
    SAMPLE_SET,
    SAMPLE_MAP, /* its members are keys and values in turn */
    SAMPLE_OPTIONAL,
    SAMPLE_OBJECT, /* its members are the arguments of its maker */
} SampleKind;

typedef struct Sample Sample;

typedef struct FieldSample {
    const char *name;
    const Sample *value;
} FieldSample;

/* Inputs that are one object are one sample. */
struct Sample {
    SampleKind kind;
    PrimitiveType type; /* of a primitive or a box */
    Bits bits;
    const char *class_name;        /* of a constant, an array or a maker */
    const char *name, *descriptor; /* of a constant or a maker */
    VECTOR(uint16_t) units;
    bool is_unshared; /* a string that is not to be the same object as an equal literal */
    VECTOR(const Sample *) members;
    VECTOR(FieldSample) fields; /* assigned after the maker has run */
};

/* The inputs of one path. */
typedef struct Call {
    const Sample *receiver; /* or NULL */
    VECTOR(const Sample *) arguments;
    const char *condition; /* the last few constraints of the path, or "" */
} Call;
