#include "tests/unit/solver/generator.h"

#include <math.h>

#include "vm/solver/logic.h"
#include "vm/solver/piecewise.h"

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
    TermOperator last = type_is_floating(type) ? (TermOperator)(TERM_DIVIDE + generator->has_floating_remainders)
                                               : generator->last_operator;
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

static const Piece MEMBERS[] = {{-5, -3, 1}, {0, 0, 1}, {2, 4, 1}, {30, 120, 1}, {65534, INT32_MAX - 2, 1}};
static const Piece SHIFTS[] = {
    {INT32_MIN, -130, 7, true}, {-4, -1, 3, true}, {0, 1, -9}, {3, 5, -2, true}, {126, 300, 2}};
static const Piece LETTERS[] = {{1, 2, 2, true}, {4, 6, -3, true}, {65533, 65535, -65530, true}};
static const Piecewise FUNCTIONS[] = {
    {"isMember", NULL, TYPE_BOOLEAN, MEMBERS, COUNT_OF(MEMBERS)},
    {"shift", ", 3", TYPE_INT, SHIFTS, COUNT_OF(SHIFTS), {.value = -1}},
    {"toOtherCase", NULL, TYPE_CHAR, LETTERS, COUNT_OF(LETTERS), {.is_shift = true}},
};

static Term *random_operand(Generator *generator, PrimitiveType type, unsigned depth) {
    if (random_below(generator, 3)) return random_term(generator, type, depth);
    return term_constant(type, random_value(generator, type));
}

static Term *random_list(Generator *generator, PrimitiveType type, unsigned depth, bool is_constant) {
    Term *items[6];
    unsigned count = 1 + random_below(generator, COUNT_OF(items));
    for (unsigned i = 0; i < count; i++)
        items[i] = is_constant ? term_constant(type, random_value(generator, type))
                               : random_operand(generator, type, i < 2 ? depth : 0);
    return term_list(type, items, count, NULL);
}

static Term *random_comparison(Generator *generator, unsigned depth) {
    PrimitiveType type = TYPE_INT + random_below(generator, generator->has_floats ? 4 : 2);
    Term *left = random_term(generator, type, depth), *right = random_operand(generator, type, 0);
    Relation relation = random_below(generator, RELATION_OUTSIDE);
    if (!type_is_floating(type)) return term_relation(relation, left, right);
    return term_relation(relation, binary(left, TERM_COMPARE_L + random_below(generator, 2), right), integer(0));
}

Term *random_boolean(Generator *generator, unsigned depth) {
    unsigned kind = depth ? random_below(generator, 10) : 9;
    Term *one = kind < 5 ? random_boolean(generator, depth - 1) : NULL;
    Term *other = kind < 4 ? random_boolean(generator, depth - 1) : NULL;
    PrimitiveType type = TYPE_INT + random_below(generator, 2);
    switch (kind) {
    case 0: return term_and(one, other);
    case 1: return term_or(one, other);
    case 2: return binary(one, TERM_XOR, other);
    case 3: return term_conditional(TYPE_INT, random_boolean(generator, 0), one, other);
    case 4: return term_not(one);
    case 5: return term_distinct(random_list(generator, type, depth - 1, false));
    case 6: return term_relation(RELATION_NO_OVERFLOW, random_binary(generator, type, depth), NULL);
    default: return random_comparison(generator, depth ? depth - 1 : 0);
    }
}

static Term *random_library_call(Generator *generator, PrimitiveType type, unsigned depth) {
    TermOperator first = type_is_floating(type) ? TERM_SQRT : TERM_ABS;
    TermOperator operation = first + random_below(generator, TERM_MAX - first + 1);
    bool counts_bits = operation > TERM_ABS && operation < TERM_MIN;
    Term *one = random_term(generator, type, depth);
    if (operation <= TERM_ABS) return term_unary(operation, type, one);
    if (counts_bits && !type_is_floating(type)) return term_unary(operation, TYPE_INT, one);
    Term *other = random_operand(generator, type, depth);
    if (counts_bits) return term_fma(type, one, other, random_operand(generator, type, 0));
    return term_binary(operation, type, one, other);
}

static Term *random_function(Generator *generator, PrimitiveType type, unsigned depth) {
    unsigned kind = random_below(generator, 8);
    if (kind > 4) return random_library_call(generator, type, depth);
    Term *operand = random_term(generator, kind < 2 ? type : TYPE_INT, depth);
    if (kind == 4) return term_piecewise(&FUNCTIONS[random_below(generator, COUNT_OF(FUNCTIONS))], operand);
    if (kind >= 2) return term_element(random_list(generator, type, depth, kind == 2), operand);
    Term *other = random_operand(generator, type, 0);
    if (kind) other = binary(operand, TERM_ADD, other);
    return term_conditional(type, random_boolean(generator, depth), other, operand);
}

Term *random_term(Generator *generator, PrimitiveType type, unsigned depth) {
    if (generator->has_functions && depth && random_below(generator, 3))
        return term_unary(TERM_CONVERT, type, random_function(generator, type, depth - 1));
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
