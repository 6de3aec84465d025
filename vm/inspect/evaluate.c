/* The walk over an expression. A condition that the path has not decided is no obstacle: each side is evaluated under
 * the assumption that leads to it, and the results are joined into one term. */
#include "vm/inspect/function.h"
#include "vm/inspect/open.h"

enum { MOST_ELEMENTS_TO_SELECT = 256 };

/* NOLINTBEGIN(misc-no-recursion): EXPRESSION_DEPTH_LIMIT bounds it. */

static Typed mismatch(Evaluator *evaluator, const Expression *expression, Typed found, const char *wanted) {
    if (found.letter == 'L' && !typed_reference(found))
        return evaluator_fail(evaluator, "%.*s is null", expression->length, expression->text);
    return evaluator_fail(evaluator, "%.*s has the type %s, and %s is needed", expression->length, expression->text,
                          typed_type_name(found), wanted);
}

Typed evaluate_condition(Evaluator *evaluator, const Expression *expression) {
    Typed condition = typed_unboxed(evaluator->vm, evaluate(evaluator, expression));
    return !condition.letter || condition.letter == 'Z' ? condition
                                                        : mismatch(evaluator, expression, condition, "a boolean");
}

static Typed evaluate_int(Evaluator *evaluator, const Expression *expression) {
    Typed number = typed_unboxed(evaluator->vm, evaluate(evaluator, expression));
    if (!number.letter) return number;
    if (!strchr("BCSI", number.letter)) return mismatch(evaluator, expression, number, "an int");
    Bits bits;
    Term *term = typed_symbol(number);
    return term && path_fixes(evaluator->vm, term, &bits) ? typed_bits(bits, TYPE_INT) : (Typed){number.value, 'I'};
}

static bool can_be(const Evaluator *evaluator, Typed condition, bool truth) {
    Term *term = typed_symbol(condition);
    return term ? path_allows(evaluator->vm, term, truth) != VERDICT_INCONSISTENT
                : !condition.value.first.as_int != truth;
}

static Typed evaluate_if(Evaluator *evaluator, Typed condition, bool truth, const Expression *expression,
                         Typed (*how)(Evaluator *, const Expression *)) {
    if (!typed_symbol(condition)) return how(evaluator, expression);
    Condition *before = evaluator->vm->condition;
    evaluator->vm->condition = condition_assuming(evaluator->vm, typed_symbol(condition), truth);
    evaluator->assumptions++;
    evaluator->has_joined = true;
    Typed result = how(evaluator, expression);
    evaluator->assumptions--;
    evaluator->vm->condition = before;
    return result;
}

static Typed evaluate_logical(Evaluator *evaluator, const Expression *expression) {
    bool goes_on = expression->operation == OPERATOR_AND_THEN;
    Typed left = evaluate_condition(evaluator, expression->left);
    if (!left.letter || !can_be(evaluator, left, goes_on)) return left;
    Typed right = evaluate_if(evaluator, left, goes_on, expression->right, evaluate_condition);
    return right.letter && typed_symbol(left) ? operate_binary(evaluator, expression->operation, left, right) : right;
}

static bool is_string(const Vm *vm, Typed typed) {
    const Object *object = typed_reference(typed);
    return (object ? object->class : typed.declared) == vm->known.string;
}

static Typed compare_with_null(Evaluator *evaluator, const Expression *comparison) {
    const Expression *other = comparison->left->kind == EXPRESSION_NULL ? comparison->right : comparison->left;
    Typed reference = evaluate_as_it_is(evaluator, other);
    if (!reference.letter) return reference;
    if (reference.letter != 'L') return operate_binary(evaluator, comparison->operation, reference, typed_object(NULL));
    Typed is_null = test_null(evaluator, reference);
    return comparison->operation == OPERATOR_EQUAL ? is_null : operate_unary(evaluator, OPERATOR_NOT, is_null);
}

