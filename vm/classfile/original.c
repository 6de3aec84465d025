/* How compilers declare free locals: ours and the original implementation's. */
#include <string.h>

#include "vm/classfile/opcodes.h"

const LocalVariable *method_free_local(const MethodInfo *method, uint32_t index) {
    const FreeVariable *variable = &method->free_variables[index];
    for (uint32_t i = 0; i < method->code->local_count; i++) {
        const LocalVariable *local = &method->code->locals[i];
        if (local->slot == variable->slot && !strcmp(local->name, variable->name)) return local;
    }
    return NULL;
}

bool code_creates_placeholder(const ClassFile *file, const Code *code, uint32_t pc) {
    Decoded creation;
    return instruction_decode(code, pc, &creation) && creation.opcode == JVM_NEW &&
           !strcmp(file->constants[creation.index].text, "de/wwu/muli/freevar/FreeVariablePlaceholder");
}

const LocalVariable *code_declared_free(const ClassFile *file, const Code *code, uint32_t pc) {
    Decoded store;
    if (!code_creates_placeholder(file, code, pc) ||
        !instruction_decode(code, pc + instruction_length(code, pc), &store) || store.opcode != JVM_ASTORE)
        return NULL;
    /* The original's scopes begin at the declaration, and those of other tools after it. */
    const LocalVariable *local = code_local(code, store.index, store.pc);
    return local ? local : code_local(code, store.index, store.pc + store.length);
}

bool code_stores_free_reference(const ClassFile *file, const Code *code, uint32_t pc, Decoded *store) {
    Decoded call;
    if (!instruction_decode(code, pc, &call) || call.opcode != JVM_INVOKESTATIC) return false;
    const Constant *called = &file->constants[call.index];
    if (strcmp(called->member.name, "newReference") != 0 ||
        strcmp(called->member.owner, "de/wwu/muli/freevar/Free") != 0)
        return false;
    for (*store = call; store->opcode == JVM_CHECKCAST || store->pc == pc;) {
        if (store->pc + store->length >= code->length || !instruction_decode(code, store->pc + store->length, store))
            return false;
    }
    return store->opcode == JVM_ASTORE || ((store->opcode == JVM_PUTFIELD || store->opcode == JVM_PUTSTATIC) &&
                                           strcmp(file->constants[store->index].member.owner, file->name) == 0);
}
