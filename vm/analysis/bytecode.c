#include "vm/analysis/bytecode.h"

#include "vm/analysis/api.h"
#include "vm/analysis/calls.h"

#define FREE_CLASS "de/wwu/muli/freevar/Free"

typedef struct Block {
    uint32_t depth;
    Node slots[]; /* the locals, then the operand stack */
} Block;

typedef struct Scan {
    Program *program;
    Graph *graph;
    Procedure *procedure;
    const ClassFile *file;
    const Code *code;
    Arena arena;
    uint8_t *ways_in;     /* for each pc: 0 inside a block, 1 if one way leads to its block, 2 if several may */
    uint8_t *assignments; /* for each local, up to 2 */
    Block **blocks;       /* for each pc */
    VECTOR(uint32_t) pending;
    Block *state;
    Decoded instruction;
    const char *last_string, *string_before; /* that `ldc` has loaded */
    Node last_declared;                      /* the node of the latest free variable */
    Node unnamed; /* the result of the latest Muli.between or Muli.ints, until it is stored */
    size_t unnamed_variable;
    bool has_failed; /* the latest call was of Muli.fail */
} Scan;

static Node *stack_of(const Scan *scan) {
    return scan->state->slots + scan->code->max_locals;
}

/* The code is verified, but a subroutine may leave the stack at another depth than this scan assumes. */
static void push(Scan *scan, Node node, char letter) {
    for (unsigned i = 0; i < descriptor_slots(letter) && scan->state->depth < scan->code->max_stack; i++)
        stack_of(scan)[scan->state->depth++] = i ? NODE_NONE : node;
}

static Node pop(Scan *scan, char letter) {
    if (scan->state->depth < descriptor_slots(letter)) return NODE_NONE;
    scan->state->depth -= descriptor_slots(letter);
    return stack_of(scan)[scan->state->depth];
}

static void count_to_two(uint8_t *count) {
    if (*count < 2) ++*count;
}

static void survey(Scan *scan) {
    const Code *code = scan->code;
    Decoded instruction;
    for (uint32_t pc = 0; instruction_decode(code, pc, &instruction); pc += instruction.length) {
        if (instruction.jumps) count_to_two(&scan->ways_in[instruction.target]);
        for (uint32_t i = 0; i < instruction.case_count; i++)
            count_to_two(&scan->ways_in[instruction_case(code, &instruction, i).target]);
        if (instruction.opcode >= JVM_ISTORE && instruction.opcode <= JVM_ASTORE)
            count_to_two(&scan->assignments[instruction.index]);
    }
    for (uint32_t i = 0; i < code->handler_count; i++)
        scan->ways_in[code->handlers[i].handler] = scan->ways_in[code->handlers[i].start] = 2;
    bool falls_in = true;
    for (uint32_t pc = 0; instruction_decode(code, pc, &instruction); pc += instruction.length) {
        if (falls_in && (scan->ways_in[pc] || pc == 0)) count_to_two(&scan->ways_in[pc]);
        falls_in = opcode_falls_through(instruction.opcode) || instruction.opcode == JVM_JSR;
    }
}

/* A local that is assigned once has the same node wherever it can be read. */
static bool needs_join(const Scan *scan, uint32_t pc, uint32_t slot) {
    return scan->ways_in[pc] > 1 && (slot >= scan->code->max_locals || scan->assignments[slot] > 1);
}

static void go_to(Scan *scan, uint32_t pc, uint32_t depth) {
    uint32_t count = scan->code->max_locals + depth;
    if (!graph_spend(scan->graph, count)) return;
    Block *block = scan->blocks[pc];
    if (!block) {
        scan->blocks[pc] = block = arena_allocate(&scan->arena, sizeof *block + count * sizeof(Node));
        block->depth = depth;
        for (uint32_t i = 0; i < count; i++)
            block->slots[i] = needs_join(scan, pc, i) ? graph_node(scan->graph, ACCEPT_ALL) : scan->state->slots[i];
        VECTOR_PUSH(&scan->pending, pc);
    }
    for (uint32_t i = 0; i < count && i < scan->code->max_locals + block->depth; i++)
        if (needs_join(scan, pc, i)) graph_flow(scan->graph, scan->state->slots[i], block->slots[i], FLOW_LOCAL);
}

