/* Resolving constants, and with them the instructions that use them, the first time that each runs. */
#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/runtime/free/part.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/characters.h"

Class *resolve_class(Vm *vm, Class *from, uint32_t index) {
    if (!from->resolved[index]) from->resolved[index] = class_load(vm, from->file->constants[index].text);
    return from->resolved[index];
}

Field *resolve_field(Vm *vm, Class *from, uint32_t index) {
    if (from->resolved[index]) return from->resolved[index];
    const Constant *constant = &from->file->constants[index];
    const Class *owner = class_load(vm, constant->member.owner);
    if (!owner) return NULL;
    Field *field = from->resolved[index] = class_field(owner, constant->member.name, constant->member.descriptor);
    if (!field) throw_new(vm, "java/lang/NoSuchFieldError", "%s.%s", class_java_name(owner), constant->member.name);
    return field;
}

static bool is_signature_polymorphic(const Class *owner, const char *name) {
    if (strcmp(owner->name, "java/lang/invoke/VarHandle") != 0 &&
        strcmp(owner->name, "java/lang/invoke/MethodHandle") != 0)
        return false;
    const Method *method = class_declared_method(owner, name, NULL);
    return method && method->access & ACC_NATIVE && method->access & ACC_VARARGS;
}

Method *resolve_method(Vm *vm, Class *from, uint32_t index) {
    if (from->resolved[index]) return from->resolved[index];
    const Constant *constant = &from->file->constants[index];
    const char *name = constant->member.name, *descriptor = constant->member.descriptor;
    Class *owner = class_load(vm, constant->member.owner);
    if (!owner) return NULL;
    if (is_signature_polymorphic(owner, name))
        return from->resolved[index] = vm->library->link_polymorphic(vm, owner, name, descriptor);
    Method *method =
        name[0] == '<' ? class_declared_method(owner, name, descriptor) : class_method(owner, name, descriptor);
    if (!method && owner->origin == ORIGIN_API) method = class_method(owner, gc_format("%sAsList", name), descriptor);
    if (!method) throw_new(vm, "java/lang/NoSuchMethodError", "%s.%s%s", class_java_name(owner), name, descriptor);
    return from->resolved[index] = method;
}

static void become(Instruction *instruction, Operation operation, void *operand) {
    instruction->handler = operation_handler(operation);
    instruction->data = operand;
}

static bool check_static(Vm *vm, uint16_t access, bool wanted, const Class *owner, const char *name) {
    if (wanted == !!(access & ACC_STATIC)) return true;
    throw_new(vm, "java/lang/IncompatibleClassChangeError", "Expected %s member %s.%s",
              wanted ? "static" : "non-static", class_java_name(owner), name);
    return false;
}

static void resolve_field_access(Vm *vm, Class *from, Instruction *instruction, uint8_t opcode) {
    bool is_static = opcode == JVM_GETSTATIC || opcode == JVM_PUTSTATIC;
    Field *field = resolve_field(vm, from, (uint32_t)instruction->index);
    if (!field || !check_static(vm, field->access, is_static, field->owner, field->name)) return;
    unsigned variant =
        (opcode == JVM_PUTFIELD || opcode == JVM_PUTSTATIC ? 2 : 0) + descriptor_slots(field->descriptor[0]) - 1;
    if (is_static) {
        StaticSite *site = gc_allocate(sizeof *site);
        *site = (StaticSite){&field->owner->statics[field->slot], field->owner};
        become(instruction, !variant && field_may_hold_part(field) ? OP_GET_PART_STATIC : OP_GET_STATIC + variant,
               site);
    } else {
        bool reads_text =
            opcode == JVM_GETFIELD && (field->owner == vm->known.string || class_is_builder(field->owner));
        become(instruction,
               variant                      ? OP_GET_FIELD + variant
               : reads_text                 ? OP_GET_TEXT_FIELD
               : field_may_hold_part(field) ? OP_GET_PART_FIELD
                                            : OP_GET_FIELD,
               NULL);
        instruction->index = field->slot;
    }
}

static void become_static_call(Instruction *instruction, Method *method) {
    become(instruction, method->owner->is_permanent ? OP_CALL_STATIC : OP_CALL_STATIC_CHECKED, method);
}

