#include "vm/classfile/null_message.h"

#include "base/arena.h"
#include "base/vector.h"
#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"

enum { UNKNOWN_SOURCE = UINT16_MAX, DEEPEST_DETAIL = 5, MOST_TRACED_SLOTS = 1 << 22 };

/* For each slot of the operand stack, the pc of the instruction that pushed it. */
typedef struct Sources {
    uint32_t depth;
    uint16_t pcs[];
} Sources;

typedef struct Trace {
    Buffer *out;
    const ClassFile *file;
    const MethodInfo *method;
    Arena arena;
    Sources **before; /* for each pc */
    VECTOR(uint32_t) pending;
} Trace;

typedef struct StackEffect {
    uint32_t taken, left;
} StackEffect;

static StackEffect stack_effect(const ClassFile *file, const Decoded *instruction) {
    uint8_t opcode = instruction->opcode;
    if (opcode >= JVM_GETSTATIC && opcode <= JVM_INVOKEDYNAMIC) {
        const char *type = file->constants[instruction->index].member.descriptor;
        bool has_object = opcode >= JVM_GETFIELD && opcode != JVM_INVOKESTATIC && opcode != JVM_INVOKEDYNAMIC;
        if (opcode >= JVM_INVOKEVIRTUAL)
            return (StackEffect){has_object + descriptor_parameter_slots(type),
                                 descriptor_slots(*descriptor_result(type))};
        bool is_write = opcode == JVM_PUTSTATIC || opcode == JVM_PUTFIELD;
        return (StackEffect){has_object + is_write * descriptor_slots(*type), !is_write * descriptor_slots(*type)};
    }
    if (opcode == JVM_MULTIANEWARRAY) return (StackEffect){(uint32_t)instruction->immediate, 1};
    StackEffect effect = {0, opcode == JVM_LDC2_W ? 2 : opcode == JVM_LDC || opcode == JVM_JSR};
    const char *letter = opcode_effect(opcode);
    for (; *letter && *letter != '>'; letter++) effect.taken += descriptor_slots(*letter);
    if (*letter && letter[1]) effect.left = descriptor_slots(letter[1]);
    return effect;
}

static Sources *new_sources(Trace *trace, uint32_t room) {
    return arena_allocate(&trace->arena, sizeof(Sources) + room * sizeof(uint16_t));
}

static void reach(Trace *trace, int64_t pc, const Sources *sources) {
    Sources *known = trace->before[pc];
    bool has_changed = !known;
    if (!known)
        known = trace->before[pc] =
            memcpy(new_sources(trace, sources->depth), sources, sizeof *sources + sources->depth * sizeof(uint16_t));
    for (uint32_t i = 0; i < known->depth && i < sources->depth; i++) {
        if (known->pcs[i] == sources->pcs[i] || known->pcs[i] == UNKNOWN_SOURCE) continue;
        known->pcs[i] = UNKNOWN_SOURCE;
        has_changed = true;
    }
    if (has_changed) VECTOR_PUSH(&trace->pending, (uint32_t)pc);
}

static void apply(const Trace *trace, const Decoded *instruction, Sources *sources) {
    if (instruction->opcode >= JVM_POP && instruction->opcode <= JVM_SWAP) {
        StackShuffle shape = opcode_shuffle(instruction->opcode);
        uint16_t taken[4];
        sources->depth -= shape.taken;
        memcpy(taken, sources->pcs + sources->depth, shape.taken * sizeof *taken);
        for (const char *digit = shape.result; *digit; digit++) sources->pcs[sources->depth++] = taken[*digit - '0'];
    } else if (instruction->opcode != JVM_CHECKCAST) {
        StackEffect effect = stack_effect(trace->file, instruction);
        sources->depth -= effect.taken;
        while (effect.left--) sources->pcs[sources->depth++] = (uint16_t)instruction->pc;
    }
}

static void trace_sources(Trace *trace) {
    const Code *code = trace->method->code;
    trace->before = ARENA_ARRAY(&trace->arena, Sources *, code->length);
    if ((size_t)code->length * code->max_stack > MOST_TRACED_SLOTS) return;
    Sources *sources = new_sources(trace, code->max_stack + 1U);
    reach(trace, 0, sources);
    /* The verifier has not looked at a handler whose range cannot be reached, so they are entered from their ranges. */
    while (trace->pending.count) {
        Decoded instruction;
        instruction_decode(code, VECTOR_POP(&trace->pending), &instruction);
        sources->depth = 1;
        sources->pcs[0] = UNKNOWN_SOURCE;
        for (uint32_t i = 0; i < code->handler_count; i++)
            if (code->handlers[i].start == instruction.pc) reach(trace, code->handlers[i].handler, sources);
        const Sources *before = trace->before[instruction.pc];
        memcpy(sources, before, sizeof *before + before->depth * sizeof(uint16_t));
        apply(trace, &instruction, sources);
        if (instruction.jumps) reach(trace, instruction.target, sources);
        for (uint32_t i = 0; i < instruction.case_count; i++)
            reach(trace, instruction_case(code, &instruction, i).target, sources);
        if (opcode_falls_through(instruction.opcode)) reach(trace, instruction.pc + instruction.length, sources);
    }
}

static void add_class_name(Buffer *out, const char *name, size_t length) {
    bool is_familiar = length == strlen("java/lang/Object") &&
                       (!strncmp(name, "java/lang/Object", length) || !strncmp(name, "java/lang/String", length));
    for (size_t i = is_familiar ? strlen("java/lang/") : 0; i < length; i++)
        buffer_add_char(out, (char)(name[i] == '/' ? '.' : name[i]));
}