static void go_to_handlers(Scan *scan, uint32_t pc) {
    const Code *code = scan->code;
    if (!code->max_stack) return;
    Node bottom = stack_of(scan)[0];
    stack_of(scan)[0] = NODE_NONE;
    for (uint32_t i = 0; i < code->handler_count && graph_spend(scan->graph, 1); i++)
        if (pc >= code->handlers[i].start && pc < code->handlers[i].end) go_to(scan, code->handlers[i].handler, 1);
    stack_of(scan)[0] = bottom;
}

static void may_choose(Scan *scan, Node operand, MuliChoiceKind kind, uint32_t alternatives) {
    if (operand < FIRST_NODE) return;
    VECTOR_PUSH(&scan->program->candidates,
                (Candidate){scan->procedure, scan->instruction.pc, operand, kind, alternatives});
}

static void define(Scan *scan, const LocalVariable *local, Node value) {
    graph_spend(scan->graph, scan->code->local_count / 4);
    if (!local || value < FIRST_NODE) return;
    VECTOR_PUSH(&scan->program->definitions, (Definition){scan->procedure, local, value, value == scan->last_declared});
}

static Node declare(Scan *scan, const char *name) {
    return scan->last_declared = program_declare(scan->program, scan->procedure, name);
}

static void may_choose_class(Scan *scan, Node objects) {
    may_choose(scan, program_free_parts(scan->program, objects), MULI_CHOICE_CLASS, 0);
}

/* Most casts are javac's own, for generics, and cannot fail. One to a class below another of the program can. */
static void cast(Scan *scan, const char *class_name) {
    Node value = pop(scan, 'A'), result = graph_filter(scan->graph, value, accepted_by_class(class_name));
    const Type *type = map_get(&scan->program->types_by_name, class_name);
    if (value == scan->last_declared)
        scan->last_declared = result;
    else if (type && (type->super || type->file->interface_count))
        may_choose_class(scan, value);
    push(scan, result, 'A');
}

/* An index into a free array chooses between in and out of bounds, also if it is concrete. */
static void index_into(Scan *scan, Node array, Node index) {
    may_choose(scan, graph_join(scan->graph, index, program_free_parts(scan->program, array)), MULI_CHOICE_INDEX, 0);
}

static void name_after(Scan *scan, Node value, const char *name) {
    if (value < FIRST_NODE || value != scan->unnamed || !name) return;
    scan->program->variables.items[scan->unnamed_variable].name = name;
    scan->unnamed = NODE_NONE;
}

/* The name of the local or the field from which a value has been loaded, or NULL. */
static const char *keeper_of(const Scan *scan, Node value) {
    for (uint32_t slot = 0; slot < scan->code->max_locals && graph_spend(scan->graph, 1); slot++) {
        const LocalVariable *local =
            scan->state->slots[slot] == value ? code_local(scan->code, slot, scan->instruction.pc) : NULL;
        if (local) return local->name;
    }
    for (uint32_t i = 0; i < scan->file->field_count && graph_spend(scan->graph, 1); i++)
        if (scan->procedure->type->fields[i].node == value) return scan->file->fields[i].name;
    return NULL;
}

static void store_local(Scan *scan, Node value) {
    const Decoded *instruction = &scan->instruction;
    scan->state->slots[instruction->index] = value;
    const LocalVariable *local = code_local(scan->code, instruction->index, instruction->pc + instruction->length);
    if (!local) local = code_local(scan->code, instruction->index, instruction->pc);
    if (local) name_after(scan, value, local->name);
    define(scan, local, value);
    scan->last_declared = NODE_NONE;
}

static void shuffle(Scan *scan) {
    StackShuffle shape = opcode_shuffle(scan->instruction.opcode);
    Node taken[4] = {0};
    for (uint32_t i = shape.taken; i-- > 0;) taken[i] = pop(scan, 'I');
    for (const char *digit = shape.result; *digit; digit++) push(scan, taken[*digit - '0'], 'I');
}

