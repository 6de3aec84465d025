/* Places to stop, read from a class file's lines, ranges and code. */
#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/inspect/sources.h"

bool method_is_generated(const MethodInfo *method) {
    return method->access & ACC_SYNTHETIC && strncmp(method->name, "lambda$", strlen("lambda$")) != 0;
}

SourceRange method_extent(const Code *code) {
    SourceRange extent = {.line = UINT32_MAX};
    for (uint32_t i = 0; i < code->range_count; i++) {
        const CodeRange *entry = &code->ranges[i];
        if (entry->start == 0 && entry->end + 1U >= code->length) extent = entry->range;
    }
    if (extent.end_line) return extent;
    for (uint32_t i = 0; i < code->line_count; i++) {
        uint32_t line = code->lines[i].line;
        if (line && line - 1 < extent.line) extent.line = line - 1;
        if (line > extent.end_line) extent.end_line = line;
    }
    return extent;
}

/* Inner ranges come first, so this is the narrowest. */
static const CodeRange *statement_at(const Code *code, uint32_t pc) {
    for (const CodeRange *entry = code->ranges; entry < code->ranges + code->range_count; entry++) {
        if (entry->start == pc && entry->flags & CRT_STATEMENT && entry->range.line == code_line(code, pc))
            return entry;
    }
    return NULL;
}

SourceRange statement_range(const Code *code, uint32_t pc) {
    const CodeRange *statement = statement_at(code, pc);
    SourceRange range = statement ? statement->range : code_range(code, pc);
    uint32_t line = code_line(code, pc);
    /* The return that javac adds lies in no range but the whole body's. */
    if (range.line != line || (!statement && range.end_line > line)) return (SourceRange){.line = line};
    return range.end_line == line ? range : (SourceRange){line, range.column};
}

/* A call that spans lines comes back to its first line, where execution has been already. */
static bool only_resumes(const Code *code, uint32_t entry) {
    const LineNumber *at = &code->lines[entry];
    if (statement_at(code, at->start)) return false;
    for (const CodeRange *around = code->ranges; around < code->ranges + code->range_count; around++) {
        if (!(around->flags & CRT_STATEMENT) || around->start > at->start || around->end < at->start) continue;
        for (uint32_t i = 0; i < entry; i++) {
            if (code->lines[i].line == at->line && code->lines[i].start >= around->start) return true;
        }
        break;
    }
    return false;
}

static bool is_line_entry(const Code *code, uint32_t pc, bool *begins_line) {
    for (uint32_t i = 0; i < code->line_count; i++) {
        if (code->lines[i].start != pc) continue;
        *begins_line = !only_resumes(code, i);
        return true;
    }
    return false;
}

static bool can_choose(uint8_t opcode) {
    return (opcode >= JVM_IFEQ && opcode <= JVM_IF_ICMPLE) || opcode_is_switch(opcode) || opcode == JVM_LCMP ||
           opcode == JVM_IDIV || opcode == JVM_LDIV || opcode == JVM_IREM || opcode == JVM_LREM ||
           (opcode >= JVM_IALOAD && opcode <= JVM_SALOAD) || (opcode >= JVM_IASTORE && opcode <= JVM_SASTORE) ||
           opcode == JVM_NEWARRAY || opcode == JVM_ANEWARRAY || opcode == JVM_MULTIANEWARRAY;
}

/* Whether the instruction may be the first use of a free reference, or tell its possible classes apart. */
static bool can_make_part(const Place *place, const Decoded *instruction) {
    uint8_t opcode = instruction->opcode;
    if (opcode == JVM_CHECKCAST || opcode == JVM_INSTANCEOF) return true;
    if (opcode == JVM_GETFIELD || opcode == JVM_GETSTATIC)
        return descriptor_is_reference(*place->file->constants[instruction->index].member.descriptor);
    return opcode == JVM_ALOAD || (opcode >= JVM_ALOAD_0 && opcode <= JVM_ALOAD_3);
}

static void add_places(Places *places, Place place, uint32_t first, uint32_t last) {
    const Code *code = place.method->code;
    Decoded instruction;
    for (; place.pc < code->length && instruction_decode(code, place.pc, &instruction);
         place.pc += instruction.length) {
        Place statement = place, choice = place;
        uint32_t line = code_line(code, place.pc);
        if (line >= first && line <= last &&
            (is_line_entry(code, place.pc, &statement.begins_line) ? statement.begins_line
                                                                   : statement_at(code, place.pc) != NULL)) {
            statement.range = statement_range(code, place.pc);
            GC_PUSH(places, statement);
        }
        choice.kind = PLACE_CHOICE;
        choice.is_indirect = (instruction.opcode >= JVM_INVOKEVIRTUAL && instruction.opcode <= JVM_INVOKEDYNAMIC) ||
                             can_make_part(&place, &instruction);
        if (!choice.is_indirect && !can_choose(instruction.opcode)) continue;
        choice.range = code_range(code, place.pc);
        bool is_condition = instruction.jumps;
        if (!is_condition && choice.range.line != line && line >= first && line <= last)
            choice.range = (SourceRange){.line = line};
        if (choice.range.line >= first && choice.range.line <= last) GC_PUSH(places, choice);
    }
}

static int by_position(const void *one, const void *other) {
    const Place *left = one, *right = other;
    if (left->range.line != right->range.line) return left->range.line < right->range.line ? -1 : 1;
    if (left->range.column != right->range.column) return left->range.column < right->range.column ? -1 : 1;
    return left->kind != right->kind ? (int)left->kind - (int)right->kind : (int)left->pc - (int)right->pc;
}

static bool has_line_between(const Code *code, uint32_t first, uint32_t last) {
    SourceRange extent = method_extent(code);
    bool found = extent.line <= last && extent.end_line >= first;
    for (uint32_t i = 0; i < code->line_count && !found; i++)
        found = code->lines[i].line >= first && code->lines[i].line <= last;
    return found;
}

Places places_on(const Source *source, uint32_t line, uint32_t end_line) {
    Places places = {0};
    VECTOR_EACH (file, &source->files) {
        for (const MethodInfo *method = (*file)->methods; method < (*file)->methods + (*file)->method_count; method++) {
            if (method->code && !method_is_generated(method) && has_line_between(method->code, line, end_line))
                add_places(&places, (Place){*file, method}, line ? line : 1, end_line);
        }
    }
    if (places.count) qsort(places.items, places.count, sizeof(Place), by_position);
    return places;
}

MuliLocation range_location(const ClassFile *file, SourceRange range) {
    return (MuliLocation){file->name, file->source_file, range.line, range.column, range.end_line, range.end_column};
}

bool place_is_at(const Place *place, const Method *method, uint32_t pc) {
    return place->pc == pc && place->method - place->file->methods == method->info - method->owner->file->methods &&
           strcmp(place->file->name, method->owner->name) == 0;
}
