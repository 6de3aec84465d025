#include "vm/cases/inputs/makers.h"

#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"

enum { DEEPEST_CALL = 2, MOST_WAYS = 6 };

Classes nest_below(Vm *vm, Class *class) {
    Classes nest = {0};
    const char *prefix = gc_format("%s$", class->name);
    GC_PUSH(&nest, class);
    for (size_t i = 0; i < nest.count; i++) {
        const ClassFile *file = nest.items[i]->file;
        for (uint32_t k = 0; k < file->inner_class_count; k++) {
            const char *name = file->inner_classes[k].inner;
            Class *nested = strncmp(name, prefix, strlen(prefix)) == 0 ? class_find_quietly(vm, name) : NULL;
            if (nested && nested->file) classes_add(&nest, nested);
        }
    }
    return nest;
}

static bool is_below(Vm *vm, const char *name, Class *class) {
    Class *named = strncmp(name, "java/", strlen("java/")) == 0 ? NULL : class_find_quietly(vm, name);
    return named && class_is_subtype(named, class);
}

/* Whether the method, or one that it calls, makes an object of the class or reads one of its static fields. */
static bool mentions(Vm *vm, const Method *method, Class *class, int depth) {
    const Code *code = method && method->owner->origin == ORIGIN_PROGRAM ? method->code : NULL;
    Decoded bytecode;
    for (uint32_t pc = 0; code && pc < code->length && instruction_decode(code, pc, &bytecode); pc += bytecode.length) {
        bool calls = bytecode.opcode >= JVM_INVOKEVIRTUAL && bytecode.opcode <= JVM_INVOKEINTERFACE;
        if (!calls && bytecode.opcode != JVM_GETSTATIC) continue;
        const Constant *used = &method->owner->file->constants[bytecode.index];
        if ((!calls || *used->member.name == '<') && is_below(vm, used->member.owner, class)) return true;
        Class *owner = calls && depth < DEEPEST_CALL ? class_find_quietly(vm, used->member.owner) : NULL;
        if (owner && mentions(vm, class_method(owner, used->member.name, used->member.descriptor), class, depth + 1))
            return true;
    }
    return false;
}

static bool hands_out(const Names *names, Method *method, Class *class) {
    const char *result = descriptor_result(method->descriptor);
    bool is_static = method->access & ACC_STATIC;
    if (*result != 'L' || !method->code || !names_face(names, method) ||
        (!is_static && class_is_subtype(method->owner, class)))
        return false;
    const char *name = gc_string(result + 1, strlen(result) - 2);
    Class *type = class_find_quietly(names->vm, name);
    return type && names_may_use_class(names, type) &&
           (type == class || (class_is_subtype(class, type) && mentions(names->vm, method, class, 0)));
}

static void add_way(Ways *ways, Class *class, Way way, const Class *owner, const char *member) {
    way.text = gc_format("%s.%s%s", class_simple_name(owner), member, way.maker ? "(...)" : "");
    GC_PUSH(&way.classes, class);
    if (ways->count < MOST_WAYS) GC_PUSH(ways, way);
}

static void add_methods(const Names *names, Classes owners, Class *class, uint16_t wanted_static, Ways *ways) {
    VECTOR_EACH (owner, &owners) {
        for (Method *method = (*owner)->methods; method < (*owner)->methods + (*owner)->method_count; method++) {
            if ((method->access & ACC_STATIC) == wanted_static && hands_out(names, method, class))
                add_way(ways, class, (Way){.maker = method}, *owner, method->name);
        }
    }
}

static void add_constants(const Names *names, Classes owners, Class *class, Ways *ways) {
    const char *descriptor = gc_format("L%s;", class->name);
    VECTOR_EACH (owner, &owners) {
        for (const Field *field = (*owner)->fields; field < (*owner)->fields + (*owner)->field_count; field++) {
            if (field->access & ACC_STATIC && field->access & ACC_FINAL && strcmp(field->descriptor, descriptor) == 0 &&
                names_may_use_class(names, *owner) && names_may_use_member(names, *owner, field->access))
                add_way(ways, class, (Way){.constant = field}, *owner, field->name);
        }
    }
}

void add_plain_factories(const Names *names, Class *class, Ways *ways) {
    Ways all = {0};
    for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
        bool is_new = method->access & ACC_PUBLIC && method->access & ACC_STATIC && !method->argument_slots;
        VECTOR_EACH (way, ways) is_new &= way->maker != method;
        if (is_new && hands_out(names, method, class))
            add_way(&all, class, (Way){.maker = method}, class, method->name);
    }
    VECTOR_EACH (way, ways) GC_PUSH(&all, *way);
    *ways = all;
}

static void add_nest(Vm *vm, const char *name, Classes *classes) {
    Class *outermost = class_find_quietly(vm, gc_string(name, strcspn(name, "$")));
    Classes nest = outermost ? nest_below(vm, outermost) : (Classes){0};
    VECTOR_EACH (each, &nest) classes_add(classes, *each);
}

/* A method that needs a receiver comes last, since the way to that may lead back to this class. */
void add_distant_makers(const Names *names, const Kinds *kinds, Class *class, Ways *ways) {
    Classes owners = {0};
    add_nest(names->vm, class->name, &owners);
    add_nest(names->vm, kinds->tested->name, &owners);
    add_methods(names, owners, class, ACC_STATIC, ways);
    if (!ways->count) add_methods(names, owners, class, 0, ways);
    add_constants(names, owners, class, ways);
}