static void load_element(Scan *scan, char letter) {
    Node index = pop(scan, 'I');
    Node array = pop(scan, 'A');
    index_into(scan, array, index);
    Node element = array < FIRST_NODE ? array : graph_node(scan->graph, letter == 'A' ? ACCEPT_ALL : ACCEPT_VARIABLES);
    graph_load(scan->graph, array, CELL_ELEMENTS, element);
    push(scan, element, letter);
}

static void store_element(Scan *scan, char letter) {
    Node value = pop(scan, letter);
    Node index = pop(scan, 'I');
    Node array = pop(scan, 'A');
    index_into(scan, array, index);
    if (value == scan->unnamed && value >= FIRST_NODE && array >= FIRST_NODE)
        name_after(scan, value, keeper_of(scan, array));
    graph_store(scan->graph, array, CELL_ELEMENTS, value);
}

static void create_array(Scan *scan, int32_t dimensions) {
    Node sizes = NODE_NONE;
    Node array = NODE_NONE;
    for (int32_t i = 0; i < dimensions; i++) {
        sizes = graph_join(scan->graph, sizes, pop(scan, 'I'));
        Token outer = graph_object(scan->graph, NULL);
        graph_flow(scan->graph, array, graph_cell(scan->graph, outer, CELL_ELEMENTS), FLOW_ESCAPING);
        array = graph_node_with(scan->graph, outer);
    }
    may_choose(scan, sizes, MULI_CHOICE_ARRAY_SIZE, 2);
    push(scan, array, 'A');
}

static void branch_on_switch(Scan *scan) {
    uint32_t alternatives = 1;
    for (uint32_t i = 0; i < scan->instruction.case_count; i++)
        alternatives += instruction_case(scan->code, &scan->instruction, i).target != scan->instruction.target;
    may_choose(scan, pop(scan, 'I'), MULI_CHOICE_SWITCH, alternatives);
}

static void read_field(Scan *scan, const Constant *constant, Node object) {
    const FieldState *field = program_field(scan->program, constant);
    Node value = field ? field->node : NODE_NONE;
    if (object == NODE_LABELLED ||
        !strncmp(constant->member.owner, "de/wwu/muli/solution/", strlen("de/wwu/muli/solution/")))
        value = NODE_LABELLED;
    else if (field)
        link_add(scan->program, &scan->procedure->fields_read, (void *)field);
    Node parts = value == NODE_LABELLED ? NODE_NONE : program_free_parts(scan->program, object);
    if (parts)
        value =
            graph_join(scan->graph, value, graph_filter(scan->graph, parts, accepted_by(constant->member.descriptor)));
    push(scan, value, *constant->member.descriptor);
}

static void write_field(Scan *scan, const Constant *constant) {
    Node value = pop(scan, *constant->member.descriptor);
    if (scan->instruction.opcode == JVM_PUTFIELD) pop(scan, 'A');
    name_after(scan, value, constant->member.name);
    FieldState *field = value < FIRST_NODE ? NULL : program_field(scan->program, constant);
    if (!field) return;
    graph_flow(scan->graph, value, field->node, FLOW_ESCAPING);
    field->is_free |= value == scan->last_declared;
}

static Call *pop_call(Scan *scan, const Constant *method) {
    CallSite *site = call_site_new(scan->program, scan->procedure, scan->instruction.pc);
    uint8_t opcode = scan->instruction.opcode == JVM_INVOKEDYNAMIC ? JVM_INVOKESTATIC : scan->instruction.opcode;
    Call *call = call_new(site, opcode, method->member.owner, method->member.name, method->member.descriptor);
    char letters[UINT8_MAX + 1] = "A";
    uint32_t count = opcode != JVM_INVOKESTATIC;
    for (const char *type = call->descriptor + 1; *type != ')'; type = descriptor_skip(type)) letters[count++] = *type;
    while (count--) call->arguments[count] = pop(scan, letters[count]);
    return call;
}

