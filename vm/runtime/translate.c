/* Translating a method block by block, in the order in which jumps reach the blocks. */
#include "vm/runtime/translator.h"

#include "vm/classfile/descriptor.h"

enum { MOST_GOTOS_TO_FOLLOW = 4 };

static Decoded decode(const Translator *translator, uint32_t pc) {
    Decoded bytecode = {0};
    instruction_decode(translator->code, pc, &bytecode);
    return bytecode;
}

static void find_targets(Translator *translator) {
    Position *positions = translator->positions;
    for (uint32_t pc = 0; pc < translator->code->length;) {
        Decoded bytecode = decode(translator, pc);
        pc += bytecode.length;
        if (bytecode.jumps) positions[bytecode.target].is_target = true;
        if (bytecode.opcode == JVM_JSR) positions[pc].is_target = true;
        for (uint32_t i = 0; i < bytecode.case_count; i++)
            positions[instruction_case(translator->code, &bytecode, i).target].is_target = true;
    }
}

static void find_hooks(Translator *translator) {
    const Code *code = translator->code;
    for (uint32_t i = 0; i < code->line_count; i++) translator->positions[code->lines[i].start].hook |= HOOK_LINE;
    for (uint32_t i = 0; i < code->range_count; i++) {
        if (code->ranges[i].flags & CRT_STATEMENT && code->ranges[i].start < code->length)
            translator->positions[code->ranges[i].start].hook |= HOOK_STATEMENT;
    }
}

/* Until the method is finished, a jump holds its target's position in the bytecode. */
static int32_t reach(Translator *translator, int64_t target, uint32_t depth) {
    Position *position = &translator->positions[target];
    position->is_target = position->is_reached = true;
    position->depth = depth;
    return (int32_t)target;
}

static bool only_fails(const Translator *translator, uint32_t pc) {
    Decoded bytecode = decode(translator, pc);
    for (int i = 0; i < MOST_GOTOS_TO_FOLLOW && bytecode.opcode == JVM_GOTO; i++)
        bytecode = decode(translator, (uint32_t)bytecode.target);
    return calls_fail(translator, &bytecode);
}

static void translate_goto(Translator *translator, int64_t target) {
    Emitter *emitter = &translator->emitter;
    operands_flush(emitter);
    emit_operation(emitter, target <= emitter->pc ? OP_GOTO_BACK : OP_GOTO, 0, 0)->jump =
        reach(translator, target, emitter->depth);
}

/* Whether the class's == asks if two boxes are the same. Most of the library follows it up with equals(), and a choice
 * there would only repeat that one. */
static bool tells_boxes_apart(const Class *class) {
    static const char *const stems[] = {"java/util/IdentityHashMap", "java/util/concurrent/atomic/",
                                        "java/lang/invoke/VarHandle"};
    for (size_t i = 0; i < COUNT_OF(stems); i++) {
        if (strncmp(class->name, stems[i], strlen(stems[i])) == 0) return true;
    }
    return class->origin == ORIGIN_PROGRAM;
}

static void translate_if(Translator *translator, const Decoded *bytecode) {
    Emitter *emitter = &translator->emitter;
    uint8_t opcode = bytecode->opcode;
    Operation operation = opcode >= JVM_IFNULL ? OP_IF_NULL + (opcode - JVM_IFNULL) : OP_IF_EQ_K + (opcode - JVM_IFEQ);
    Value constant = NOTHING;
    uint32_t right = 0;
    if (opcode >= JVM_IF_ICMPEQ && opcode <= JVM_IF_ICMPLE && top_is_constant(emitter, 1, &constant)) {
        operation -= OP_IF_EQ - OP_IF_EQ_K;
        emitter->depth--;
    } else if (opcode >= JVM_IF_ICMPEQ && opcode <= JVM_IF_ACMPNE) {
        right = pop_slot(emitter, 1);
    }
    uint32_t left = pop_slot(emitter, 1);
    operands_flush(emitter);
    if (bytecode->target <= bytecode->pc) emit_operation(emitter, OP_POLL, 0, 0);
    Instruction *instruction = emit_operation(emitter, operation, left, right);
    instruction->k = constant.first.as_int;
    instruction->jump = reach(translator, bytecode->target, emitter->depth);
    if (operation == OP_IF_SAME || operation == OP_IF_NOT_SAME)
        instruction->k = tells_boxes_apart(translator->method->owner);
    if (translator->method->owner->origin != ORIGIN_PROGRAM) return;
    instruction->c = (uint16_t)(only_fails(translator, (uint32_t)bytecode->target) |
                                only_fails(translator, bytecode->pc + bytecode->length) << 1);
}

static SwitchTable *emit_switch(Translator *translator, uint32_t key, size_t most_cases) {
    SwitchTable *table = gc_allocate(sizeof *table + most_cases * sizeof table->cases[0]);
    emit_operation(&translator->emitter, OP_POLL, 0, 0);
    emit_operation(&translator->emitter, OP_SWITCH, key, 0)->data = table;
    return table;
}