static Typed evaluate_binary(Evaluator *evaluator, const Expression *expression) {
    Operator operation = expression->operation;
    if (operation == OPERATOR_AND_THEN || operation == OPERATOR_OR_ELSE) return evaluate_logical(evaluator, expression);
    if ((operation == OPERATOR_EQUAL || operation == OPERATOR_NOT_EQUAL) &&
        (expression->left->kind == EXPRESSION_NULL || expression->right->kind == EXPRESSION_NULL))
        return compare_with_null(evaluator, expression);
    Typed left = evaluate(evaluator, expression->left);
    Typed right = left.letter ? evaluate(evaluator, expression->right) : left;
    if (!right.letter) return right;
    if (operation == OPERATOR_PLUS && (is_string(evaluator->vm, left) || is_string(evaluator->vm, right)))
        return concatenate(evaluator, left, right);
    bool has_literal = expression->left->kind == EXPRESSION_STRING || expression->right->kind == EXPRESSION_STRING;
    if (!has_literal || !typed_reference(left) || right.letter != 'L' ||
        (operation != OPERATOR_EQUAL && operation != OPERATOR_NOT_EQUAL))
        return operate_binary(evaluator, operation, left, right);
    /* Interning the literal would leave a trace in the program, so its contents stand in for its identity. */
    Typed equal = call_named(evaluator, left, "equals", (Arguments){&right, 1});
    return equal.letter && operation == OPERATOR_NOT_EQUAL ? operate_unary(evaluator, OPERATOR_NOT, equal) : equal;
}

static Typed join(Evaluator *evaluator, const Expression *expression, Typed condition, Typed one, Typed other) {
    one = typed_unboxed(evaluator->vm, one);
    other = typed_unboxed(evaluator->vm, other);
    if (!typed_is_primitive(one) || !typed_is_primitive(other) || (one.letter == 'Z') != (other.letter == 'Z'))
        return evaluator_fail(evaluator, "%.*s can still be true or false, so both results must be numbers or booleans",
                              expression->left->length, expression->left->text);
    PrimitiveType type = one.letter == other.letter ? letter_type(one.letter) : promoted_type(one, other);
    return select_primitive(condition, convert_primitive(one, type), convert_primitive(other, type));
}

static Typed evaluate_conditional(Evaluator *evaluator, const Expression *expression) {
    Typed condition = evaluate_condition(evaluator, expression->left);
    if (!condition.letter) return condition;
    if (!can_be(evaluator, condition, false)) return evaluate(evaluator, expression->right);
    if (!can_be(evaluator, condition, true)) return evaluate(evaluator, expression->otherwise);
    Typed one = evaluate_if(evaluator, condition, true, expression->right, evaluate);
    Typed other = one.letter ? evaluate_if(evaluator, condition, false, expression->otherwise, evaluate) : one;
    return other.letter ? join(evaluator, expression, condition, one, other) : other;
}

static Typed select_element(Evaluator *evaluator, const Expression *expression, const Array *array, Typed index) {
    Vm *vm = evaluator->vm;
    Condition *outside =
        condition_extend(vm->condition, RELATION_OUTSIDE, typed_symbol(index), term_constant(TYPE_INT, array->length));
    const char *problem = solver_check(vm->solver, outside) != VERDICT_INCONSISTENT ? "can still be out of bounds"
                          : descriptor_is_reference(array->class->component->letter) || !array->length ||
                                  array->length > MOST_ELEMENTS_TO_SELECT
                              ? "can still have several values"
                              : NULL;
    if (problem)
        return evaluator_fail(evaluator, "the index %.*s %s", expression->right->length, expression->right->text,
                              problem);
    evaluator->has_joined = true;
    Typed result = typed_element(evaluator->vm, array, 0);
    for (int32_t i = 1; i < array->length; i++) {
        Typed is_here = operate_binary(evaluator, OPERATOR_EQUAL, index, typed_bits(i, TYPE_INT));
        result = select_primitive(is_here, typed_element(evaluator->vm, array, i), result);
    }
    return result;
}

