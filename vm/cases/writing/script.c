#include "vm/cases/writing/script.h"

#include <ctype.h>

#include "vm/runtime/sandbox.h"

const char *method_declared_thrown(const Method *method, uint32_t index) {
    const Attribute *list = method->info ? attribute_find(method->info->attributes, "Exceptions") : NULL;
    return list ? constant_text(method->owner->file, attribute_u2(list, 2 + 2 * index)) : NULL;
}

static bool is_below(Vm *vm, const char *name, const char *above) {
    Class *class = class_find(vm, name), *other = vm->signal ? NULL : class_find(vm, above);
    vm->signal = OUTCOME_NONE;
    return class && other && class_is_subtype(class, other);
}

bool method_declares_thrown(Vm *vm, const Method *method, Class *thrown) {
    const char *name;
    for (uint32_t i = 0; (name = method_declared_thrown(method, i)); i++) {
        if (is_below(vm, thrown->name, name)) return true;
    }
    return false;
}

static void note_checked(Script *script, const Method *method) {
    Vm *vm = script->vm;
    const char *name;
    for (uint32_t i = 0; (name = method_declared_thrown(method, i)); i++) {
        if (is_below(vm, name, "java/lang/RuntimeException") || is_below(vm, name, "java/lang/Error")) continue;
        if (!is_below(vm, name, "java/lang/Exception"))
            script->checked = "java/lang/Throwable";
        else if (!script->checked)
            script->checked = "java/lang/Exception";
    }
}

Outcome script_call(Script *script, Method *method, const Slot *arguments, Value *result) {
    *result = NOTHING;
    if (script->has_failed || !method) return OUTCOME_ERROR;
    note_checked(script, method);
    if (!(method->access & (ACC_STATIC | ACC_PRIVATE)) && *method->name != '<') {
        Class *class = arguments[0].object ? arguments[0].object->class : NULL;
        method = class && class_is_subtype(class, method->owner) ? class_select(class, method) : NULL;
    }
    return method ? sandbox_call(script->vm, method, arguments, script->fuel, result) : OUTCOME_ERROR;
}

Value script_must_call(Script *script, Method *method, const Slot *arguments) {
    Value result;
    script->has_failed |= script_call(script, method, arguments, &result) != OUTCOME_RETURNED;
    return script->has_failed ? NOTHING : result;
}

Value script_call_library(Script *script, const char *class_name, const char *name, const char *descriptor,
                          const Slot *arguments) {
    const Class *class = class_find(script->vm, class_name);
    return script_must_call(script, class ? class_method(class, name, descriptor) : NULL, arguments);
}

Value script_new_library(Script *script, const char *class_name) {
    Class *class = class_find(script->vm, class_name);
    script->has_failed |= !class || sandbox_initialise(script->vm, class, INT32_MAX, &(Value){0}) != OUTCOME_RETURNED;
    if (script->has_failed) return NOTHING;
    Value made = object_value(object_new(script->vm, class));
    script_call_library(script, class_name, "<init>", "()V", &made.first);
    return made;
}

static bool is_free_name(const Script *script, const char *name) {
    static const char reserved[] =
        " abstract assert boolean break byte case catch char class const continue default do double else enum extends "
        "false final finally float for goto if implements import instanceof int interface long native new null package "
        "private protected public return short static strictfp super switch synchronized this throw throws transient "
        "true try void volatile while _ java org ";
    VECTOR_EACH (taken, &script->variables) {
        if (strcmp(*taken, name) == 0) return false;
    }
    return !strstr(reserved, gc_format(" %s ", name));
}

const char *script_free_name(const Script *script, const char *name) {
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_') length++;
    char *stem = length && !isdigit((unsigned char)*name) ? gc_string(name, length) : gc_format("value");
    *stem = (char)tolower((unsigned char)*stem);
    name = stem;
    for (int number = 2; !is_free_name(script, name); number++) name = gc_format("%s%d", stem, number);
    return name;
}

Expression script_declare(Script *script, const char *type, const char *name, Expression expression) {
    name = script_free_name(script, name);
    GC_PUSH(&script->variables, name);
    GC_PUSH(&script->statements, gc_format("%s %s = %s;", type, name, expression.text));
    expression.text = name;
    return expression;
}

const char *script_as_receiver(Script *script, Expression expression, Class *type) {
    if (expression.type && class_is_subtype(expression.type, type)) return expression.text;
    return gc_format("((%s) %s)", names_class(script->names, type), expression.text);
}

const char *script_to_look_at(Script *script, Expression expression, Class *type) {
    if (expression.type && class_is_subtype(expression.type, type)) return expression.text;
    return gc_format("((%s) %s)", names_with_wildcards(script->names, type), expression.text);
}
