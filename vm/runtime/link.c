/* Laying a class out: its supertypes, fields, methods and virtual table. */
#include "vm/classfile/descriptor.h"
#include "vm/runtime/operations.h"

static void add_interface(Class *class, Class *interface) {
    for (uint32_t i = 0; i < class->all_interface_count; i++) {
        if (class->all_interfaces[i] == interface) return;
    }
    class->all_interfaces[class->all_interface_count++] = interface;
}

static void inherit_interfaces(Class *class, const Class *from) {
    for (uint32_t i = 0; i < from->all_interface_count; i++) add_interface(class, from->all_interfaces[i]);
}

static void link_supertypes(Class *class) {
    size_t most = class->super ? class->super->all_interface_count : 0;
    for (uint32_t i = 0; i < class->interface_count; i++) most += 1 + class->interfaces[i]->all_interface_count;
    class->all_interfaces = gc_allocate(most * sizeof(Class *));
    for (uint32_t i = 0; i < class->interface_count; i++) {
        add_interface(class, class->interfaces[i]);
        inherit_interfaces(class, class->interfaces[i]);
    }
    if (class->super) {
        inherit_interfaces(class, class->super);
        memcpy(class->display, class->super->display, sizeof class->display);
        class->depth = class->super->depth + 1;
    }
    if (class->depth < DISPLAY_SIZE) class->display[class->depth] = class;
}

static void set_constant(Vm *vm, const Field *field) {
    const Constant *constant = &field->owner->file->constants[field->info->constant_value];
    char letter = field->descriptor[0];
    Value value = constant->tag == CONSTANT_STRING ? object_value(string_literal(vm, constant->text))
                                                   : bits_value(constant->bits, letter_type(letter));
    slots_store(&field->owner->statics[field->slot], value, descriptor_slots(letter));
}

static void link_fields(Vm *vm, Class *class) {
    const ClassFile *file = class->file;
    uint32_t static_slots = 0;
    class->field_slots = class->super ? class->super->field_slots : 0;
    class->has_free_fields = class->super && class->super->has_free_fields;
    class->field_count = file->field_count;
    class->fields = gc_allocate(file->field_count * sizeof(Field));
    for (uint32_t i = 0; i < file->field_count; i++) {
        const FieldInfo *info = &file->fields[i];
        uint32_t *next = info->access & ACC_STATIC ? &static_slots : &class->field_slots;
        class->fields[i] = (Field){class, info, info->name, info->descriptor, info->access, *next};
        *next += descriptor_slots(info->descriptor[0]);
        class->has_free_fields |= info->is_free;
    }
    class->instance_size = (uint32_t)(sizeof(Object) + class->field_slots * sizeof(Slot));
    class->statics = gc_allocate(static_slots * sizeof(Slot));
    for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
        if (field->access & ACC_STATIC && field->info->constant_value) set_constant(vm, field);
    }
}

static bool overrides(const Method *method, const Method *inherited) {
    return method->name[0] == inherited->name[0] && strcmp(method->name, inherited->name) == 0 &&
           strcmp(method->descriptor, inherited->descriptor) == 0 &&
           (inherited->access & (ACC_PUBLIC | ACC_PROTECTED) || classes_share_package(method->owner, inherited->owner));
}

static void link_vtable(Class *class) {
    uint32_t inherited = class->vtable_size = class->super ? class->super->vtable_size : 0;
    class->vtable = gc_allocate((inherited + class->method_count) * sizeof(Method *));
    if (inherited) memcpy(class->vtable, class->super->vtable, inherited * sizeof(Method *));
    if (class->access & ACC_INTERFACE) return;
    for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
        if (method->access & (ACC_STATIC | ACC_PRIVATE) || method->name[0] == '<') continue;
        for (uint32_t i = 0; i < inherited; i++) {
            if (!overrides(method, class->vtable[i])) continue;
            class->vtable[i] = method;
            method->vtable_index = (int32_t)i;
        }
        if (method->vtable_index >= 0) continue;
        method->vtable_index = (int32_t) class->vtable_size;
        class->vtable[class->vtable_size++] = method;
    }
}

static void link_methods(Class *class) {
    class->method_count = class->file->method_count;
    class->methods = gc_allocate(class->method_count * sizeof(Method));
    for (uint32_t i = 0; i < class->method_count; i++) {
        const MethodInfo *info = &class->file->methods[i];
        uint16_t slots = (uint16_t)(descriptor_parameter_slots(info->descriptor) + !(info->access & ACC_STATIC));
        class->methods[i] = (Method){.entry = untranslated_entry(),
                                     .owner = class,
                                     .info = info,
                                     .name = info->name,
                                     .descriptor = info->descriptor,
                                     .code = info->code,
                                     .access = info->access,
                                     .argument_slots = slots,
                                     .frame_size = slots,
                                     .vtable_index = -1};
    }
}

static bool needs_initialising(const Class *class) {
    if (class->has_free_fields || class_declared_method(class, "<clinit>", "()V")) return true;
    if (class->super && !class->super->is_permanent) return true;
    for (uint32_t i = 0; i < class->all_interface_count; i++) {
        if (!class->all_interfaces[i]->is_permanent) return true;
    }
    return false;
}

static bool waits_for_program(const Class *class) {
    for (uint32_t i = 0; i < class->all_interface_count; i++) {
        if (class->all_interfaces[i]->is_undone && !class->all_interfaces[i]->is_permanent) return true;
    }
    return false;
}

void class_link(Vm *vm, Class *class) {
    class->resolved = gc_allocate(class->file->constant_count * sizeof(void *));
    link_supertypes(class);
    link_methods(class);
    link_vtable(class);
    link_fields(vm, class);
    class->is_undone = class->origin == ORIGIN_PROGRAM || waits_for_program(class);
    class->is_permanent = !needs_initialising(class);
    class->state = class->is_permanent ? CLASS_INITIALISED : CLASS_LINKED;
}
