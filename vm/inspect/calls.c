/* Method calls in expressions: choosing among overloads as javac does, converting the arguments, and running. */
#include "vm/explain/label.h"
#include "vm/inspect/function.h"
#include "vm/solver/logic.h"

enum { FUEL_FOR_A_CALL = 20000000, MOST_ARGUMENT_SLOTS = 256, MOST_RUNS_OF_A_TEST = 64 };

/* The three rounds of the Java Language Specification, 15.12.2. */
typedef enum Round { ROUND_STRICT, ROUND_BOXING, ROUND_VARIABLE_ARITY, ROUND_COUNT } Round;

typedef struct Candidate {
    Method *method;
    ClassList parameters;
} Candidate;

typedef VECTOR(Candidate) Candidates;

static bool has_same_parameters(const Method *one, const Method *other) {
    size_t length = (size_t)(descriptor_result(one->descriptor) - one->descriptor);
    return strcmp(one->name, other->name) == 0 && strncmp(one->descriptor, other->descriptor, length) == 0;
}

static void add_declared(Methods *methods, const Class *class, const char *name) {
    for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
        if (name ? strcmp(method->name, name) != 0 : *method->name == '<') continue;
        if (method->access & ACC_SYNTHETIC || (class->origin != ORIGIN_PROGRAM && !(method->access & ACC_PUBLIC)))
            continue;
        bool is_overridden = false;
        VECTOR_EACH (known, methods) is_overridden |= has_same_parameters(*known, method);
        if (!is_overridden) GC_PUSH(methods, method);
    }
}

Methods callable_methods(const Class *class, const char *name) {
    Methods methods = {0};
    add_declared(&methods, class, name);
    if (name && *name == '<') return methods;
    for (const Class *super = class->super; super; super = super->super) add_declared(&methods, super, name);
    for (uint32_t i = 0; i < class->all_interface_count; i++) add_declared(&methods, class->all_interfaces[i], name);
    return methods;
}

static bool is_subtype(Class *class, Class *of) {
    bool is_reference = descriptor_is_reference(class->letter);
    if (is_reference != descriptor_is_reference(of->letter)) return false;
    return is_reference ? class_is_subtype(class, of) : primitive_widens(class->letter, of->letter);
}

static bool fits(Vm *vm, Typed argument, Class *parameter, bool may_box) {
    bool wants_reference = descriptor_is_reference(parameter->letter);
    if (typed_is_primitive(argument)) {
        if (!wants_reference) return primitive_widens(argument.letter, parameter->letter);
        return may_box && class_is_subtype(vm->known.boxes[letter_type(argument.letter)], parameter);
    }
    if (argument.letter == LETTER_FUNCTION) return function_fits(argument, parameter);
    if (argument.letter != 'L') return false;
    if (!wants_reference) {
        Typed open = typed_unboxed(vm, argument);
        return may_box && typed_is_primitive(open) && primitive_widens(open.letter, parameter->letter);
    }
    const Object *object = typed_reference(argument);
    if (object && !class_is_subtype(object->class, parameter)) return false;
    return !argument.declared || class_is_subtype(argument.declared, parameter);
}

static Value converted(Vm *vm, Typed argument, Class *to) {
    if (argument.letter == LETTER_FUNCTION) return function_instance(argument, to).value;
    return descriptor_is_reference(to->letter)
               ? boxed(vm, argument).value
               : convert_primitive(typed_unboxed(vm, argument), letter_type(to->letter)).value;
}

static Class *parameter_at(const Candidate *candidate, size_t index, Round round) {
    bool is_spread = round == ROUND_VARIABLE_ARITY && index + 1 >= candidate->parameters.count;
    return is_spread ? VECTOR_LAST(&candidate->parameters)->component : candidate->parameters.items[index];
}

static bool is_applicable(Vm *vm, const Candidate *candidate, Arguments arguments, Round round) {
    size_t count = candidate->parameters.count;
    if (round == ROUND_VARIABLE_ARITY
            ? !(candidate->method->access & ACC_VARARGS) || !count || !VECTOR_LAST(&candidate->parameters)->component ||
                  arguments.count + 1 < count
            : arguments.count != count)
        return false;
    for (size_t i = 0; i < arguments.count; i++) {
        if (!fits(vm, arguments.items[i], parameter_at(candidate, i, round), round != ROUND_STRICT)) return false;
    }
    return true;
}

