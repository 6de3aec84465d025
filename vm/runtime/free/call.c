#include "vm/runtime/free/call.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/make.h"
#include "vm/runtime/operations.h"

/* The method, or a twin of it, that makes a Part when it loads it. */
static Method *method_taking_parts(Method *method) {
    if (method->takes_parts) return method;
    if (!method->instructions) {
        method->takes_parts = true;
        return method;
    }
    if (!method->twin) {
        method->twin = gc_allocate(sizeof *method);
        *method->twin = (Method){untranslated_entry(), method->owner,
                                 method->info,         method->name,
                                 method->descriptor,   method->code,
                                 method->access,       method->argument_slots,
                                 .vtable_index = -1,   .frame_size = method->argument_slots,
                                 .takes_parts = true};
    }
    return method->twin;
}

static bool can_take_parts(const Method *method) {
    return method->owner->origin == ORIGIN_PROGRAM && method->code;
}

Slot *arguments_made_for(Vm *vm, const Method *method, const Slot *arguments) {
    Slot *slots = gc_allocate((method->argument_slots + 1U) * sizeof(Slot));
    memcpy(slots, arguments, method->argument_slots * sizeof(Slot));
    Slot *next = slots + !(method->access & ACC_STATIC);
    for (const char *type = method->descriptor + 1; !can_take_parts(method) && *type != ')';
         type = descriptor_skip(type)) {
        if (descriptor_is_reference(*type) && !part_load(vm, next)) return NULL;
        next += descriptor_slots(*type);
    }
    return slots;
}

Value native_try_with_parts(Vm *vm, Method *method, const Slot *arguments, Native then, Native caught) {
    Slot receiver = method_has_receiver(method) ? arguments[0] : (Slot){0};
    if (!part_load(vm, &receiver)) return NOTHING;
    if (receiver.object) method = class_select(receiver.object->class, method);
    Slot *slots = arguments_made_for(vm, method, arguments);
    if (!slots) return NOTHING;
    if (receiver.object) slots[0] = receiver;
    if (can_take_parts(method)) method = method_taking_parts(method);
    return caught ? native_try(vm, method, slots, then, caught) : native_call(vm, method, slots, then);
}

const char *parameter_name(const Method *method, uint32_t slot, uint32_t index) {
    const LocalVariable *local = method->code ? code_local(method->code, slot, 0) : NULL;
    return local ? local->name : gc_format("arg%u", index);
}

Lineage lineage_of_argument(const Vm *vm, const Lineage *parent, const char *name) {
    Lineage lineage = lineage_step(parent, gc_format(".%s", name));
    if (!lineage.is_argument) lineage.aliases = vm->free->inputs.pointer;
    lineage.is_argument = true;
    if (lineage.role == ROLE_INPUT && strncmp(name, "this$", strlen("this$")) == 0) lineage.role = ROLE_RECEIVER;
    return lineage;
}

Slot *free_arguments(Vm *vm, const Type *owner, const Method *method, const Lineage *parent) {
    const Type **types = types_of_parameters(vm, owner, method);
    if (!types) return NULL;
    Slot *slots = gc_allocate((method->argument_slots + 1U) * sizeof(Slot));
    for (uint32_t i = 0, slot = !(method->access & ACC_STATIC); types[i]; i++) {
        Lineage lineage = lineage_of_argument(vm, parent, parameter_name(method, slot, i));
        slots_store(slots + slot, free_value_new(vm, types[i], lineage), descriptor_slots(types[i]->class->letter));
        slot += descriptor_slots(types[i]->class->letter);
    }
    return slots;
}