static void note_unnamed(Scan *scan, const Call *call, size_t variable) {
    scan->unnamed = call->result;
    scan->unnamed_variable = variable;
    if (!descriptor_is_reference(*descriptor_result(call->descriptor))) scan->last_declared = call->result;
}

static void invoke(Scan *scan, const Constant *method) {
    Call *call = pop_call(scan, method);
    Node result = call->result;
    if (!strcmp(call->owner, FREE_CLASS) && call->argument_count == 2) {
        result = scan->last_declared = model_free_reference(call->site, scan->string_before, scan->last_string);
    } else if (!strcmp(call->owner, FREE_CLASS)) {
        result = declare(scan, scan->last_string);
    } else if (!strcmp(call->owner, MULI_CLASS)) {
        size_t variables = scan->program->variables.count;
        model_api_call(call);
        if (scan->program->variables.count > variables) note_unnamed(scan, call, variables);
    } else {
        link_call(call);
        if (call->opcode != JVM_INVOKESTATIC && call->arguments[0] == NODE_LABELLED && call->argument_count == 1)
            result = NODE_LABELLED;
    }
    scan->has_failed = strstr(call->descriptor, ")Lde/wwu/muli/solution/MuliFailException;");
    push(scan, result, *descriptor_result(call->descriptor));
}

/* The equals() and hashCode() of a record work on its components as the methods of Objects would. */
static void compare_components(Scan *scan, const Call *call, const Bootstrap *bootstrap) {
    scan->procedure->is_derived = true;
    Call *comparison = call_new(call->site, JVM_INVOKESTATIC, "java/util/Objects",
                                strcmp(call->name, "equals") ? "hashCode" : "equals", "(Ljava/lang/Object;)I");
    for (uint32_t i = 0; i < bootstrap->argument_count; i++) {
        const Constant *getter = &scan->file->constants[bootstrap->arguments[i]];
        const FieldState *field = getter->tag == CONSTANT_METHOD_HANDLE ? program_field(scan->program, getter) : NULL;
        if (!field) continue;
        if (!strcmp(call->name, "hashCode") && strchr("BCSIJ", *getter->member.descriptor))
            graph_flow(scan->graph, field->node, call->result, FLOW_LOCAL);
        else
            comparison->arguments[0] = graph_join(scan->graph, comparison->arguments[0], field->node);
    }
    link_call(comparison);
    graph_flow(scan->graph, comparison->result, call->result, FLOW_LOCAL);
}

static bool has_argument(const Scan *scan, const Bootstrap *bootstrap, ConstantTag tag) {
    for (uint32_t i = 0; i < bootstrap->argument_count; i++)
        if (scan->file->constants[bootstrap->arguments[i]].tag == tag) return true;
    return false;
}

static void invoke_dynamic(Scan *scan, const Constant *constant) {
    Call *call = pop_call(scan, constant);
    const Bootstrap *bootstrap = &scan->file->bootstraps[constant->bootstrap];
    const char *factory = scan->file->constants[bootstrap->method].member.owner;
    const Constant *second = bootstrap->argument_count > 1 ? &scan->file->constants[bootstrap->arguments[1]] : NULL;
    Node result = call->result;
    if (!strcmp(factory, "java/lang/invoke/LambdaMetafactory") && second && second->tag == CONSTANT_METHOD_HANDLE)
        result = lambda_new(call->site, second, call);
    else if (!strcmp(factory, "java/lang/invoke/StringConcatFactory"))
        graph_flow(scan->graph, call_reach(call), result, FLOW_LOCAL);
    else if (!strcmp(factory, "java/lang/runtime/ObjectMethods") && strcmp(call->name, "toString") != 0)
        compare_components(scan, call, bootstrap);
    else if (!strcmp(factory, "java/lang/runtime/SwitchBootstraps") && call->argument_count &&
             has_argument(scan, bootstrap, CONSTANT_INTEGER))
        may_choose(scan, call->arguments[0], MULI_CHOICE_SWITCH, 0);
    else if (!strcmp(factory, "java/lang/runtime/SwitchBootstraps") && call->argument_count)
        may_choose_class(scan, call->arguments[0]);
    push(scan, result, *descriptor_result(call->descriptor));
}

