#include "tests/unit/solver/generator.h"

#include <math.h>

static uint64_t random_bits(Generator *generator) {
    generator->state += UINT64_C(0x9e3779b97f4a7c15);
    return hash_mix(hash_mix(0, generator->state), 0);
}

unsigned random_below(Generator *generator, unsigned bound) {
    return (unsigned)((random_bits(generator) >> 16) % bound);
}

static Bits random_real(Generator *generator, PrimitiveType type) {
    static const double EDGES[] = {0,        -0.0,   1,        -1.5,      0.1,     3,      1e-45,
                                   4.9e-324, 1e-310, 0x1p24,   0x1p31,    -0x1p31, 0x1p63, 3.4e38,
                                   1.7e308,  -1e-40, INFINITY, -INFINITY, NAN};
    switch (random_below(generator, 4)) {
    case 0: return bits_of_real(type, real_of_bits(type, (Bits)random_bits(generator)));
    case 1: return bits_of_real(type, ((int)random_below(generator, 81) - 40) / 4.0);
    default: return bits_of_real(type, EDGES[random_below(generator, COUNT_OF(EDGES))]);
    }
}

Bits random_value(Generator *generator, PrimitiveType type) {
    if (type_is_floating(type)) return random_real(generator, type);
    uint64_t value = (uint64_t)random_below(generator, 13) - 6;
    switch (random_below(generator, 8)) {
    case 0: value = random_bits(generator); break;
    case 1: value = (uint64_t)type_range(type).high + value / 4 % 4; break;
    case 2: value = (uint64_t)type_range(type).low + value; break;
    case 3: value = (UINT64_C(1) << random_below(generator, type_width(type))) - random_below(generator, 2); break;
    default: break;
    }
    return term_apply(TERM_CONVERT, type, TYPE_LONG, (Bits)value, 0);
}

Term *random_variable(Generator *generator, PrimitiveType type) {
    static const char *const NAMES[MAX_VARIABLES] = {"a", "b", "c", "d", "e", "f"};
    unsigned index = generator->variable_count++;
    return generator->variables[index] = named(type, NAMES[index], index ? generator->variables[index - 1] : NULL);
}

static Term *random_binary(Generator *generator, PrimitiveType type, unsigned depth) {
    TermOperator last = type_is_floating(type) ? TERM_DIVIDE : generator->last_operator;
    TermOperator operation = TERM_ADD + random_below(generator, last - TERM_ADD + 1);
    if (operation == TERM_COMPARE_L || operation == TERM_COMPARE_G) operation = TERM_ADD;
    PrimitiveType right = operation >= TERM_SHIFT_LEFT && operation <= TERM_SHIFT_RIGHT_UNSIGNED ? TYPE_INT : type;
    bool is_constant = (generator->is_linear && operation > TERM_SUBTRACT) || !random_below(generator, 3);
    Term *one = random_term(generator, type, depth - 1);
    Term *other =
        is_constant ? term_constant(right, random_value(generator, right)) : random_term(generator, right, depth - 1);
    if (is_constant && !generator->is_linear && right == type && !random_below(generator, 3))
        return binary(other, operation, one);
    return binary(one, operation, other);
}

static Term *random_conversion(Generator *generator, PrimitiveType type, unsigned depth) {
    PrimitiveType other = random_below(generator, generator->has_floats ? TYPE_DOUBLE + 1 : TYPE_LONG + 1);
    Term *operand = random_term(generator, type_promoted(other), depth - 1);
    if (type_is_floating(other) != type_is_floating(type) && type_width(other) == type_width(type) &&
        !random_below(generator, 3))
        return term_unary(TERM_REINTERPRET, type, operand);
    return term_unary(TERM_CONVERT, other, operand);
}

Term *random_term(Generator *generator, PrimitiveType type, unsigned depth) {
    unsigned kind = depth ? random_below(generator, 10) : 0;
    Term *term;
    if (kind < 2)
        term = generator->variables[random_below(generator, generator->variable_count)];
    else if (kind == 2)
        term = term_unary(TERM_NEGATE, type, random_term(generator, type, depth - 1));
    else
        term = kind == 3 ? random_conversion(generator, type, depth) : random_binary(generator, type, depth);
    return term_unary(TERM_CONVERT, type, term);
}

const char *condition_text(Condition *condition) {
    static Buffer text;
    buffer_truncate(&text, 0);
    for (; condition && text.length < 3000; condition = condition->parent) {
        buffer_add(&text, "\n  ");
        constraint_format(&text, condition->relation, condition->left, condition->right);
    }
    return buffer_text(&text);
}