static void translate_switch(Translator *translator, const Decoded *bytecode) {
    Emitter *emitter = &translator->emitter;
    uint32_t key = pop_slot(emitter, 1);
    operands_flush(emitter);
    SwitchTable *table = emit_switch(translator, key, bytecode->case_count);
    table->default_jump = reach(translator, bytecode->target, emitter->depth);
    for (uint32_t i = 0; i < bytecode->case_count; i++) {
        CaseTarget each = instruction_case(translator->code, bytecode, i);
        if (each.target == bytecode->target) continue;
        table->cases[table->count++] = (struct SwitchJump){each.key, reach(translator, each.target, emitter->depth)};
    }
    table->is_dense =
        table->count && (int64_t)table->cases[table->count - 1].key - table->cases[0].key == table->count - 1;
}

/* A return address is the position after its jsr, as an int, and `ret` is a switch over all of those. */
static void translate_ret(Translator *translator, const Decoded *bytecode) {
    operands_flush(&translator->emitter);
    SwitchTable *table = emit_switch(translator, bytecode->index, translator->code->length / 3);
    table->default_jump = (int32_t)bytecode->pc;
    for (uint32_t pc = 0; pc < translator->code->length;) {
        Decoded each = decode(translator, pc);
        pc += each.length;
        if (each.opcode == JVM_JSR && pc < translator->code->length)
            table->cases[table->count++] = (struct SwitchJump){(int32_t)pc, (int32_t)pc};
    }
}

static void translate_return(Translator *translator) {
    static const Operation by_width[] = {OP_RETURN_VOID, OP_RETURN, OP_RETURN_WIDE};
    Emitter *emitter = &translator->emitter;
    uint32_t width = descriptor_slots(*descriptor_result(translator->method->descriptor));
    uint32_t result = width ? pop_slot(emitter, width) : 0;
    if (translator->has_hooks) {
        emit_operation(emitter, OP_HOOK, HOOK_RETURN, 0)->c = (uint16_t)result;
        emit_operation(emitter, OP_NOTE_RETURN, 0, 0);
    }
    emit_operation(emitter, by_width[width], result, 0);
}

static void translate_jump(Translator *translator, const Decoded *bytecode) {
    Emitter *emitter = &translator->emitter;
    switch (bytecode->opcode) {
    case JVM_GOTO: translate_goto(translator, bytecode->target); break;
    case JVM_TABLESWITCH:
    case JVM_LOOKUPSWITCH: translate_switch(translator, bytecode); break;
    case JVM_ATHROW: emit_operation(emitter, OP_THROW, pop_slot(emitter, 1), 0); break;
    case JVM_RET: translate_ret(translator, bytecode); break;
    case JVM_JSR:
        if (bytecode->pc + bytecode->length < translator->code->length)
            reach(translator, bytecode->pc + bytecode->length, emitter->depth);
        push_constant(emitter, int_value((int32_t)(bytecode->pc + bytecode->length)), 1);
        translate_goto(translator, bytecode->target);
        break;
    default: translate_return(translator); break;
    }
}

/* Translates from `pc` until control leaves or joins what is translated already. */
static void translate_run(Translator *translator, uint32_t pc) {
    Emitter *emitter = &translator->emitter;
    begin_block(emitter, translator->positions[pc].depth);
    while (!translator->vm->signal) {
        Position *position = &translator->positions[pc];
        if (position->is_translated) {
            translate_goto(translator, pc);
            return;
        }
        if (position->is_target) {
            operands_flush(emitter);
            begin_block(emitter, emitter->depth);
        }
        position->is_translated = true;
        position->first = (uint32_t)emitter->instructions.count;
        emitter->pc = pc;
        if (position->hook) emit_operation(emitter, OP_HOOK, position->hook, 0);
        if (translator->probes && translator->probes[pc]) emit_operation(emitter, OP_PROBE, translator->probes[pc], 0);
        Decoded bytecode = decode(translator, pc);
        if (opcode_is_conditional(bytecode.opcode)) {
            translate_if(translator, &bytecode);
            pc += bytecode.length;
        } else if (opcode_falls_through(bytecode.opcode) && bytecode.opcode != JVM_JSR) {
            pc = translate_straight(translator, &bytecode);
        } else {
            translate_jump(translator, &bytecode);
            return;
        }
    }
}

/* A handler is only reached if some code that it covers is; the verifier has checked no other. */
static void reach_handlers(Translator *translator) {
    for (uint32_t i = 0; i < translator->code->handler_count; i++) {
        const ExceptionHandler *handler = &translator->code->handlers[i];
        translator->positions[handler->handler].is_target = true;
        for (uint32_t pc = handler->start; pc < handler->end && !translator->positions[handler->handler].is_reached;
             pc++) {
            if (translator->positions[pc].is_translated) reach(translator, handler->handler, 1);
        }
    }
}

