#include "vm/cases/inputs/kinds.h"

#include "vm/classfile/classpath.h"
#include "vm/classfile/opcodes.h"

/* Of the program's classes that implement one of the JDK's types, where the tested class mentions none. */
enum { MOST_UNMENTIONED = 4 };

/* And of those below one of its own types. */
enum { MOST_OF_A_LIBRARY = 16 };

static bool can_have_instances(const Vm *vm, const Class *class) {
    if (class->component || class->origin == ORIGIN_JDK) return true;
    if (class->access & ACC_ENUM) return class->super == vm->known.enumeration;
    return !(class->access & (ACC_ABSTRACT | ACC_INTERFACE | ACC_SYNTHETIC));
}

static void list_class(void *context, const char *name) {
    Kinds *kinds = context;
    Class *class = class_find_quietly(kinds->vm, name);
    if (class && class->origin == ORIGIN_PROGRAM && can_have_instances(kinds->vm, class) &&
        names_may_use_class(names_new(kinds->vm, kinds->tested), class))
        GC_PUSH(&kinds->all, class);
}

static Classes all_classes(Kinds *kinds) {
    if (!kinds->is_listed) classpath_list_classes(kinds->vm->program_path, list_class, kinds);
    kinds->is_listed = true;
    return kinds->all;
}

static void note_mentions(Kinds *kinds, const Code *code) {
    Decoded bytecode;
    for (uint32_t pc = 0; code && pc < code->length && instruction_decode(code, pc, &bytecode); pc += bytecode.length) {
        if (bytecode.opcode != JVM_INSTANCEOF && bytecode.opcode != JVM_CHECKCAST) continue;
        Class *class = class_find_quietly(kinds->vm, kinds->tested->file->constants[bytecode.index].text);
        if (class && names_may_use_class(names_new(kinds->vm, kinds->tested), class))
            classes_add(&kinds->mentioned, class);
    }
}

Classes kinds_mentioned(Kinds *kinds) {
    if (kinds->mentioned.count) return kinds->mentioned;
    GC_PUSH(&kinds->mentioned, kinds->tested);
    for (uint32_t i = 0; i < kinds->tested->method_count; i++) note_mentions(kinds, kinds->tested->methods[i].code);
    return kinds->mentioned;
}

static void add_below(Classes classes, Class *above, size_t most, Vm *vm, Classes *found) {
    VECTOR_EACH (class, &classes) {
        Class *own =
            found->count < most && class_is_subtype(*class, above) ? class_find_quietly(vm, (*class)->name) : NULL;
        if (own && can_have_instances(vm, own)) classes_add(found, own);
    }
}

/* Thousands of a library's classes are an Object or a Comparable, and the code can tell few of them apart. */
void kinds_add_subclasses(Kinds *kinds, Vm *vm, Class *declared, bool has_other_ways, Classes *found) {
    Class *above = class_find_quietly(kinds->vm, declared->name);
    if (!above) return;
    if (above->origin == ORIGIN_PROGRAM) {
        add_below(kinds_mentioned(kinds), above, SIZE_MAX, vm, found);
        add_below(all_classes(kinds), above, found->count + MOST_OF_A_LIBRARY, vm, found);
        return;
    }
    Classes mentioned = kinds_mentioned(kinds);
    VECTOR_EACH (class, &mentioned) {
        if (!class_is_subtype(*class, above) || *class == above) continue;
        if (can_have_instances(kinds->vm, *class))
            add_below((Classes){class, 1}, above, SIZE_MAX, vm, found);
        else
            add_below(all_classes(kinds), *class, found->count + MOST_UNMENTIONED, vm, found);
    }
    if (!has_other_ways && !found->count && above->access & ACC_INTERFACE &&
        !class_is_subtype(kinds->vm->known.string, above))
        add_below(all_classes(kinds), above, MOST_UNMENTIONED, vm, found);
}