static bool is_as_specific(const Candidate *one, const Candidate *other, size_t count, Round round) {
    for (size_t i = 0; i < count; i++) {
        if (!is_subtype(parameter_at(one, i, round), parameter_at(other, i, round))) return false;
    }
    return true;
}

static Candidates candidates_of(Vm *vm, Methods methods, bool only_static) {
    Candidates candidates = {0};
    VECTOR_EACH (method, &methods) {
        Candidate candidate = {*method};
        bool is_usable = !only_static || (*method)->access & ACC_STATIC;
        for (const char *type = (*method)->descriptor + 1; is_usable && *type != ')'; type = descriptor_skip(type)) {
            GC_PUSH(&candidate.parameters, class_of_type(vm, type));
            is_usable = VECTOR_LAST(&candidate.parameters);
        }
        if (is_usable) GC_PUSH(&candidates, candidate);
    }
    return candidates;
}

/* NULL if none applies, or with an error if several do equally well. */
static const Candidate *choose(Evaluator *evaluator, Candidates all, Arguments arguments, Round *round) {
    Candidates applicable = {0};
    for (Round each = ROUND_STRICT; each < ROUND_COUNT && !applicable.count; each++) {
        *round = each;
        VECTOR_EACH (candidate, &all) {
            if (is_applicable(evaluator->vm, candidate, arguments, each)) GC_PUSH(&applicable, *candidate);
        }
    }
    VECTOR_EACH (candidate, &applicable) {
        bool is_best = true;
        VECTOR_EACH (other, &applicable) is_best &= is_as_specific(candidate, other, arguments.count, *round);
        if (is_best) return candidate;
    }
    if (applicable.count > 1) {
        const Method *one = applicable.items[0].method, *other = applicable.items[1].method;
        evaluator_fail(evaluator, "both %s(%s) and %s(%s) fit; cast an argument to choose", one->name,
                       parameter_list(one->descriptor), other->name, parameter_list(other->descriptor));
    }
    return NULL;
}

static Typed explain_outcome(Evaluator *evaluator, const char *what, Outcome outcome, Value result) {
    Vm *vm = evaluator->vm;
    switch (outcome) {
    case OUTCOME_THREW:
        return evaluator_fail(evaluator, "%s threw %s", what, throwable_summary(vm, result.first.object));
    case OUTCOME_TICK:
        return evaluator_fail(evaluator, "%s did not finish, and was given up: it may loop for ever", what);
    case OUTCOME_CHOICE: {
        Buffer text = {0};
        label_format_branch(&text, &vm->branch, 0);
        evaluator_fail(evaluator, "%s branches on %s, which this path has not decided", what, buffer_text(&text));
        buffer_free(&text);
        return (Typed){0};
    }
    case OUTCOME_FAILED: return evaluator_fail(evaluator, "%s called Muli.fail()", what);
    case OUTCOME_INCONSISTENT: return evaluator_fail(evaluator, "%s needs a value, and the path allows none", what);
    case OUTCOME_UNDECIDED: return evaluator_fail(evaluator, "the solver ran out of time in %s", what);
    case OUTCOME_SEARCH: return evaluator_fail(evaluator, "%s starts a search, which an expression cannot do", what);
    case OUTCOME_EXITED: return evaluator_fail(evaluator, "%s would end the program", what);
    case OUTCOME_NO_MEMORY: return evaluator_fail(evaluator, "%s reached the memory limit", what);
    default: return evaluator_fail(evaluator, "%s cannot run: %s", what, vm->error ? vm->error : "it was stopped");
    }
}

bool ensure_initialised(Evaluator *evaluator, Class *class) {
    Value thrown;
    Outcome outcome = sandbox_initialise(evaluator->vm, class, FUEL_FOR_A_CALL, &thrown);
    if (outcome == OUTCOME_RETURNED) return true;
    explain_outcome(evaluator, gc_format("the initialiser of %s", class_simple_name(class)), outcome, thrown);
    return false;
}