static void create_object(Scan *scan, const char *class_name) {
    const LocalVariable *declared = code_declared_free(scan->file, scan->code, scan->instruction.pc);
    push(scan, declared ? declare(scan, declared->name) : instance_new(scan->program, class_name), 'A');
}

/* For the instructions whose result, if any, depends on all that they take. */
static void apply_effect(Scan *scan, const char *effect) {
    uint8_t opcode = scan->instruction.opcode;
    const char *arrow = strchr(effect, '>');
    Node last = arrow > effect ? pop(scan, arrow[-1]) : NODE_NONE;
    Node operands = arrow > effect + 1 ? graph_join(scan->graph, pop(scan, *effect), last) : last;
    if (opcode == JVM_IDIV || opcode == JVM_LDIV || opcode == JVM_IREM || opcode == JVM_LREM)
        may_choose(scan, last, MULI_CHOICE_DIVISOR, 2);
    else if (opcode >= JVM_IFEQ && opcode <= JVM_IF_ICMPLE)
        may_choose(scan, operands, MULI_CHOICE_IF, 2);
    else if (opcode == JVM_LCMP)
        may_choose(scan, operands, MULI_CHOICE_COMPARE, 3);
    else if (opcode >= JVM_IRETURN && opcode <= JVM_ARETURN)
        graph_flow(scan->graph, operands, scan->procedure->result, FLOW_LOCAL);
    else if (opcode == JVM_INSTANCEOF || opcode == JVM_IF_ACMPEQ || opcode == JVM_IF_ACMPNE)
        may_choose_class(scan, operands);
    if (opcode == JVM_ARRAYLENGTH)
        push(scan, graph_filter(scan->graph, program_free_parts(scan->program, operands), ACCEPT_VARIABLES), 'I');
    else if (arrow[1])
        push(scan, opcode == JVM_LCMP || *effect == 'A' ? NODE_NONE : operands, arrow[1]);
}

static void step_with_constant(Scan *scan, const Constant *constant) {
    switch (scan->instruction.opcode) {
    case JVM_GETSTATIC: read_field(scan, constant, NODE_NONE); break;
    case JVM_GETFIELD: read_field(scan, constant, pop(scan, 'A')); break;
    case JVM_PUTSTATIC:
    case JVM_PUTFIELD: write_field(scan, constant); break;
    case JVM_INVOKEVIRTUAL ... JVM_INVOKEINTERFACE: invoke(scan, constant); break;
    case JVM_INVOKEDYNAMIC: invoke_dynamic(scan, constant); break;
    case JVM_NEW: create_object(scan, constant->text); break;
    case JVM_CHECKCAST: cast(scan, constant->text); break;
    default:
        if (constant->tag == CONSTANT_STRING)
            scan->string_before = scan->last_string, scan->last_string = constant->text;
        push(scan, NODE_NONE, *constant_descriptor(constant));
    }
}

static void step(Scan *scan) {
    const Decoded *instruction = &scan->instruction;
    const char *effect = opcode_effect(instruction->opcode);
    switch (instruction->opcode) {
    case JVM_LDC:
    case JVM_LDC2_W:
    case JVM_GETSTATIC ... JVM_NEW:
    case JVM_CHECKCAST: step_with_constant(scan, &scan->file->constants[instruction->index]); break;
    case JVM_ILOAD ... JVM_ALOAD: push(scan, scan->state->slots[instruction->index], effect[1]); break;
    case JVM_ISTORE ... JVM_ASTORE: store_local(scan, pop(scan, *effect)); break;
    case JVM_IALOAD ... JVM_SALOAD: load_element(scan, effect[3]); break;
    case JVM_IASTORE ... JVM_SASTORE: store_element(scan, effect[2]); break;
    case JVM_POP ... JVM_SWAP: shuffle(scan); break;
    case JVM_JSR:
        /* Subroutines, which javac last wrote for Java 5, are taken to assign no local that their caller reads. */
        if (instruction->pc + instruction->length < scan->code->length)
            go_to(scan, instruction->pc + instruction->length, scan->state->depth);
        push(scan, NODE_NONE, 'A');
        break;
    case JVM_RET: break;
    case JVM_ATHROW: scan->procedure->throws |= !scan->has_failed; break;
    case JVM_TABLESWITCH:
    case JVM_LOOKUPSWITCH: branch_on_switch(scan); break;
    case JVM_NEWARRAY:
    case JVM_ANEWARRAY: create_array(scan, 1); break;
    case JVM_MULTIANEWARRAY: create_array(scan, instruction->immediate); break;
    default: apply_effect(scan, effect);
    }
}

