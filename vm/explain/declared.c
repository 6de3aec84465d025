#include "vm/explain/declared.h"

#include "vm/classfile/opcodes.h"
#include "vm/explain/moment.h"
#include "vm/merge/origin.h"

static const char *local_stored_after(const Code *code, uint32_t pc) {
    Decoded call, store;
    if (!instruction_decode(code, pc, &call) || !instruction_decode(code, pc + call.length, &store) ||
        store.opcode < JVM_ISTORE || store.opcode > JVM_ASTORE_3)
        return NULL;
    uint32_t after = store.pc + store.length;
    for (const LocalVariable *local = code->locals; local < code->locals + code->local_count; local++) {
        if (local->slot == store.index && local->start <= after && after <= (uint32_t)local->start + local->length)
            return local->name;
    }
    return NULL;
}

const char *local_declared_by(const Condition *constraint) {
    const Imposition *imposition =
        constraint->relation == RELATION_GREATER_EQUAL ? condition_imposition(constraint) : NULL;
    if (!imposition || strcmp(imposition->method, "between") != 0 || constraint->left->operation != TERM_VARIABLE)
        return NULL;
    const Frozen *caller = imposition->frames->caller;
    return caller && frame_is_written(caller->method) ? local_stored_after(caller->method->code, caller->ip->pc) : NULL;
}