Typed new_array(Evaluator *evaluator, Class *component, int32_t length, const Typed *elements, size_t count) {
    Vm *vm = evaluator->vm;
    if (length < 0) return evaluator_fail(evaluator, "an array cannot have the size %d", length);
    Array *array = array_new(vm, class_array_of(vm, component), length);
    vm->signal = OUTCOME_NONE;
    if (!array) return explain_outcome(evaluator, "the new array", OUTCOME_NO_MEMORY, NOTHING);
    for (size_t i = 0; i < count; i++) {
        Typed element = {elements[i].value, elements[i].letter};
        bool narrows = element.letter == 'I' && strchr("BCS", component->letter);
        if (!narrows && !fits(vm, element, component, true))
            return evaluator_fail(evaluator, "an array of %s cannot hold a value of the type %s",
                                  class_simple_name(component), typed_type_name(element));
        array_set(vm, array, (int32_t)i, converted(vm, element, component));
    }
    return typed_object(array);
}

/* NOLINTBEGIN(misc-no-recursion): `runs_left` bounds it. */
/* Runs a test again for each alternative of the choice that it has just met, and gives one condition for all the
 * answers. NULL if one of them is no answer, or there are too many. */
static Term *join_answers(Vm *vm, Method *method, const Slot *slots, int *runs_left) {
    Branch branch = vm->branch;
    Term *joined = term_boolean(false);
    for (uint32_t i = 0; joined && i < branch.count; i++) {
        Context outside = sandbox_enter(vm);
        Term *answer = term_boolean(false);
        vm->condition = branch_constrain(&branch, i, vm->condition);
        if (solver_check(vm->solver, vm->condition) != VERDICT_INCONSISTENT) {
            Value result;
            Outcome outcome =
                --*runs_left < 0 ? OUTCOME_TICK : sandbox_call(vm, method, slots, FUEL_FOR_A_CALL, &result);
            answer = outcome == OUTCOME_RETURNED ? term_truth(value_term(result, TYPE_INT))
                     : outcome == OUTCOME_CHOICE ? join_answers(vm, method, slots, runs_left)
                                                 : NULL;
        }
        for (const Condition *each = vm->condition; answer && each != outside.state.condition; each = each->parent)
            answer = term_and(term_relation(each->relation, each->left, each->right), answer);
        sandbox_leave(vm, &outside);
        joined = answer ? term_or(joined, answer) : NULL;
    }
    vm->branch = branch;
    return joined;
}
/* NOLINTEND(misc-no-recursion) */

static Typed run(Evaluator *evaluator, Method *method, const Slot *slots) {
    Vm *vm = evaluator->vm;
    Value result;
    Outcome outcome = sandbox_call(vm, method, slots, FUEL_FOR_A_CALL, &result);
    /* A string's tests change nothing, so `text.startsWith("a")` can be a condition like `x > 0`. */
    bool is_test =
        outcome == OUTCOME_CHOICE && method->owner == vm->known.string && *descriptor_result(method->descriptor) == 'Z';
    Term *answer = is_test ? join_answers(vm, method, slots, &(int){MOST_RUNS_OF_A_TEST}) : NULL;
    if (answer) {
        evaluator->has_joined = true;
        return typed_condition(answer);
    }
    if (outcome != OUTCOME_RETURNED) {
        const char *name = *method->name == '<' ? gc_format("new %s", class_simple_name(method->owner)) : method->name;
        return explain_outcome(evaluator, gc_format("%s()", name), outcome, result);
    }
    Typed typed = typed_as(vm, result, descriptor_result(method->descriptor));
    /* The type may be an erased variable, about which the value knows more. */
    if (typed.declared && attribute_find(method->info->attributes, "Signature")) typed.declared = NULL;
    return typed;
}