static Typed evaluate_index(Evaluator *evaluator, const Expression *expression) {
    Typed target = evaluate(evaluator, expression->left);
    if (!target.letter) return target;
    Array *open = target.letter == 'L' ? open_array(&target.value.first.object) : NULL;
    const Array *array = (const Array *)typed_reference(target);
    if (!array || !array->class->component) return mismatch(evaluator, expression->left, target, "an array");
    Typed index = evaluate_int(evaluator, expression->right);
    if (!index.letter) return index;
    if (open) return open_element(evaluator, expression, open, index);
    if (typed_symbol(index)) return select_element(evaluator, expression, array, index);
    int32_t at = index.value.first.as_int;
    if (at >= 0 && at < array->length) return typed_element(evaluator->vm, array, at);
    return evaluator_fail(evaluator, "the index %d is out of bounds for %.*s, whose length is %d", at,
                          expression->left->length, expression->left->text, array->length);
}

/* Where the type that is wanted is known, a function may stand too. */
static Typed evaluate_operand(Evaluator *evaluator, const Expression *expression) {
    bool is_function = expression->kind == EXPRESSION_LAMBDA || expression->kind == EXPRESSION_REFERENCE;
    return is_function ? evaluate_target(evaluator, expression) : evaluate(evaluator, expression);
}

static bool evaluate_arguments(Evaluator *evaluator, const Expression *call, Arguments *arguments) {
    for (const Expression *each = call->arguments; each; each = each->next_argument) {
        Typed argument = evaluate_operand(evaluator, each);
        if (!argument.letter) return false;
        GC_PUSH(arguments, argument);
    }
    return true;
}

/* The innermost object or class around the frame that has a method of that name. */
static Typed implicit_target(Evaluator *evaluator, const char *name) {
    for (Object *object = scope_this(evaluator->scope); object; object = enclosing_object(evaluator->vm, object)) {
        if (callable_methods(object->class, name).count) return typed_object(object);
    }
    ClassList classes = scope_classes(evaluator->scope);
    VECTOR_EACH (class, &classes) {
        if (callable_methods(*class, name).count) return (Typed){.letter = LETTER_CLASS, .declared = *class};
    }
    evaluator->lacks_name = true;
    return evaluator_fail(evaluator, "there is no method named %s here", name);
}

static Typed evaluate_receiver(Evaluator *evaluator, const Expression *expression) {
    Typed target = make_if_needed(evaluator, expression, evaluate_target(evaluator, expression));
    bool has_members = !target.letter || target.letter == LETTER_CLASS || typed_reference(target);
    if (target.letter == LETTER_PACKAGE || target.letter == LETTER_FUNCTION) return evaluate(evaluator, expression);
    return has_members ? target : mismatch(evaluator, expression, target, "an object");
}

static Typed evaluate_call(Evaluator *evaluator, const Expression *call) {
    Typed target = call->left ? evaluate_receiver(evaluator, call->left) : implicit_target(evaluator, call->name);
    Arguments arguments = {0};
    if (!target.letter || !evaluate_arguments(evaluator, call, &arguments)) return (Typed){0};
    return call_named(evaluator, target, call->name, arguments);
}

static Class *named_type(Evaluator *evaluator, const Expression *expression) {
    char letter = primitive_letter(expression->name, strlen(expression->name));
    Class *class = letter ? class_primitive(evaluator->vm, letter) : scope_class(evaluator->scope, expression->name);
    if (!class) evaluator_fail(evaluator, "there is no class named %s; try it with its package", expression->name);
    for (uint32_t i = 0; class && i < expression->dimensions; i++) class = class_array_of(evaluator->vm, class);
    return class;
}

static Typed evaluate_new(Evaluator *evaluator, const Expression *creation) {
    Class *class = named_type(evaluator, creation);
    Arguments arguments = {0};
    if (!class || !evaluate_arguments(evaluator, creation, &arguments)) return (Typed){0};
    if (creation->kind == EXPRESSION_NEW)
        return call_named(evaluator, (Typed){.letter = LETTER_CLASS, .declared = class}, "<init>", arguments);
    Typed length =
        creation->left ? evaluate_int(evaluator, creation->left) : typed_bits((Bits)arguments.count, TYPE_INT);
    if (!length.letter) return length;
    if (typed_symbol(length)) return evaluator_fail(evaluator, "the array's size can still have several values");
    return new_array(evaluator, class->component, length.value.first.as_int, arguments.items, arguments.count);
}