static void resolve_call(Vm *vm, Class *from, Instruction *instruction, uint8_t opcode) {
    const Constant *constant = &from->file->constants[instruction->index];
    Method *method = resolve_method(vm, from, (uint32_t)instruction->index);
    if (!method) return;
    bool is_polymorphic = opcode == JVM_INVOKEVIRTUAL && method->access & ACC_STATIC &&
                          strcmp(method->descriptor, constant->member.descriptor) != 0;
    if (!is_polymorphic && !check_static(vm, method->access, opcode == JVM_INVOKESTATIC, method->owner, method->name))
        return;
    if (method->access & ACC_STATIC) {
        become_static_call(instruction, method);
    } else if (opcode == JVM_INVOKESPECIAL || method->access & (ACC_PRIVATE | ACC_FINAL) ||
               method->owner->access & ACC_FINAL) {
        become(instruction, OP_CALL_DIRECT, method);
    } else if (method->vtable_index >= 0) {
        become(instruction, OP_CALL_VIRTUAL, NULL);
        instruction->index = (uint64_t)method->vtable_index;
    } else {
        CallSite *site = gc_allocate(sizeof *site);
        site->declared = method;
        become(instruction, OP_CALL_INTERFACE, site);
    }
}

static void resolve_constant(Vm *vm, Class *from, Instruction *instruction) {
    uint32_t index = (uint32_t)instruction->index;
    const Constant *constant = &from->file->constants[index];
    if (constant->tag == CONSTANT_STRING) {
        Object *literal = string_literal(vm, constant->text);
        if (literal_is_lasting(vm, literal))
            become(instruction, OP_CONSTANT, literal);
        else
            vm->stack.frame->slots[vm->stack.frame->ip++->c].object = literal;
    } else if (constant->tag == CONSTANT_CLASS) {
        Class *class = resolve_class(vm, from, index);
        if (class) become(instruction, OP_CONSTANT, class_mirror(vm, class));
    } else {
        Method *method = vm->library->link_dynamic(vm, from, index);
        if (method) become_static_call(instruction, method);
    }
}

static void resolve_new(Vm *vm, Instruction *instruction, Class *class) {
    if (class->access & (ACC_ABSTRACT | ACC_INTERFACE) || class == vm->known.class) {
        throw_new(vm, "java/lang/InstantiationError", "%s", class_java_name(class));
    } else if (class->has_free_fields || (class->origin == ORIGIN_PROGRAM && class->access & ACC_ENUM)) {
        NewSite *site = gc_allocate(sizeof *site);
        site->class = class;
        become(instruction, OP_NEW_SPECIAL, site);
    } else {
        become(instruction, OP_NEW, class);
    }
}

static void resolve_class_use(Vm *vm, Class *from, Instruction *instruction, uint8_t opcode) {
    Class *class = resolve_class(vm, from, (uint32_t)instruction->index);
    if (!class) return;
    switch (opcode) {
    case JVM_NEW: resolve_new(vm, instruction, class); break;
    case JVM_ANEWARRAY: become(instruction, OP_NEW_ARRAY, class_array_of(vm, class)); break;
    case JVM_MULTIANEWARRAY: become(instruction, OP_NEW_ARRAY, class); break;
    case JVM_CHECKCAST: become(instruction, OP_CHECK_CAST, class); break;
    default: become(instruction, OP_INSTANCE_OF, class); break;
    }
}

void slow_resolve(Vm *vm) {
    const Frame *frame = vm->stack.frame;
    Class *from = frame->method->owner;
    uint8_t opcode = frame_opcode(frame);
    if (opcode >= JVM_GETSTATIC && opcode <= JVM_PUTFIELD)
        resolve_field_access(vm, from, frame->ip, opcode);
    else if (opcode >= JVM_INVOKEVIRTUAL && opcode <= JVM_INVOKEINTERFACE)
        resolve_call(vm, from, frame->ip, opcode);
    else if (opcode == JVM_INVOKEDYNAMIC || (opcode >= JVM_LDC && opcode <= JVM_LDC2_W))
        resolve_constant(vm, from, frame->ip);
    else
        resolve_class_use(vm, from, frame->ip, opcode);
}

void slow_interface_call(Vm *vm) {
    const Frame *frame = vm->stack.frame;
    CallSite *site = frame->ip->data;
    Class *receiver = frame->slots[frame->ip->a].object->class;
    throw_new(vm, "java/lang/IncompatibleClassChangeError", "Class %s does not implement the requested interface %s",
              class_java_name(receiver), class_java_name(site->declared->owner));
}
