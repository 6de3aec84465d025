#include "vm/inspect/scope.h"

#include "vm/inspect/open.h"

Names scope_locals(const Scope *scope) {
    Names locals = {0};
    if (!scope->slots) return locals;
    const Method *method = scope->site.method;
    if (scope_this(scope)) GC_PUSH(&locals, (Named){"this", {object_value(scope_this(scope)), 'L', method->owner}});
    uint32_t first = !(method->access & ACC_STATIC);
    for (uint32_t slot = first; slot < method->code->max_locals; slot++) {
        const LocalVariable *local = code_local(method->code, slot, scope->site.pc);
        if (!local || slot + descriptor_slots(*local->descriptor) > method->code->max_locals) continue;
        Value value = value_at(scope->slots + slot, *local->descriptor);
        GC_PUSH(&locals, (Named){local->name, typed_as(scope->vm, value, local->descriptor)});
    }
    if (method->code->local_count) return locals;
    /* Without a table of locals only the parameters have known types, and javac never reuses their slots. */
    const Slot *slot = scope->slots + first;
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        const char *name = gc_format("arg%zu", locals.count - first);
        GC_PUSH(&locals, (Named){name, typed_as(scope->vm, value_at(slot, *type), type)});
        slot += descriptor_slots(*type);
    }
    return locals;
}

static Object *if_made(Vm *vm, Slot slot) {
    Typed typed = typed_as(vm, (Value){slot}, "Ljava/lang/Object;");
    return typed_is_unmade(vm, typed) ? NULL : typed_reference(typed);
}

Object *scope_this(const Scope *scope) {
    return scope->slots && !(scope->site.method->access & ACC_STATIC) ? if_made(scope->vm, scope->slots[0]) : NULL;
}

Object *enclosing_object(Vm *vm, const Object *object) {
    for (const Class *class = object->class; class; class = class->super) {
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (field->access & ACC_SYNTHETIC && strncmp(field->name, "this$", strlen("this$")) == 0)
                return if_made(vm, field_get(object, field).first);
        }
    }
    return NULL;
}

ClassList scope_classes(const Scope *scope) {
    ClassList classes = {0};
    if (!scope->site.method) return classes;
    Class *own = scope->site.method->owner;
    GC_PUSH(&classes, own);
    char *name = gc_string(own->name, strlen(own->name));
    for (char *dollar; (dollar = strrchr(name, '$'));) {
        *dollar = '\0';
        Class *outer = class_if_any(scope->vm, name);
        if (outer) GC_PUSH(&classes, outer);
    }
    return classes;
}

bool node_is_impossible(const Vm *vm, const Node *node) {
    if (node->kind == MULI_UNEVALUATED) return solver_check(vm->solver, node_condition(node)) == VERDICT_INCONSISTENT;
    return node->kind == MULI_FAIL && node->reason == MULI_FAIL_INCONSISTENT && !node->leaf;
}

static bool is_forced(const Vm *vm, const Node *node) {
    uint32_t possible = 0;
    for (uint32_t i = 0; possible < 2 && muli_node_child(node, i); i++)
        possible += !node_is_impossible(vm, muli_node_child(node, i));
    return possible == 1;
}

Typed scope_result(const Scope *scope) {
    const Node *node = scope->node;
    if (!scope->is_at_end || (node->kind != MULI_VALUE && node->kind != MULI_EXCEPTION)) return (Typed){0};
    char letter = node->kind == MULI_VALUE ? search_result_letter(scope->search) : 'L';
    return (Typed){node->leaf->debug->result, descriptor_is_reference(letter) ? 'L' : letter};
}

const char *const search_variable_names[] = {"$choice", "$forced", "$depth",     "$node",     "$solutions",
                                             "$search", "$result", "$exception", "$explicit", NULL};

