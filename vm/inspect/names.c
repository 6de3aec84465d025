/* Names and fields in expressions, in Java's order of precedence. The path's free variables come before classes. */
#include "vm/inspect/evaluator.h"
#include "vm/inspect/open.h"

static Typed read_field(Evaluator *evaluator, const Object *object, const Field *field) {
    if (field->access & ACC_STATIC && !ensure_initialised(evaluator, field->owner)) return (Typed){0};
    return typed_field(evaluator->vm, object, field);
}

/* `*object` is left NULL for a static field. */
static const Field *visible_field(const Scope *scope, const char *name, const Object **object) {
    const char *captured = gc_format("val$%s", name);
    for (*object = scope_this(scope); *object; *object = enclosing_object(scope->vm, *object)) {
        const Field *field = *object == scope_this(scope) ? class_field(scope->site.method->owner, name, NULL) : NULL;
        if (!field) field = class_field((*object)->class, name, NULL);
        if (!field) field = class_field((*object)->class, captured, NULL);
        if (field) return field;
    }
    ClassList classes = scope_classes(scope);
    VECTOR_EACH (class, &classes) {
        const Field *field = class_field(*class, name, NULL);
        if (field && field->access & ACC_STATIC) return field;
    }
    return NULL;
}

static Term *free_variable(const Vm *vm, const char *label) {
    size_t length = strcspn(label, "#");
    unsigned long ordinal = label[length] ? strtoul(label + length + 1, NULL, 10) : 1;
    for (Term *each = vm->variables; each; each = each->variable.previous) {
        if (each->variable.ordinal == ordinal && strncmp(each->variable.name, label, length) == 0 &&
            !each->variable.name[length])
            return each;
    }
    return NULL;
}

static Typed class_or_package(const Evaluator *evaluator, const char *name) {
    Class *class = scope_class(evaluator->scope, name);
    return class ? (Typed){.letter = LETTER_CLASS, .declared = class}
                 : (Typed){.letter = LETTER_PACKAGE, .value.first.pointer = (void *)name};
}

Typed name_value(Evaluator *evaluator, const char *name) {
    const Scope *scope = evaluator->scope;
    for (const Parameter *each = evaluator->parameters; each; each = each->outer) {
        if (strcmp(each->named.name, name) == 0) return each->named.typed;
    }
    Typed about_search = *name == '$' ? scope_search_variable(scope, name) : (Typed){0};
    if (about_search.letter) return about_search;
    Names locals = scope_locals(scope);
    VECTOR_EACH (local, &locals) {
        if (strcmp(local->name, name) == 0) return local->typed;
    }
    const Object *object;
    const Field *field = visible_field(scope, name, &object);
    if (field) return read_field(evaluator, object, field);
    Term *variable = free_variable(evaluator->vm, name);
    return variable ? typed_term(variable) : class_or_package(evaluator, name);
}

static Typed class_member(Evaluator *evaluator, Class *class, const char *name) {
    if (strcmp(name, "class") == 0) return typed_object(class_mirror(evaluator->vm, class));
    for (Object *object = scope_this(evaluator->scope); object && strcmp(name, "this") == 0;
         object = enclosing_object(evaluator->vm, object)) {
        if (class_is_subtype(object->class, class)) return typed_object(object);
    }
    const Field *field = class_field(class, name, NULL);
    if (field && field->access & ACC_STATIC) return read_field(evaluator, NULL, field);
    Class *member = member_class(evaluator->vm, class, name);
    if (member) return (Typed){.letter = LETTER_CLASS, .declared = member};
    return evaluator_fail(evaluator, "%s has no static field named %s", class_simple_name(class), name);
}

Typed member_value(Evaluator *evaluator, Typed target, const Expression *member) {
    const char *name = member->name;
    if (target.letter == LETTER_CLASS) return class_member(evaluator, target.declared, name);
    if (target.letter == LETTER_PACKAGE)
        return class_or_package(evaluator, gc_format("%s.%s", (const char *)target.value.first.pointer, name));
    const Object *object = typed_reference(target);
    if (object->class->component && strcmp(name, "length") == 0) {
        Array *open = open_array(&target.value.first.object);
        return open ? open_array_length(open) : typed_bits(target.value.first.array->length, TYPE_INT);
    }
    bool is_as_declared = target.declared && class_is_subtype(object->class, target.declared);
    const Field *field = is_as_declared ? class_field(target.declared, name, NULL) : NULL;
    if (!field) field = class_field(object->class, name, NULL);
    if (field) return read_field(evaluator, object, field);
    return evaluator_fail(evaluator, "%s has no field named %s", typed_type_name(target), name);
}
