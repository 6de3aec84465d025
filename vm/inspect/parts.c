/* Free references in expressions. What the path has left open about one is a variable of the evaluator's own, so that
 * `next == null` and `shape instanceof Box` are conditions like any other. */
#include "vm/inspect/evaluator.h"
#include "vm/inspect/open.h"
#include "vm/solver/logic.h"

typedef struct Guess {
    const struct Guess *earlier;
    const Object *object;
    Term *variable; /* a boolean: it is null; or an int: its class has that position */
} Guess;

static Term *known_guess(const Evaluator *evaluator, const Object *object, PrimitiveType type) {
    for (const Guess *each = evaluator->guesses; each; each = each->earlier) {
        if (each->object == object && each->variable->type == type) return each->variable;
    }
    return NULL;
}

static Term *note_guess(Evaluator *evaluator, const Object *object, Term *variable) {
    Guess *guess = gc_allocate(sizeof *guess);
    *guess = (Guess){evaluator->guesses, object, variable};
    evaluator->guesses = guess;
    evaluator->has_joined = true;
    return variable;
}

static Term *guess_about(Evaluator *evaluator, const Object *object, PrimitiveType type) {
    Term *known = known_guess(evaluator, object, type);
    return known ? known : note_guess(evaluator, object, variable_declare(evaluator->vm, type, GUESS_NAME));
}

static Term *is_null(Evaluator *evaluator, Typed reference) {
    const Object *object = typed_reference(reference);
    if (unmade_can_be_null(evaluator->vm, reference)) return guess_about(evaluator, object, TYPE_BOOLEAN);
    Term *known = object ? known_guess(evaluator, object, TYPE_BOOLEAN) : NULL;
    return known ? known : term_boolean(!object);
}

Typed test_null(Evaluator *evaluator, Typed reference) {
    return typed_condition(is_null(evaluator, reference));
}

/* As it is where it is not null. */
static Typed make_present(Evaluator *evaluator, const Expression *expression, Typed part) {
    Term *is_absent = unmade_can_be_null(evaluator->vm, part) ? is_null(evaluator, part) : NULL;
    Value result;
    if (unmade_make(evaluator->vm, part, true, &result) != OUTCOME_RETURNED)
        return evaluator_fail(evaluator, "%.*s is %s", expression->length, expression->text,
                              unmade_description(evaluator->vm, part));
    if (is_absent) note_guess(evaluator, result.first.object, is_absent);
    return (Typed){result, 'L', part.declared};
}

Typed make_if_needed(Evaluator *evaluator, const Expression *expression, Typed typed) {
    Vm *vm = evaluator->vm;
    if (typed.letter != 'L' || !vm->free) return typed;
    Term *is_absent = is_null(evaluator, typed);
    if (is_absent->operation != TERM_CONSTANT && path_allows(vm, is_absent, true) != VERDICT_INCONSISTENT)
        return evaluator_fail(evaluator,
                              "%.*s is not yet made, and can still be null; rule that out first with %.*s != null &&",
                              expression->length, expression->text, expression->length, expression->text);
    return typed_is_unmade(vm, typed) ? make_present(evaluator, expression, typed) : typed;
}

/* Every position that is none of the others' stands for the last class. */
static Term *has_class(Evaluator *evaluator, const Object *object, Class *class) {
    PossibleClasses possible = open_classes(object);
    if (!possible.count) return term_boolean(class_is_subtype(object->class, class));
    bool last_fits = class_is_subtype(VECTOR_LAST(&possible), class);
    Term *differs = term_boolean(false);
    for (size_t i = 0; i + 1 < possible.count; i++) {
        if (class_is_subtype(possible.items[i], class) == last_fits) continue;
        Term *position = guess_about(evaluator, object, TYPE_INT);
        differs = term_or(differs, term_relation(RELATION_EQUAL, position, term_constant(TYPE_INT, (Bits)i)));
    }
    return last_fits ? term_not(differs) : differs;
}

Typed test_instance(Evaluator *evaluator, const Expression *expression, Typed reference, Class *class) {
    if (typed_is_unmade(evaluator->vm, reference)) reference = make_present(evaluator, expression, reference);
    if (!reference.letter) return reference;
    const Object *object = typed_reference(reference);
    if (!object) return typed_bits(0, TYPE_BOOLEAN);
    return typed_condition(term_and(term_not(is_null(evaluator, reference)), has_class(evaluator, object, class)));
}

Typed open_element(Evaluator *evaluator, const Expression *expression, Array *array, Typed index) {
    Term *at = value_term(index.value, TYPE_INT), *length = value_term(open_array_length(array).value, TYPE_INT);
    Term *is_outside = term_or(term_relation(RELATION_LESS, at, term_constant(TYPE_INT, 0)),
                               term_relation(RELATION_GREATER_EQUAL, at, length));
    bool can_be_outside = path_allows(evaluator->vm, is_outside, true) != VERDICT_INCONSISTENT;
    Typed element = can_be_outside ? (Typed){0} : open_array_element(evaluator->vm, array, index);
    if (element.letter) return element;
    return evaluator_fail(evaluator, "the index %.*s %s", expression->right->length, expression->right->text,
                          can_be_outside ? "can still be out of bounds" : "may or may not be one that was used before");
}
