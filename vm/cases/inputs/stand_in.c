#include "vm/cases/inputs/stand_in.h"

#include "vm/runtime/free/make.h"

static const char STEM[] = "Stand-in";

typedef struct Owned {
    const Object *stand_in;
    const Part *part;
} Owned;

bool can_stand_in(const Names *names, Class *class) {
    return class->file && class->access & ACC_ABSTRACT && !(class->access & (ACC_ENUM | ACC_ANNOTATION)) &&
           (class->origin == ORIGIN_PROGRAM || class->access & ACC_INTERFACE) && names_may_use_class(names, class) &&
           !attribute_find(class->file->attributes, "PermittedSubclasses") && !class_is_inner(class);
}

static void add_abstract_methods(Class *class, const Class *above, Methods *found) {
    const Class *object = class;
    while (object->super) object = object->super;
    for (Method *method = above->methods; method < above->methods + above->method_count; method++) {
        const Method *usual =
            class->access & ACC_INTERFACE ? class_declared_method(object, method->name, method->descriptor) : NULL;
        if (method->access & ACC_ABSTRACT && !(usual && usual->access & ACC_PUBLIC) &&
            class_method(class, method->name, method->descriptor) == method)
            GC_PUSH(found, method);
    }
}

Methods abstract_methods(Class *class) {
    Methods found = {0};
    add_abstract_methods(class, class, &found);
    for (const Class *above = class->super; above; above = above->super) add_abstract_methods(class, above, &found);
    for (uint32_t i = 0; i < class->all_interface_count; i++) {
        if (class->all_interfaces[i] != class) add_abstract_methods(class, class->all_interfaces[i], &found);
    }
    return found;
}

static void build_constructor(Builder *builder, const Method *inherited) {
    builder_method(builder, ACC_PUBLIC, inherited->name, inherited->descriptor);
    emit_own_arguments(builder, inherited->descriptor);
    emit_member(builder, JVM_INVOKESPECIAL, inherited->owner->name, inherited->name, inherited->descriptor);
    emit(builder, JVM_RETURN);
}

Builder stand_in_begin(const Names *names, Class *class) {
    const Class *super = class->access & ACC_INTERFACE ? names->vm->known.object : class;
    Builder builder = builder_begin(names->vm, gc_format("%s%s", names->package, STEM), super->name);
    if (super != class) builder_interface(&builder, class->name);
    for (const Method *method = super->methods; method < super->methods + super->method_count; method++) {
        if (strcmp(method->name, "<init>") == 0 &&
            (method->access & ACC_PROTECTED || names_may_use_member(names, super, method->access)))
            build_constructor(&builder, method);
    }
    return builder;
}

Class *stood_in_for(const Class *class) {
    if (class->origin != ORIGIN_GENERATED || !strstr(class->name, STEM)) return NULL;
    return class->interface_count ? class->interfaces[0] : class->super;
}

void stand_in_note_made(Vm *vm, const Part *part, const Object *object) {
    if (!stood_in_for(object->class)) return;
    Owned *owned = gc_allocate(sizeof *owned);
    *owned = (Owned){object, part};
    chain_add(vm, &caller_of(vm)->stand_ins, owned);
}

/* NULL while its constructor runs. */
static const Part *part_of(const Vm *vm, const Object *stand_in) {
    for (const Chain *link = caller_of(vm)->stand_ins.pointer; link; link = link->earlier) {
        if (((const Owned *)link->item)->stand_in == stand_in) return ((const Owned *)link->item)->part;
    }
    return NULL;
}

/* Takes a stand-in and the index of one of its abstract methods. */
static Value answer(Vm *vm, Slot *arguments) {
    const Object *stand_in = arguments[0].object;
    const Part *part = part_of(vm, stand_in);
    const Method *method = abstract_methods(stood_in_for(stand_in->class)).items[arguments[1].as_int];
    const Type *type = type_of_result(vm, part ? part->type : NULL, method);
    if (!type) return NOTHING;
    Lineage owner = part ? part->lineage : lineage_root("this", ROLE_INPUT);
    Lineage lineage = lineage_step(&owner, gc_format(".%s()", method->name));
    /* The test writes its answers down before it has any other input. */
    lineage.is_argument = true;
    lineage.aliases = NULL;
    Reply *reply = gc_allocate(sizeof *reply);
    *reply = (Reply){stand_in, method};
    if (type->class->letter != 'V') reply->value = free_value_new(vm, type, lineage);
    chain_add(vm, &caller_of(vm)->replies, reply);
    return descriptor_is_reference(type->class->letter) ? native_call(vm, part_maker(vm), &reply->value.first, NULL)
                                                        : reply->value;
}

void add_stand_ins(const Names *names, Class *class, Ways *ways) {
    Builder builder = stand_in_begin(names, class);
    Methods methods = abstract_methods(class);
    for (size_t i = 0; i < methods.count; i++) {
        const char *result = descriptor_result(methods.items[i]->descriptor);
        builder_method(&builder, ACC_PUBLIC, methods.items[i]->name, methods.items[i]->descriptor);
        emit(&builder, JVM_ALOAD_0);
        emit_int(&builder, (int32_t)i);
        emit_native(&builder, "<make>", gc_format("(" OBJECT_TYPE "I)%s", result), answer);
        emit_return(&builder, result);
    }
    Class *made = builder_define(&builder, "java/lang/LinkageError");
    names->vm->signal = OUTCOME_NONE;
    for (uint32_t i = 0; made && i < made->method_count && *made->methods[i].name == '<'; i++) {
        Way way = {.maker = &made->methods[i], .text = gc_format("new %s() {...}", class_simple_name(class))};
        GC_PUSH(&way.classes, made);
        GC_PUSH(ways, way);
    }
}
