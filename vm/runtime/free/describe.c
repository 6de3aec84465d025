#include "vm/runtime/free/describe.h"

#include "vm/runtime/free/catalogue.h"

enum { MOST_NAMED = 8 };

typedef VECTOR(const char *) Words;

static const char *either(Words words) {
    const char *text = "";
    for (size_t i = 0; i < words.count && i < MOST_NAMED; i++)
        text = gc_format("%s%s%s", text, !i ? "" : i + 1 < words.count ? ", " : " or ", words.items[i]);
    return words.count > MOST_NAMED ? gc_format("%s or one of %zu more", text, words.count - MOST_NAMED) : text;
}

static void add_classes(Words *words, Classes classes) {
    VECTOR_EACH (class, &classes) {
        const char *name = class_simple_name(*class);
        if (!words->count || strcmp(VECTOR_LAST(words), name) != 0) GC_PUSH(words, name);
    }
}

const char *part_description(Vm *vm, const Part *part) {
    if (part->table) return "not yet made";
    const Class *class = part->type->class;
    Words words = {0};
    if (part->lineage.role == ROLE_INPUT && !vm->options.forbids_null) GC_PUSH(&words, "null");
    Shape shape = shape_of(vm, class);
    Ways ways = shape == SHAPE_OBJECT ? ways_of(vm, part->type, part->lineage.role) : (Ways){0};
    VECTOR_EACH (way, &ways) add_classes(&words, way->classes);
    for (uint32_t i = 0; shape == SHAPE_ENUM && i < class->field_count; i++) {
        if (class->fields[i].access & ACC_ENUM) GC_PUSH(&words, class->fields[i].name);
    }
    if (!ways.count && shape != SHAPE_ENUM) GC_PUSH(&words, gc_format("any %s", type_text(part->type)));
    if (part->lineage.role != ROLE_DECLARED && vm->free->inputs.pointer) GC_PUSH(&words, "an earlier input");
    return gc_format("not yet made: %s", either(words));
}

const char *undecided_description(const Class *class) {
    Words words = {0};
    add_classes(&words, class->undecided->classes);
    return either(words);
}
