/* A concrete input, as the steps by which a caller makes it. It names classes and members, so that another VM than the
 * one that found it can build it. It lives on the collected heap. */
#pragma once

#include "vm/runtime/vm.h"

typedef enum SampleKind {
    SAMPLE_PRIMITIVE,
    SAMPLE_NULL,
    SAMPLE_BOX,
    SAMPLE_STRING,
    SAMPLE_CONSTANT, /* a static field, as of an enum */
    SAMPLE_CLASS,
    SAMPLE_ARRAY,
    SAMPLE_LIST,
    SAMPLE_SET,
    SAMPLE_MAP, /* its members are keys and values in turn */
    SAMPLE_OPTIONAL,
    SAMPLE_OBJECT,   /* its members are the arguments of its maker, after the receiver if that has one */
    SAMPLE_STAND_IN, /* a lambda or an anonymous class; its members are the arguments of a superclass's constructor */
    SAMPLE_STEP,     /* a call on an object; its members are the arguments */
    SAMPLE_FIELD,
    SAMPLE_ANSWERS, /* what a method of a stand-in gives, call by call; a single one is for every call */
} SampleKind;

typedef struct Sample Sample;
typedef VECTOR(Sample *) Samples;

/* Inputs that are one object are one sample. */
struct Sample {
    SampleKind kind;
    PrimitiveType type; /* of a primitive or a box */
    Bits bits;
    const char *class_name; /* of a class, an array, a list that is no ArrayList, what a stand-in stands for, or the
                               owner of the member */
    const char *name, *descriptor; /* of a constant, a maker, a step or the method that answers */
    VECTOR(uint16_t) units;
    bool is_unshared; /* a string that is not to be the same object as an equal literal */
    bool throws;      /* of answers: it does that instead, at every call */
    Samples members;
    Samples answers;
    Samples steps;  /* taken after the maker has run */
    Samples fields; /* assigned after those; each has a name and one member */
};

/* The inputs of one path. */
typedef struct Call {
    Sample *receiver; /* or NULL */
    Samples arguments;
    const char *condition; /* the last few constraints of the path, or "" */
    bool is_varied;        /* no search has found it, so it has no condition */
    bool breaks_in;        /* it assigns fields that their class keeps in order itself */
} Call;

Sample *sample_new(SampleKind kind);

/* With the names of the method and its class. */
Sample *sample_of_method(SampleKind kind, const Method *method);

/* Of a primitive or a box. An integer is cut to its type, as by a cast. */
double sample_real(const Sample *sample);
void sample_set_real(Sample *sample, double value);
void sample_set_number(Sample *sample, int64_t value);

/* Of the same kind and value, which only holds for those that have no members. */
bool samples_are_alike(const Sample *one, const Sample *other);

/* It shares nothing with the original. */
Sample *sample_copy(const Sample *sample);
Call *call_copy(const Call *call);

/* All that it holds, each before its parts. One that is used again is listed again, but its parts are not. */
Samples call_samples(const Call *call);

void sample_remove_units(Sample *sample, size_t index, size_t count);
void samples_insert(Samples *samples, size_t index, Sample *sample);
void samples_remove(Samples *samples, size_t index);
