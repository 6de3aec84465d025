#include "vm/inspect/function.h"

#include "vm/natives/invoke/builder.h"

enum { DEEPEST_APPLICATION = 16, FUEL_FOR_AN_APPLICATION = 50 };

static const char LABEL[] = "of an expression";

static bool has_same_signature(const Method *one, const Method *other) {
    return strcmp(one->name, other->name) == 0 &&
           descriptor_parameter_count(one->descriptor) == descriptor_parameter_count(other->descriptor);
}

/* The one method that a functional interface leaves open; NULL for any other type. */
static Method *single_method(const Class *type) {
    if (!(type->access & ACC_INTERFACE)) return NULL;
    Method *found = NULL;
    for (uint32_t i = 0; i <= type->all_interface_count; i++) {
        const Class *each = i ? type->all_interfaces[i - 1] : type;
        for (Method *method = each->methods; method < each->methods + each->method_count; method++) {
            if (!(method->access & ACC_ABSTRACT) || class_method(type->super, method->name, method->descriptor) ||
                !(class_method(type, method->name, method->descriptor)->access & ACC_ABSTRACT))
                continue;
            if (found && !has_same_signature(found, method)) return NULL;
            if (!found) found = method;
        }
    }
    return found;
}

bool function_fits(Typed function, const Class *type) {
    const Expression *expression = ((const Function *)function.value.first.pointer)->expression;
    const Method *method = single_method(type);
    return method && (expression->kind == EXPRESSION_REFERENCE ||
                      expression->argument_count == descriptor_parameter_count(method->descriptor));
}

static Typed as_result(const Function *function, Typed result, const char *type) {
    Evaluator *evaluator = function->evaluator;
    if (!result.letter || *type == 'V') return result;
    if (descriptor_is_reference(*type)) {
        Typed reference = boxed(evaluator->vm, result);
        const Object *object = typed_reference(reference);
        Class *wanted = class_of_type(evaluator->vm, type);
        if (reference.letter == 'L' && (!object || (wanted && class_is_subtype(object->class, wanted))))
            return reference;
    } else {
        Typed primitive = typed_unboxed(evaluator->vm, result);
        if (typed_is_primitive(primitive) && primitive_widens(primitive.letter, *type))
            return convert_primitive(primitive, letter_type(*type));
    }
    return evaluator_fail(evaluator, "%.*s gives %s, and %s is needed", function->expression->length,
                          function->expression->text, typed_type_name(result), descriptor_name(type));
}

/* The body may run Java code, which freezes the frames, so this returns as a native that has been waiting does. */
static Value apply(Vm *vm, Slot *slots) {
    const Function *function = slots[0].object->fields[1].pointer;
    Evaluator *evaluator = function->evaluator;
    if (!evaluator) return throw_new(vm, "java/lang/IllegalStateException", "its expression has been evaluated");
    const char *descriptor = native_method(vm)->descriptor, *type = descriptor_skip(descriptor + 1);
    Arguments arguments = {0};
    for (const Slot *slot = slots + 1; *type != ')'; slot += descriptor_slots(*type), type = descriptor_skip(type))
        GC_PUSH(&arguments, (Typed){value_at(slot, *type), descriptor_is_reference(*type) ? 'L' : *type});
    /* The evaluator joins its own conditions, on frames that a merge knows nothing of. */
    struct Merging *merging = vm->merging;
    vm->merging = NULL;
    Typed result = ++evaluator->applications > DEEPEST_APPLICATION
                       ? evaluator_fail(evaluator, "lambdas call each other more than %d deep", DEEPEST_APPLICATION)
                       : as_result(function, function->apply(function, arguments), type + 1);
    evaluator->applications--;
    vm->merging = merging;
    vm->fuel -= FUEL_FOR_AN_APPLICATION;
    stack_top(&vm->stack);
    if (!result.letter) return vm_signal(vm, OUTCOME_FAILED);
    interpreter_return(vm, result.value);
    return vm_signal(vm, SIGNAL_RESUME);
}

static void build_method(Builder *builder, const Method *method) {
    builder_method(builder, ACC_PUBLIC, method->name, method->descriptor);
    emit_own_arguments(builder, method->descriptor);
    emit_native(builder, "apply", gc_format("(" OBJECT_TYPE "%s", method->descriptor + 1), apply);
    emit_return(builder, descriptor_result(method->descriptor));
}

static Class *class_for(Vm *vm, const Class *type) {
    VECTOR_EACH (class, &vm->classes) {
        if ((*class)->label == LABEL && (*class)->interfaces[0] == type) return *class;
    }
    Builder builder = builder_begin(vm, "Expression$$Lambda", "java/lang/Object");
    builder_interface(&builder, type->name);
    builder_field(&builder, ACC_PRIVATE | ACC_SYNTHETIC, FUNCTION_FIELD, "J");
    build_method(&builder, single_method(type));
    Class *class = builder_define(&builder, "java/lang/LinkageError");
    vm->signal = OUTCOME_NONE;
    if (class) class->label = LABEL;
    return class;
}

Typed function_instance(Typed function, Class *type) {
    Evaluator *evaluator = ((Function *)function.value.first.pointer)->evaluator;
    Class *class = class_for(evaluator->vm, type);
    if (!class) return evaluator_fail(evaluator, "a lambda cannot implement %s", class_simple_name(type));
    Object *object = object_new(evaluator->vm, class);
    object->fields[1] = function.value.first;
    return (Typed){object_value(object), 'L', type};
}