static Typed evaluate_cast(Evaluator *evaluator, const Expression *cast) {
    Class *class = named_type(evaluator, cast);
    Typed operand = class ? evaluate_operand(evaluator, cast->left) : (Typed){0};
    if (!operand.letter) return operand;
    if (operand.letter == LETTER_FUNCTION)
        return function_fits(operand, class)
                   ? function_instance(operand, class)
                   : evaluator_fail(evaluator, "this function cannot be cast to %s", class_simple_name(class));
    if (descriptor_is_reference(class->letter)) {
        Typed reference = boxed(evaluator->vm, operand);
        const Object *object = typed_reference(reference);
        if (reference.letter == 'L' && (!object || class_is_subtype(object->class, class)))
            return (Typed){reference.value, 'L', class};
    } else {
        Typed primitive = typed_unboxed(evaluator->vm, operand);
        if (typed_is_primitive(primitive) && (primitive.letter == 'Z') == (class->letter == 'Z'))
            return convert_primitive(primitive, letter_type(class->letter));
    }
    if (typed_reference(operand) && open_classes(typed_reference(operand)).count)
        return evaluator_fail(evaluator, "%.*s can still be %s", cast->left->length, cast->left->text,
                              typed_type_name(operand));
    return evaluator_fail(evaluator, "%s cannot be cast to %s", typed_type_name(operand), class_simple_name(class));
}

static Typed evaluate_instanceof(Evaluator *evaluator, const Expression *test) {
    Class *class = named_type(evaluator, test);
    Typed operand = class ? evaluate_as_it_is(evaluator, test->left) : (Typed){0};
    return operand.letter ? test_instance(evaluator, test->left, boxed(evaluator->vm, operand), class) : operand;
}

static Typed evaluate_field(Evaluator *evaluator, const Expression *member) {
    Typed target = make_if_needed(evaluator, member->left, evaluate_target(evaluator, member->left));
    if (!target.letter) return target;
    if (target.letter == LETTER_FUNCTION) return evaluate(evaluator, member->left);
    if (target.letter != LETTER_CLASS && target.letter != LETTER_PACKAGE && !typed_reference(target))
        return mismatch(evaluator, member->left, target, "an object");
    return member_value(evaluator, target, member);
}

static Typed evaluate_unary(Evaluator *evaluator, const Expression *unary) {
    Typed operand = evaluate(evaluator, unary->left);
    return operand.letter ? operate_unary(evaluator, unary->operation, operand) : operand;
}

static Typed apply_lambda(const Function *function, Arguments arguments) {
    Evaluator *evaluator = function->evaluator;
    const Parameter *outside = evaluator->parameters;
    const Expression *name = function->expression->arguments;
    evaluator->parameters = function->parameters;
    for (size_t i = 0; i < arguments.count; i++, name = name->next_argument) {
        Parameter *parameter = gc_allocate(sizeof *parameter);
        *parameter = (Parameter){evaluator->parameters, {name->name, arguments.items[i]}};
        evaluator->parameters = parameter;
    }
    Typed result = evaluate(evaluator, function->expression->left);
    evaluator->parameters = outside;
    return result;
}

/* Whether `Class::name` means a method of its first argument. */
static bool takes_receiver(const Class *class, const char *name, size_t count) {
    Methods methods = callable_methods(class, name);
    VECTOR_EACH (method, &methods) {
        if (!((*method)->access & ACC_STATIC) && descriptor_parameter_count((*method)->descriptor) + 1 == count)
            return true;
    }
    return false;
}

