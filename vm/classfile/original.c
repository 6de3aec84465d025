/* How the original implementation's compiler declares free locals. */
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
