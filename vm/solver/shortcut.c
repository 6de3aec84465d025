#include "vm/solver/shortcut.h"

enum { LIKENESS_DEPTH = 3 };

/* A loop's body makes a new `(long) x` or `x * y` each time. */
static bool are_alike(const Term *one, const Term *other, unsigned depth) {
    if (one == other) return true;
    if (!one || !other || one->operation != other->operation || one->type != other->type) return false;
    if (one->operation == TERM_CONSTANT) return one->constant == other->constant;
    return depth && term_is_compound(one) && one->operation < TERM_FMA &&
           are_alike(one->left, other->left, depth - 1) && are_alike(one->right, other->right, depth - 1);
}

static Bits multiply(PrimitiveType type, Bits one, Bits other) {
    return term_apply(TERM_MULTIPLY, type, type, one, other);
}

static bool add_atom(Summary *summary, PrimitiveType type, Term *atom, Bits factor) {
    uint32_t i = 0;
    while (i < summary->count && !are_alike(summary->parts[i].atom, atom, LIKENESS_DEPTH)) i++;
    if (i == SHORTCUT_LENGTH) return false;
    if (i == summary->count) summary->parts[summary->count++].atom = atom;
    summary->parts[i].factor = term_apply(TERM_ADD, type, type, summary->parts[i].factor, factor);
    return true;
}

/* The weight bounds how deep this goes. */
static bool add_multiple(Summary *summary, PrimitiveType type, Term *term, Bits factor) {
    if (term->has_shortcut) term = term->shortcut;
    if (term->operation == TERM_CONSTANT) {
        summary->constant = term_apply(TERM_ADD, type, type, summary->constant, multiply(type, term->constant, factor));
        return true;
    }
    if (!term_weight(term)) return add_atom(summary, type, term, factor);
    if (term->operation == TERM_NEGATE) return add_multiple(summary, type, term->left, multiply(type, factor, -1));
    if (term->operation == TERM_MULTIPLY) {
        bool is_left = term->left->operation == TERM_CONSTANT;
        return add_multiple(summary, type, is_left ? term->right : term->left,
                            multiply(type, factor, (is_left ? term->left : term->right)->constant));
    }
    return add_multiple(summary, type, term->left, factor) &&
           add_multiple(summary, type, term->right, multiply(type, factor, term->operation == TERM_ADD ? 1 : -1));
}

bool summarise(Term *term, Summary *summary) {
    *summary = (Summary){0};
    return add_multiple(summary, term->type, term, 1);
}