static void translate_blocks(Translator *translator) {
    reach(translator, 0, 0);
    for (bool again = true; again && !translator->vm->signal;) {
        again = false;
        reach_handlers(translator);
        for (uint32_t pc = 0; pc < translator->code->length && !translator->vm->signal; pc++) {
            if (!translator->positions[pc].is_reached || translator->positions[pc].is_translated) continue;
            translate_run(translator, pc);
            again = true;
        }
    }
}

static bool holds_jump(const void *handler) {
    static const Operation ranges[][2] = {{OP_IF_EQ_K, OP_IF_NOT_SAME}, {OP_IF_NULL, OP_GOTO_BACK}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        for (Operation operation = ranges[i][0]; operation <= ranges[i][1]; operation++) {
            if (handler == operation_handler(operation)) return true;
        }
    }
    return false;
}

static void patch(const Translator *translator, int32_t *jump, uint32_t from) {
    const Position *target = &translator->positions[*jump];
    *jump = target->is_translated ? ((int32_t)target->first - (int32_t)from) * (int32_t)sizeof(Instruction) : 0;
}

static void install(const Translator *translator) {
    Method *method = translator->method;
    uint32_t count = method->instruction_count = (uint32_t)translator->emitter.instructions.count;
    Instruction *instructions = gc_allocate(count * sizeof(Instruction));
    memcpy(instructions, translator->emitter.instructions.items, count * sizeof(Instruction));
    for (uint32_t i = 0; i < count; i++) {
        if (holds_jump(instructions[i].handler)) patch(translator, &instructions[i].jump, i);
        if (instructions[i].handler != operation_handler(OP_SWITCH)) continue;
        SwitchTable *table = instructions[i].data;
        patch(translator, &table->default_jump, i);
        for (uint32_t k = 0; k < table->count; k++) patch(translator, &table->cases[k].jump, i);
    }
    if (method->code->handler_count)
        method->handlers = gc_allocate(method->code->handler_count * sizeof(Instruction *));
    for (uint32_t i = 0; i < method->code->handler_count; i++)
        method->handlers[i] = &instructions[translator->positions[method->code->handlers[i].handler].first];
    method->entry = method->instructions = instructions;
}

static bool translate_code(Vm *vm, Method *method) {
    const Code *code = method->code;
    /* One spare slot serves `swap`. */
    uint32_t frame_size = code_stack_base(code) + code->max_stack + 1;
    if (frame_size > UINT16_MAX) {
        vm_fatal(vm, "%s.%s needs more than 65,535 slots for its locals and operands", class_java_name(method->owner),
                 method->name);
        return false;
    }
    Translator translator = {
        .emitter = {.base = code_stack_base(code), .stack = memory_allocate((code->max_stack + 2U) * sizeof(Operand))},
        .vm = vm,
        .method = method,
        .code = code,
        .constants = method->owner->file->constants,
        .positions = memory_allocate((code->length + 1) * sizeof(Position)),
        .probes = vm->find_probes ? vm->find_probes(vm, method) : NULL,
        .has_hooks = vm->options.debug && method->owner->origin == ORIGIN_PROGRAM};
    find_targets(&translator);
    find_part_slots(&translator);
    translate_free_on_entry(&translator);
    if (translator.has_hooks) {
        find_hooks(&translator);
        emit_operation(&translator.emitter, OP_HOOK, HOOK_ENTRY, 0);
    }
    translate_blocks(&translator);
    if (!vm->signal) {
        install(&translator);
        method->frame_size = frame_size;
        if (translator.has_hooks && vm->on_translated) vm->on_translated(vm->on_translated_context, method);
    }
    free(translator.positions);
    free(translator.part_slots);
    free(translator.emitter.stack);
    return !vm->signal;
}

bool method_translate(Vm *vm, Method *method) {
    if (method->code) return translate_code(vm, method);
    if (method->access & ACC_ABSTRACT)
        throw_new(vm, "java/lang/AbstractMethodError", "%s.%s%s", class_java_name(method->owner), method->name,
                  method->descriptor);
    else
        throw_lacking(vm, "java/lang/UnsatisfiedLinkError", "the native method %s.%s%s is not supported by Muli%s",
                      class_java_name(method->owner), method->name, method->descriptor,
                      method->owner->origin == ORIGIN_PROGRAM ? ", which has no JNI" : "");
    return false;
}

Instruction *untranslated_entry(void) {
    static Instruction entry;
    if (!entry.handler) entry.handler = operation_handler(OP_TRANSLATE);
    return &entry;
}

bool instruction_is_hook(const Instruction *instruction) {
    return instruction->handler == operation_handler(OP_HOOK);
}