static void add_type(Buffer *out, const char *type) {
    static const char letters[] = "ZBCSIJFD";
    static const char *const names[] = {"boolean", "byte", "char", "short", "int", "long", "float", "double"};
    size_t dimensions = strspn(type, "[");
    type += dimensions;
    if (*type == 'L')
        add_class_name(out, type + 1, strcspn(type + 1, ";"));
    else
        buffer_add(out, names[strchr(letters, *type) - letters]);
    while (dimensions--) buffer_add(out, "[]");
}

static void add_member(Buffer *out, const Constant *member) {
    add_class_name(out, member->member.owner, strlen(member->member.owner));
    buffer_format(out, ".%s", member->member.name);
    if (member->tag == CONSTANT_FIELD) return;
    buffer_add_char(out, '(');
    for (const char *type = member->member.descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        if (type != member->member.descriptor + 1) buffer_add(out, ", ");
        add_type(out, type);
    }
    buffer_add_char(out, ')');
}

static void add_local(const Trace *trace, const Decoded *load) {
    const LocalVariable *local = code_local(trace->method->code, load->index, load->pc);
    if (local || (load->index == 0 && !(trace->method->access & ACC_STATIC)))
        buffer_add(trace->out, local ? local->name : "this");
    else
        buffer_format(trace->out, "<local%u>", load->index);
}

static bool find_source(const Trace *trace, uint32_t pc, uint32_t from_top, Decoded *source) {
    const Sources *sources = trace->before[pc];
    return sources && instruction_decode(trace->method->code, sources->pcs[sources->depth - 1 - from_top], source);
}

/* Appends the expression that gave an operand of the instruction at `pc`, if it is of a kind that can be told. */
/* NOLINTNEXTLINE(misc-no-recursion): `detail` bounds it */
static bool add_operand(const Trace *trace, uint32_t pc, uint32_t from_top, int detail) {
    Decoded source;
    if (detail == 0 || !find_source(trace, pc, from_top, &source)) return false;
    Buffer *out = trace->out;
    switch (source.opcode) {
    case JVM_ILOAD:
    case JVM_ALOAD: add_local(trace, &source); return true;
    case JVM_ACONST_NULL: buffer_add(out, "null"); return true;
    case JVM_ICONST_M1 ... JVM_ICONST_5: buffer_format(out, "%d", source.opcode - JVM_ICONST_0); return true;
    case JVM_BIPUSH:
    case JVM_SIPUSH: buffer_format(out, "%d", source.immediate); return true;
    case JVM_IALOAD:
    case JVM_AALOAD:
        if (!add_operand(trace, source.pc, 1, detail - 1)) buffer_add(out, "...");
        buffer_add_char(out, '[');
        if (!add_operand(trace, source.pc, 0, detail - 1)) buffer_add(out, "...");
        buffer_add_char(out, ']');
        return true;
    case JVM_GETFIELD:
        if (add_operand(trace, source.pc, 0, detail - 1)) buffer_add_char(out, '.');
        buffer_add(out, trace->file->constants[source.index].member.name);
        return true;
    case JVM_GETSTATIC:
    case JVM_INVOKEVIRTUAL ... JVM_INVOKEINTERFACE: add_member(out, &trace->file->constants[source.index]); return true;
    default: return false;
    }
}

static bool add_action(Buffer *out, const ClassFile *file, const Decoded *instruction) {
    static const char *const elements[] = {"int", "long", "float", "double", "object", "byte/boolean", "char", "short"};
    uint8_t opcode = instruction->opcode;
    switch (opcode) {
    case JVM_IALOAD ... JVM_SALOAD:
        buffer_format(out, "Cannot load from %s array", elements[opcode - JVM_IALOAD]);
        break;
    case JVM_IASTORE ... JVM_SASTORE:
        buffer_format(out, "Cannot store to %s array", elements[opcode - JVM_IASTORE]);
        break;
    case JVM_ARRAYLENGTH: buffer_add(out, "Cannot read the array length"); break;
    case JVM_ATHROW: buffer_add(out, "Cannot throw exception"); break;
    case JVM_MONITORENTER: buffer_add(out, "Cannot enter synchronized block"); break;
    case JVM_MONITOREXIT: buffer_add(out, "Cannot exit synchronized block"); break;
    case JVM_GETFIELD:
    case JVM_PUTFIELD:
        buffer_format(out, "Cannot %s field \"%s\"", opcode == JVM_GETFIELD ? "read" : "assign",
                      file->constants[instruction->index].member.name);
        break;
    case JVM_INVOKEVIRTUAL:
    case JVM_INVOKESPECIAL:
    case JVM_INVOKEINTERFACE:
        buffer_add(out, "Cannot invoke \"");
        add_member(out, &file->constants[instruction->index]);
        buffer_add_char(out, '"');
        break;
    default: return false;
    }
    return true;
}

void describe_null_use(Buffer *out, const ClassFile *file, const MethodInfo *method, uint32_t pc) {
    Decoded instruction, source;
    if (!instruction_decode(method->code, pc, &instruction) || !add_action(out, file, &instruction)) return;
    Trace trace = {out, file, method};
    trace_sources(&trace);
    /* The reference is always the lowest operand. */
    uint32_t from_top = stack_effect(file, &instruction).taken - 1;
    if (find_source(&trace, pc, from_top, &source)) {
        size_t length = out->length;
        bool is_call = source.opcode >= JVM_INVOKEVIRTUAL && source.opcode <= JVM_INVOKEINTERFACE;
        buffer_add(out, is_call ? " because the return value of \"" : " because \"");
        if (add_operand(&trace, pc, from_top, DEEPEST_DETAIL))
            buffer_add(out, "\" is null");
        else
            buffer_truncate(out, length);
    }
    VECTOR_FREE(&trace.pending);
    arena_free(&trace.arena);
}
