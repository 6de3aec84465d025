#include "vm/explain/untangle.h"

#include "vm/merge/choose.h"
#include "vm/runtime/heap.h"
#include "vm/solver/logic.h"
#include "vm/solver/table.h"

enum { MOST_STEPS = 20000, MOST_DEPTH = 200, DEPTH_OF_A_GLANCE = 4 };

static bool is_negation(const Term *term) {
    return term->operation == TERM_EQUAL && term->notation == NOTATION_LOGICAL;
}

static bool is_conditional(const Term *term) {
    return term->operation == TERM_CONDITIONAL && term->type == TYPE_BOOLEAN;
}

static bool is_connection(const Term *term) {
    return (term->operation == TERM_AND || term->operation == TERM_OR) && term->notation == NOTATION_LOGICAL;
}

static bool has_conditional(const Term *term, int depth) {
    if (is_negation(term)) term = term->left;
    return is_conditional(term) ||
           (depth && is_connection(term) &&
            (has_conditional(term->left, depth - 1) || has_conditional(term->right, depth - 1)));
}

static bool is_logic(const Term *term) {
    return is_negation(term) || is_conditional(term) || is_connection(term);
}

/* That of the conditional which is evaluated first; or what is evaluated before it. */
static Term *first_test(Term *term) {
    while (is_negation(term)) term = term->left;
    Term *test = term->left;
    for (; is_logic(term); term = term->left) {
        if (is_conditional(term)) test = term->left;
    }
    return test;
}

/* Whether one is plainly the other, or if so asked its opposite. */
static bool reads_as(const Term *one, Term *other, bool is_opposite, int depth) {
    for (; is_negation(one); one = one->left) is_opposite = !is_opposite;
    for (; is_negation(other); other = other->left) is_opposite = !is_opposite;
    if (one == other) return !is_opposite;
    if (is_connection(one) && is_connection(other))
        return depth && (one->operation != other->operation) == is_opposite &&
               reads_as(one->left, other->left, is_opposite, depth - 1) &&
               reads_as(one->right, other->right, is_opposite, depth - 1);
    if (one->operation < TERM_EQUAL || one->operation > TERM_LESS_EQUAL) return false;
    if (is_opposite) other = term_not(other);
    return one->operation == other->operation && one->left->type == other->left->type &&
           terms_are_same(one->left, other->left) && terms_are_same(one->right, other->right);
}

/* That one test holds, and what each part of a term comes to then. */
typedef struct Assumption {
    Term *test;
    int *steps; /* that are left; a part that is not read stays as it is */
    Table parts;
    VECTOR(Term *) results;
} Assumption;

static Term *assume(Assumption *assumption, Term *term, int depth);

static Term *assume_in_operands(Assumption *assumption, const Term *term, int depth) {
    Term *left = assume(assumption, term->left, depth);
    if (is_negation(term)) return term_not(left);
    Term *right = assume(assumption, term->right, depth);
    if (is_connection(term)) return term->operation == TERM_OR ? term_or(left, right) : term_and(left, right);
    return term_conditional(TYPE_BOOLEAN, left, right, assume(assumption, term->third, depth));
}

static Term *assume(Assumption *assumption, Term *term, int depth) {
    if (reads_as(term, assumption->test, false, DEPTH_OF_A_GLANCE)) return term_boolean(true);
    if (reads_as(term, assumption->test, true, DEPTH_OF_A_GLANCE)) return term_boolean(false);
    if (!is_logic(term) || depth == MOST_DEPTH || --*assumption->steps < 0) return term;
    uint32_t known = table_find(&assumption->parts, (uintptr_t)term);
    if (known != TABLE_NONE) return assumption->results.items[known];
    Term *result = assume_in_operands(assumption, term, depth + 1);
    table_push(&assumption->parts, (uintptr_t)term);
    GC_PUSH(&assumption->results, result);
    return result;
}

static Term *given(Term *test, Term *term, int *steps) {
    Assumption assumption = {test, steps};
    Term *result = assume(&assumption, term, 0);
    table_free(&assumption.parts);
    GC_reachable_here(term);
    return result;
}

/* `test || rest`, or `test && rest`. */
typedef struct Link {
    Term *test;
    bool is_or;
} Link;

typedef VECTOR(Link) Chain;

/* Takes the first test out of `*rest`, if one of its outcomes decides the whole. */
static bool take_link(Chain *chain, Term **rest, int *steps) {
    Term *test = first_test(*rest), *then = given(test, *rest, steps), *otherwise = given(term_not(test), *rest, steps);
    if (!term_is_constant(then) && !term_is_constant(otherwise)) return false;
    bool decides = term_is_constant(then), is_or = (decides ? then : otherwise)->constant;
    GC_PUSH(chain, (Link){decides == is_or ? test : term_not(test), is_or});
    *rest = decides ? otherwise : then;
    return true;
}

/* Runs of one operator group to the left, where they need no parentheses. */
static Term *join(Chain chain, Term *rest) {
    for (size_t end = chain.count, start = end; end; end = start) {
        bool is_or = chain.items[end - 1].is_or;
        while (start && chain.items[start - 1].is_or == is_or) start--;
        Term *(*connect)(Term *, Term *) = is_or ? term_or : term_and, *run = term_boolean(!is_or);
        for (size_t i = start; i < end; i++) run = connect(run, chain.items[i].test);
        rest = connect(run, rest);
    }
    return rest;
}

static Term *untangle(Term *term, int depth, int *steps);

/* For what no one test decides, as in `allMatch(…) || other`. */
static Term *untangle_operands(Term *term, int depth, int *steps) {
    if (!depth || is_conditional(term) || !has_conditional(term, DEPTH_OF_A_GLANCE)) return term;
    Term *left = untangle(term->left, depth - 1, steps);
    if (is_negation(term)) return left == term->left ? term : term_not(left);
    Term *right = untangle(term->right, depth - 1, steps);
    if (left == term->left && right == term->right) return term;
    return term->operation == TERM_OR ? term_or(left, right) : term_and(left, right);
}

static Term *untangle(Term *term, int depth, int *steps) {
    Chain chain = {0};
    while (*steps > 0 && has_conditional(term, DEPTH_OF_A_GLANCE) && take_link(&chain, &term, steps)) continue;
    return join(chain, untangle_operands(term, depth, steps));
}

Term *term_untangled(Term *term) {
    return untangle(term, DEPTH_OF_A_GLANCE, &(int){MOST_STEPS});
}
