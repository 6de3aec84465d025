/* From a place in the code back to the source: lines, ranges and local variables. */
#include "vm/classfile/bytes.h"
#include "vm/classfile/opcodes.h"

enum { GOTO_LENGTH = 3 };

uint32_t code_line(const Code *code, uint32_t pc) {
    uint32_t low = 0;
    uint32_t high = code->line_count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (code->lines[middle].start <= pc)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? code->lines[low - 1].line : 0;
}

/* javac lists inner ranges first, so among equals the earlier one stays. */
static const CodeRange *narrower(const CodeRange *best, const CodeRange *other) {
    return !best || other->end - other->start < best->end - best->start ? other : best;
}

/* In `(c ? a : b) > 0` the range of `b` also ends at the branch. It is known by the `goto` that ends `a`. */
static bool is_last_arm_of_operand(const Code *code, const CodeRange *entry, uint32_t pc) {
    if (entry->start < GOTO_LENGTH || entry->start > pc) return false;
    uint32_t jump = entry->start - GOTO_LENGTH;
    return code->bytes[jump] == JVM_GOTO && jump + big_u16(code->bytes + jump + 1) == pc;
}

/* A condition's range covers the code of its operands, and so ends just before its branch. The branch's own entry is
 * of no use: for the last branch of `a || b` it spans the whole condition. */
static const CodeRange *condition_before(const Code *code, uint32_t pc) {
    const CodeRange *best = NULL;
    for (uint32_t i = 0; i < code->range_count; i++) {
        const CodeRange *entry = &code->ranges[i];
        if (entry->end + 1U == pc && entry->flags & (CRT_FLOW_CONTROLLER | CRT_FLOW_TARGET) &&
            !(entry->flags & (CRT_STATEMENT | CRT_BLOCK)) && !is_last_arm_of_operand(code, entry, pc))
            best = narrower(best, entry);
    }
    return best;
}

static const CodeRange *innermost_around(const Code *code, uint32_t pc) {
    const CodeRange *best = NULL;
    for (uint32_t i = 0; i < code->range_count; i++)
        if (code->ranges[i].start <= pc && pc <= code->ranges[i].end) best = narrower(best, &code->ranges[i]);
    return best;
}

SourceRange code_range(const Code *code, uint32_t pc) {
    const CodeRange *found = NULL;
    if (pc < code->length && (opcode_is_conditional(code->bytes[pc]) || opcode_is_switch(code->bytes[pc])))
        found = condition_before(code, pc);
    if (!found) found = innermost_around(code, pc);
    if (found) return found->range;
    uint32_t line = code_line(code, pc);
    return (SourceRange){.line = line, .end_line = line};
}

const LocalVariable *code_local(const Code *code, uint32_t slot, uint32_t pc) {
    for (uint32_t i = 0; i < code->local_count; i++) {
        const LocalVariable *local = &code->locals[i];
        if (local->slot == slot && pc >= local->start && pc - local->start < local->length) return local;
    }
    return NULL;
}