static Typed apply_reference(const Function *function, Arguments arguments) {
    Evaluator *evaluator = function->evaluator;
    const char *name = function->expression->name;
    Typed target = function->target, first = arguments.count ? arguments.items[0] : (Typed){0};
    if (!function->expression->left)
        return first.letter == 'I' && !typed_symbol(first)
                   ? new_array(evaluator, target.declared->component, first.value.first.as_int, NULL, 0)
                   : evaluator_fail(evaluator, "a new array needs one concrete size");
    if (target.letter != LETTER_CLASS) return call_named(evaluator, target, name, arguments);
    if (strcmp(name, "new") == 0) return call_named(evaluator, target, "<init>", arguments);
    if (!takes_receiver(target.declared, name, arguments.count)) return call_named(evaluator, target, name, arguments);
    Object *receiver = typed_reference(boxed(evaluator->vm, first));
    if (!receiver) return evaluator_fail(evaluator, "%s was to be called on null", name);
    return class_is_subtype(receiver->class, target.declared)
               ? call_named(evaluator, typed_object(receiver), name,
                            (Arguments){arguments.items + 1, arguments.count - 1})
               : call_named(evaluator, target, name, arguments);
}

static Typed evaluate_function(Evaluator *evaluator, const Expression *expression) {
    bool is_lambda = expression->kind == EXPRESSION_LAMBDA;
    Typed target = {0};
    if (!is_lambda && expression->left) target = evaluate_receiver(evaluator, expression->left);
    if (!is_lambda && !expression->left) target.declared = named_type(evaluator, expression);
    if (evaluator->error) return (Typed){0};
    Function *function = gc_allocate(sizeof *function);
    *function = (Function){
        evaluator,           expression, evaluator->parameters, target, is_lambda ? apply_lambda : apply_reference,
        evaluator->functions};
    evaluator->functions = function;
    return (Typed){.value.first.pointer = function, .letter = LETTER_FUNCTION};
}

Typed evaluate_target(Evaluator *evaluator, const Expression *expression) {
    switch (expression->kind) {
    case EXPRESSION_LITERAL: return typed_bits(expression->bits, expression->type);
    case EXPRESSION_STRING:
        return typed_object(string_from_utf16(evaluator->vm, expression->units, expression->unit_count));
    case EXPRESSION_NULL: return typed_object(NULL);
    case EXPRESSION_NAME: return name_value(evaluator, expression->name);
    case EXPRESSION_FIELD: return evaluate_field(evaluator, expression);
    case EXPRESSION_INDEX: return evaluate_index(evaluator, expression);
    case EXPRESSION_CALL: return evaluate_call(evaluator, expression);
    case EXPRESSION_UNARY: return evaluate_unary(evaluator, expression);
    case EXPRESSION_BINARY: return evaluate_binary(evaluator, expression);
    case EXPRESSION_CONDITIONAL: return evaluate_conditional(evaluator, expression);
    case EXPRESSION_CAST: return evaluate_cast(evaluator, expression);
    case EXPRESSION_INSTANCEOF: return evaluate_instanceof(evaluator, expression);
    case EXPRESSION_LAMBDA:
    case EXPRESSION_REFERENCE: return evaluate_function(evaluator, expression);
    default: return evaluate_new(evaluator, expression);
    }
}

Typed evaluate(Evaluator *evaluator, const Expression *expression) {
    return make_if_needed(evaluator, expression, evaluate_as_it_is(evaluator, expression));
}

Typed evaluate_as_it_is(Evaluator *evaluator, const Expression *expression) {
    Typed result = evaluate_target(evaluator, expression);
    if (result.letter == LETTER_CLASS)
        return evaluator_fail(evaluator, "%.*s is a class, not a value", expression->length, expression->text);
    if (result.letter == LETTER_FUNCTION)
        return evaluator_fail(evaluator, "%.*s has no type here: pass it to a method, or cast it", expression->length,
                              expression->text);
    if (result.letter != LETTER_PACKAGE) return result;
    while (expression->left) expression = expression->left;
    evaluator->lacks_name = true;
    return evaluator_fail(evaluator, "there is no variable named %s here", expression->name);
}
/* NOLINTEND(misc-no-recursion) */