static Typed invoke(Evaluator *evaluator, Object *receiver, const Candidate *chosen, Arguments arguments, Round round) {
    Slot slots[MOST_ARGUMENT_SLOTS + 1];
    Slot *slot = slots;
    Method *method = chosen->method;
    if (!(method->access & ACC_STATIC)) {
        *slot++ = object_slot(receiver);
        method = class_select(receiver->class, method);
    }
    for (size_t i = 0; i < chosen->parameters.count; i++) {
        Class *parameter = chosen->parameters.items[i];
        size_t rest = arguments.count - i;
        bool is_spread = round == ROUND_VARIABLE_ARITY && i + 1 == chosen->parameters.count;
        Typed argument = is_spread ? new_array(evaluator, parameter->component, (int32_t)rest,
                                               rest ? arguments.items + i : NULL, rest)
                                   : arguments.items[i];
        if (!argument.letter) return argument;
        Value value = converted(evaluator->vm, argument, parameter);
        slot[0] = value.first;
        slot[1] = value.second;
        slot += descriptor_slots(parameter->letter);
    }
    return evaluator->error ? (Typed){0} : run(evaluator, method, slots);
}

static Typed none_applies(Evaluator *evaluator, const Class *class, const char *name, Candidates candidates,
                          Arguments arguments) {
    const char *given = "", *offered = "";
    VECTOR_EACH (argument, &arguments)
        given = gc_format("%s%s%s", given, *given ? ", " : "",
                          argument->letter == LETTER_FUNCTION ? "a function" : typed_type_name(*argument));
    VECTOR_EACH (each, &candidates)
        offered = gc_format("%s%s(%s)", offered, *offered ? " or " : "", parameter_list(each->method->descriptor));
    if (*name == '<') name = "<constructor>";
    if (candidates.count)
        return evaluator_fail(evaluator, "%s.%s takes %s, not (%s)", class_simple_name(class), name, offered, given);
    return evaluator_fail(evaluator, "%s has no %smethod named %s", class_simple_name(class),
                          callable_methods(class, name).count ? "static " : "", name);
}

Typed call_named(Evaluator *evaluator, Typed target, const char *name, Arguments arguments) {
    Vm *vm = evaluator->vm;
    Object *receiver = typed_reference(target);
    Class *class = receiver ? receiver->class : target.declared;
    bool constructs = *name == '<';
    if (constructs && class->access & (ACC_ABSTRACT | ACC_INTERFACE | ACC_ENUM))
        return evaluator_fail(evaluator, "%s cannot be instantiated", class_simple_name(class));
    Candidates candidates = candidates_of(vm, callable_methods(class, name), !receiver && !constructs);
    Round round;
    const Candidate *chosen = choose(evaluator, candidates, arguments, &round);
    if (!chosen && !evaluator->error) {
        /* Class files have lost their type arguments, so what the declared types rule out may still be meant. */
        VECTOR_EACH (argument, &arguments) argument->declared = NULL;
        chosen = choose(evaluator, candidates, arguments, &round);
    }
    if (!chosen) return none_applies(evaluator, class, name, candidates, arguments);
    if (!constructs) return invoke(evaluator, receiver, chosen, arguments, round);
    if (!ensure_initialised(evaluator, class)) return (Typed){0};
    receiver = object_new(vm, class);
    declare_free_fields(vm, class, receiver);
    vm->signal = OUTCOME_NONE;
    Typed result = invoke(evaluator, receiver, chosen, arguments, round);
    return result.letter ? typed_object(receiver) : result;
}

static Typed as_string(Evaluator *evaluator, Typed operand) {
    Vm *vm = evaluator->vm;
    operand = typed_unboxed(vm, operand);
    if (typed_is_primitive(operand) && !pin_value(vm, &operand.value, letter_type(operand.letter))) {
        Outcome outcome = vm->signal;
        vm->signal = OUTCOME_NONE;
        return explain_outcome(evaluator, "the concatenation", outcome, NOTHING);
    }
    if (operand.letter == 'L') operand.declared = vm->known.object;
    Typed string = {.letter = LETTER_CLASS, .declared = vm->known.string};
    Typed text = call_named(evaluator, string, "valueOf", (Arguments){&operand, 1});
    return text.letter && !typed_reference(text) ? typed_object(string_new(vm, "null")) : text;
}

Typed concatenate(Evaluator *evaluator, Typed left, Typed right) {
    left = as_string(evaluator, left);
    right = left.letter ? as_string(evaluator, right) : left;
    return right.letter ? call_named(evaluator, left, "concat", (Arguments){&right, 1}) : right;
}
