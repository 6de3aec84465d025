#include "vm/merge/initialiser.h"

#include "vm/classfile/opcodes.h"
#include "vm/runtime/pointer_map.h"

typedef struct Scan {
    Vm *vm;
    PointerMap seen;
    VECTOR(const Method *) pending;
} Scan;

static bool is_new(Scan *scan, const void *thing) {
    return !pointer_map_entry(&scan->seen, thing)->number++;
}

static void add_method(Scan *scan, const Method *method) {
    if (method && method->code && method->owner->origin == ORIGIN_PROGRAM && is_new(scan, method))
        GC_PUSH(&scan->pending, method);
}

static bool is_waiting(const Class *class) {
    return class && class->origin == ORIGIN_PROGRAM && class->state == CLASS_LINKED;
}

static void add_class(Scan *scan, const Class *class) {
    for (; is_waiting(class) && is_new(scan, class); class = class->super) {
        for (const Method *method = class->methods; method < class->methods + class->method_count; method++) {
            if (strcmp(method->name, "<clinit>") == 0 || strstr(method->name, "lambda$static$"))
                add_method(scan, method);
        }
    }
}

static bool is_constant(Scan *scan, const Field *field) {
    if (!(field->access & ACC_FINAL)) return false;
    if (*field->descriptor != 'L') return *field->descriptor != '[';
    const Class *type = map_get_bytes(&scan->vm->classes_by_name, field->descriptor + 1, strlen(field->descriptor) - 2);
    return type && (type == scan->vm->known.string || type->access & ACC_ENUM);
}

static bool is_harmless(Scan *scan, uint8_t opcode, const Constant *constant) {
    const Class *owner = *constant->member.owner == '[' ? NULL : class_find(scan->vm, constant->member.owner);
    if (!owner) return !scan->vm->signal;
    if (opcode >= JVM_INVOKEVIRTUAL) {
        add_class(scan, owner);
        add_method(scan, class_method(owner, constant->member.name, constant->member.descriptor));
        /* Any method of a new object can be what a virtual call selects. */
        for (uint32_t i = 0; strcmp(constant->member.name, "<init>") == 0 && i < owner->vtable_size; i++)
            add_method(scan, owner->vtable[i]);
        return true;
    }
    const Field *field = class_field(owner, constant->member.name, constant->member.descriptor);
    if (!field || field->owner->origin != ORIGIN_PROGRAM) return strcmp(owner->name, "java/lang/System") != 0;
    add_class(scan, field->owner);
    return is_waiting(field->owner) || is_constant(scan, field);
}

static bool scan_method(Scan *scan, const Method *method) {
    Decoded bytecode;
    for (uint32_t pc = 0; pc < method->code->length && instruction_decode(method->code, pc, &bytecode);
         pc += bytecode.length) {
        uint8_t opcode = bytecode.opcode;
        bool names_member = opcode == JVM_GETSTATIC || opcode == JVM_PUTSTATIC ||
                            (opcode >= JVM_INVOKEVIRTUAL && opcode <= JVM_INVOKEINTERFACE);
        if (names_member && !is_harmless(scan, opcode, &method->owner->file->constants[bytecode.index])) return false;
    }
    return true;
}

bool initialiser_keeps_to_itself(Vm *vm, Class *class) {
    Scan scan = {vm};
    bool is_clean = true;
    add_class(&scan, class);
    while (is_clean && scan.pending.count) is_clean = scan_method(&scan, VECTOR_POP(&scan.pending));
    /* A class that cannot be loaded is for the code that needs it to find out. */
    if (vm->signal == SIGNAL_THROW) {
        vm->signal = OUTCOME_NONE;
        vm->exception = NULL;
    }
    return is_clean;
}
