/* Translates terms and constraints to Z3's expressions. An encoder holds a reference to all that it makes, and forgets
 * newest first, in step with the scopes of the Z3 solver that it serves. */
#pragma once

#include "vm/solver/walk.h"
#include "vm/solver/z3/library.h"

typedef enum Encoding {
    ENCODING_INTEGERS, /* linear arithmetic on unbounded integers: exact only where nothing overflows */
    ENCODING_BITS,     /* bit-vectors */
    ENCODING_FLOATS,   /* bit-vectors and IEEE 754 */
    ENCODING_COUNT,
} Encoding;

/* An encoder that is not exact serves one question. */
typedef enum Fidelity {
    FIDELITY_EXACT,
    /* Floats: only some facts about each remainder. Integers: any product and quotient, on which Z3 is incomplete. */
    FIDELITY_ROUGH,
    FIDELITY_COARSE, /* floating-point variables have few digits, which makes their products small circuits */
} Fidelity;

typedef struct Encoded {
    Z3_ast value;
    Z3_ast truth;   /* of some booleans: the same as a formula */
    Z3_ast unknown; /* of a variable: the integer or the bit-vector that a model gives a value to */
} Encoded;

typedef struct Encoder {
    Z3_context context;
    Z3_solver solver; /* receives the bounds of integer variables */
    Encoding encoding;
    Fidelity fidelity;
    bool is_for_label; /* see Patience */
    const bool *wraps; /* of rough integers: by position, which terms can overflow */
    Walk walk;
    VECTOR(Encoded) terms;
    VECTOR(Z3_ast) held;
} Encoder;

typedef struct EncoderMark {
    uint32_t terms, held;
} EncoderMark;

Z3_ast encode_constraint(Encoder *encoder, const Condition *constraint);

/* That an encoded integer lies in a range. */
Z3_ast encode_within(Encoder *encoder, Z3_ast value, Range range);

EncoderMark encoder_mark(const Encoder *encoder);
void encoder_rewind(Encoder *encoder, EncoderMark mark);
void encoder_free(Encoder *encoder);

/* What follows is shared by the files of the encoder. */

Z3_ast encoder_hold(Encoder *encoder, Z3_ast expression);

/* Calls a Z3_mk_ function for the `encoder` in scope, and holds the result. */
#define MAKE(function, ...) encoder_hold(encoder, z3.mk_##function(encoder->context, __VA_ARGS__))
#define MAKE_CONSTANT(function) encoder_hold(encoder, z3.mk_##function(encoder->context))
#define BOTH(one, other) MAKE(and, 2, (Z3_ast[]){one, other})
#define EITHER(one, other) MAKE(or, 2, (Z3_ast[]){one, other})

/* The value of a term that has been encoded, or NULL for NULL. */
Z3_ast encoded_value(const Encoder *encoder, const Term *term);
Z3_ast encode_number(Encoder *encoder, PrimitiveType type, Bits value);
/* A new unknown for the term that is being encoded, and something that is true of it. */
Z3_ast encode_unknown(Encoder *encoder, Z3_sort sort);
void encoder_assume(Encoder *encoder, Z3_ast fact);

Z3_ast encode_less(Encoder *encoder, Z3_ast smaller, Z3_ast larger);
Z3_ast encode_sum(Encoder *encoder, Z3_ast one, Z3_ast other);

Z3_sort encode_bits_sort(Encoder *encoder, unsigned width);
Z3_ast encode_bits(Encoder *encoder, unsigned width, Bits value);

/* Java's cast from an int or a long to an integer type. */
Z3_ast encode_integer_cast(Encoder *encoder, PrimitiveType type, PrimitiveType from, Z3_ast value);

static inline unsigned fraction_width(PrimitiveType type) {
    return type == TYPE_FLOAT ? 23 : 52;
}

Z3_sort encode_float_sort(Encoder *encoder, PrimitiveType type);
Z3_ast encode_real(Encoder *encoder, PrimitiveType type, double value);
Z3_ast encode_raw_bits(Encoder *encoder, PrimitiveType type, Z3_ast value);
Z3_ast encode_float_of_bits(Encoder *encoder, PrimitiveType type, Z3_ast bits);

/* A compound term that takes or yields a floating-point value. */
Z3_ast encode_floating(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right);
Z3_ast encode_floating_remainder(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right);

/* functions.c: the methods of Math, Integer and Long on integers, and look-ups. */
Z3_ast encode_library_call(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right);
Z3_ast encode_element(Encoder *encoder, const Term *list, Z3_ast index);
Z3_ast encode_piecewise(Encoder *encoder, const Term *term, Z3_ast operand);
Z3_ast encode_distinct(Encoder *encoder, const Term *list);