Typed scope_search_variable(const Scope *scope, const char *name) {
    const Node *node = scope->node;
    MuliNodeKind kind = scope->is_at_end ? node->kind : MULI_UNEVALUATED;
    if (strcmp(name, "$choice") == 0) return typed_bits(kind == MULI_CHOICE, TYPE_BOOLEAN);
    if (strcmp(name, "$forced") == 0)
        return typed_bits(kind == MULI_CHOICE && is_forced(scope->vm, node), TYPE_BOOLEAN);
    if (strcmp(name, "$explicit") == 0)
        return typed_bits(kind == MULI_FAIL && node->reason == MULI_FAIL_EXPLICIT, TYPE_BOOLEAN);
    if (strcmp(name, "$depth") == 0) return typed_bits(node ? muli_node_depth(node) : 0, TYPE_INT);
    if (strcmp(name, "$node") == 0) return typed_bits(node ? (Bits)muli_node_id(node) : -1, TYPE_LONG);
    if (strcmp(name, "$search") == 0) return typed_bits(node ? muli_search_id(scope->search) : 0, TYPE_INT);
    if (strcmp(name, "$solutions") == 0)
        return typed_bits(node ? (Bits)muli_search_solution_count(scope->search) : 0, TYPE_LONG);
    if (strcmp(name, "$result") == 0) return kind == MULI_VALUE ? scope_result(scope) : typed_object(NULL);
    if (strcmp(name, "$exception") == 0)
        return kind == MULI_EXCEPTION ? scope_result(scope) : typed_object(scope->thrown);
    return (Typed){0};
}

Class *member_class(Vm *vm, const Class *class, const char *name) {
    for (; class && class->file; class = class->super) {
        Class *member = class_if_any(vm, gc_format("%s$%s", class->name, name));
        if (member) return member;
    }
    return NULL;
}

/* Class files keep no imports, but they name the classes that they use. */
static Class *mentioned_class(Vm *vm, const ClassFile *file, const char *name) {
    for (uint32_t i = 0; i < file->inner_class_count; i++) {
        const InnerClass *inner = &file->inner_classes[i];
        if (inner->simple_name && strcmp(inner->simple_name, name) == 0) return class_if_any(vm, inner->inner);
    }
    for (uint32_t i = 0; i < file->constant_count; i++) {
        const char *slash = file->constants[i].tag == CONSTANT_CLASS ? strrchr(file->constants[i].text, '/') : NULL;
        if (slash && strcmp(slash + 1, name) == 0) return class_if_any(vm, file->constants[i].text);
    }
    return NULL;
}

static Class *simple_class(const Scope *scope, const char *name) {
    static const char *const packages[] = {
        "",           "java/lang/",          "java/util/",        "de/wwu/muli/",
        "java/math/", "java/util/function/", "java/util/stream/", "de/wwu/muli/solution/"};
    ClassList around = scope_classes(scope);
    Class *found = NULL;
    for (size_t i = 0; i < around.count && !found; i++) {
        const Class *class = around.items[i];
        found = member_class(scope->vm, class, name);
        if (!found) found = mentioned_class(scope->vm, class->file, name);
        if (!found)
            found = class_if_any(scope->vm, gc_format("%.*s%s", package_length(class->name), class->name, name));
    }
    for (size_t i = 0; i < COUNT_OF(packages) && !found; i++)
        found = class_if_any(scope->vm, gc_format("%s%s", packages[i], name));
    for (size_t i = 0; i < scope->sources->files.count && !found; i++) {
        const char *known = scope->sources->files.items[i]->name;
        if (class_name_ends_with(known, name)) found = class_if_any(scope->vm, known);
    }
    return found;
}

Class *scope_class(const Scope *scope, const char *name) {
    Class *class = NULL;
    const char *package = NULL;
    for (const char *rest = name; *rest;) {
        size_t length = strcspn(rest, ".");
        const char *part = gc_string(rest, length);
        rest += length + (rest[length] == '.');
        if (class) {
            class = member_class(scope->vm, class, part);
            if (!class) return NULL;
        } else {
            class = package ? class_if_any(scope->vm, gc_format("%s/%s", package, part)) : simple_class(scope, part);
            package = package ? gc_format("%s/%s", package, part) : part;
        }
    }
    return class;
}