static void scan_block(Scan *scan, uint32_t pc) {
    const Block *block = scan->blocks[pc];
    memcpy(scan->state, block, sizeof *block + (scan->code->max_locals + block->depth) * sizeof(Node));
    Decoded *instruction = &scan->instruction;
    go_to_handlers(scan, pc);
    while (instruction_decode(scan->code, pc, instruction) && graph_spend(scan->graph, 1)) {
        step(scan);
        if (instruction->jumps) go_to(scan, (uint32_t)instruction->target, scan->state->depth);
        for (uint32_t i = 0; i < instruction->case_count; i++)
            go_to(scan, (uint32_t)instruction_case(scan->code, instruction, i).target, scan->state->depth);
        pc += instruction->length;
        if (!opcode_falls_through(instruction->opcode) || pc == scan->code->length) return;
        if (scan->ways_in[pc]) {
            go_to(scan, pc, scan->state->depth);
            return;
        }
        if (instruction->opcode >= JVM_ISTORE && instruction->opcode <= JVM_ASTORE) go_to_handlers(scan, pc);
    }
}

static void enter_local(Scan *scan, uint32_t slot, const LocalVariable *local, Node value) {
    scan->state->slots[slot] = value;
    count_to_two(&scan->assignments[slot]);
    define(scan, local, value);
}

static void enter_method(Scan *scan) {
    Procedure *procedure = scan->procedure;
    const MethodInfo *method = procedure->info;
    const Node *parameter = procedure->parameters;
    uint32_t slot = 0;
    if (!(method->access & ACC_STATIC)) enter_local(scan, slot++, NULL, *parameter++);
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type), parameter++) {
        const LocalVariable *local = code_local(scan->code, slot, 0);
        if (procedure->is_launched && !descriptor_is_reference(*type))
            graph_flow(scan->graph, program_declare(scan->program, procedure, local ? local->name : "argument"),
                       *parameter, FLOW_INHERITED);
        enter_local(scan, slot, local, *parameter);
        slot += descriptor_slots(*type);
    }
    for (uint32_t i = 0; i < method->free_variable_count && graph_spend(scan->graph, scan->code->local_count); i++) {
        const LocalVariable *local = method_free_local(method, i);
        if (local && local->slot >= slot) enter_local(scan, local->slot, local, declare(scan, local->name));
    }
    scan->last_declared = NODE_NONE;
}

void analyse_code(Program *program, Procedure *procedure) {
    const Code *code = procedure->info->code;
    if (!code || !graph_spend(&program->graph, code->length + code->max_locals + code->max_stack)) return;
    Scan scan = {program, &program->graph,    procedure,           procedure->type->file,
                 code,    .last_string = "?", .string_before = "?"};
    scan.ways_in = ARENA_ARRAY(&scan.arena, uint8_t, code->length);
    scan.assignments = ARENA_ARRAY(&scan.arena, uint8_t, code->max_locals);
    scan.blocks = ARENA_ARRAY(&scan.arena, Block *, code->length);
    scan.state = arena_allocate(&scan.arena, sizeof(Block) + (code->max_locals + code->max_stack) * sizeof(Node));
    survey(&scan);
    enter_method(&scan);
    go_to(&scan, 0, 0);
    while (scan.pending.count) scan_block(&scan, VECTOR_POP(&scan.pending));
    VECTOR_FREE(&scan.pending);
    arena_free(&scan.arena);
}
