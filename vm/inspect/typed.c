#include "vm/inspect/typed.h"

#include "vm/runtime/free/describe.h"

/* Loading reports a fault by a signal, which the program must not find when it goes on. */
static Class *load_quietly(Vm *vm, Class *(*load)(Vm *, const char *), const char *name) {
    Object *exception = vm->exception;
    const char *error = vm->error;
    Class *class = load(vm, name);
    vm->signal = OUTCOME_NONE;
    vm->exception = exception;
    vm->error = error;
    return class;
}

Class *class_if_any(Vm *vm, const char *name) {
    return load_quietly(vm, class_find, name);
}

Class *class_of_type(Vm *vm, const char *descriptor) {
    return load_quietly(vm, class_of_descriptor, descriptor);
}

bool is_instance_of(Vm *vm, const Object *object, const char *class_name) {
    Class *class = map_get(&vm->classes_by_name, class_name);
    return class && class_is_subtype(object->class, class);
}

Typed typed_as(Vm *vm, Value value, const char *descriptor) {
    if (!descriptor_is_reference(*descriptor)) return (Typed){value, *descriptor};
    return (Typed){object_value(part_resolve(vm, value.first.object)), 'L', class_of_type(vm, descriptor)};
}

Typed typed_field(Vm *vm, const Object *object, const Field *field) {
    Typed typed = typed_as(vm, field_get(object, field), field->descriptor);
    /* The field's type may be an erased variable, about which the value knows more. */
    if (typed.declared == vm->known.object && attribute_find(field->info->attributes, "Signature"))
        typed.declared = NULL;
    return typed;
}

Typed typed_element(const Vm *vm, const Array *array, int32_t index) {
    Class *component = array->class->component;
    Value value = array_get(array, index);
    return descriptor_is_reference(component->letter)
               ? (Typed){object_value(part_resolve(vm, value.first.object)), 'L', component}
               : (Typed){value, component->letter};
}

Typed typed_unboxed(const Vm *vm, Typed typed) {
    PrimitiveType type;
    Value value;
    return box_open(vm, typed_reference(typed), &type, &value) ? (Typed){value, type_letter(type)} : typed;
}

const char *descriptor_name(const char *descriptor) {
    static const char *const primitives[] = {"boolean", "byte", "char", "short", "int", "long", "float", "double"};
    size_t dimensions = strspn(descriptor, "[");
    const char *name = descriptor + dimensions;
    if (*name == 'L') {
        const char *end = strchr(name, ';'), *start = end;
        while (start > name + 1 && start[-1] != '/' && start[-1] != '$') start--;
        name = gc_string(start, (size_t)(end - start));
    } else {
        name = *name == 'V' ? "void" : primitives[letter_type(*name)];
    }
    while (dimensions--) name = gc_format("%s[]", name);
    return name;
}

const char *typed_type_name(Typed typed) {
    if (typed.letter != 'L') return descriptor_name((char[]){typed.letter, 0});
    const Object *object = typed_reference(typed);
    if (object && object->class->undecided) return undecided_description(object->class);
    /* Neither a lambda's class nor that of a part means anything to the user. */
    bool is_made_up = object && (object->class->label || *object->class->name == '<');
    if (is_made_up && !typed.declared && !object->class->label) return "Object";
    const Class *class = object && !(is_made_up && typed.declared) ? object->class : typed.declared;
    return class ? class_simple_name(class) : "null";
}

const char *parameter_list(const char *descriptor) {
    const char *list = "";
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type))
        list = gc_format("%s%s%s", list, *list ? ", " : "", descriptor_name(type));
    return list;
}

const char *variable_text(const Term *variable) {
    Buffer name = {0};
    variable_format(&name, variable);
    const char *text = gc_string(name.data, name.length);
    buffer_free(&name);
    return text;
}

Condition *condition_assuming(const Vm *vm, Term *term, bool truth) {
    return condition_extend(vm->condition, truth ? RELATION_NOT_EQUAL : RELATION_EQUAL, term,
                            term_constant(TYPE_INT, 0));
}

Verdict path_allows(const Vm *vm, Term *term, bool truth) {
    return solver_check(vm->solver, condition_assuming(vm, term, truth));
}

bool path_fixes(const Vm *vm, Term *term, Bits *bits) {
    return solver_label(vm->solver, vm->condition, &term, 1, bits) == VERDICT_CONSISTENT &&
           solver_check(vm->solver, condition_excluding(vm->condition, term, *bits)) == VERDICT_INCONSISTENT;
}
