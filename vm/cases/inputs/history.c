#include "vm/cases/inputs/history.h"

#include "vm/cases/digest.h"
#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/coverage/coverage.h"
#include "vm/runtime/free/call.h"

enum { DEEPEST_CALL = 4, DEEPEST_INPUT = 1 };

/* The scratch slots. */
enum { STEP, DIGEST };

typedef struct Move {
    Method *method, *face;
    bool replaces;
} Move;

/* What a test can do to an object of one class. */
typedef struct Repertoire {
    const Class *class;
    VECTOR(Move) moves;
    bool has_inner_fields; /* which a test may assign, since it is in their package */
} Repertoire;

static bool sounds_like_a_change(const char *name) {
    static const char *const starts[] = {
        "add",    "append",    "arraycopy", "clear",   "compute", "decrement", "delete", "fill", "flip",
        "getAnd", "increment", "insert",    "merge",   "next",    "offer",     "poll",   "pop",  "push",
        "put",    "read",      "remove",    "replace", "retain",  "set",       "sort",   "write"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (strncmp(name, starts[i], strlen(starts[i])) == 0) return true;
    }
    return false;
}

/* A guess that only saves time: the call itself shows whether it changes anything. */
static bool may_write(Vm *vm, const Method *method, int depth) {
    const Code *code = method->owner->origin == ORIGIN_PROGRAM ? method->code : NULL;
    if (!code || depth > DEEPEST_CALL) return sounds_like_a_change(method->name) && method->owner != vm->known.string;
    Decoded bytecode;
    for (uint32_t pc = 0; pc < code->length && instruction_decode(code, pc, &bytecode); pc += bytecode.length) {
        if (bytecode.opcode == JVM_PUTFIELD || (bytecode.opcode >= JVM_IASTORE && bytecode.opcode <= JVM_SASTORE))
            return true;
        if (bytecode.opcode < JVM_INVOKEVIRTUAL || bytecode.opcode > JVM_INVOKEINTERFACE) continue;
        const Constant *called = &method->owner->file->constants[bytecode.index];
        Class *owner = *called->member.name == '<' ? NULL : class_find_quietly(vm, called->member.owner);
        const Method *callee = owner ? class_method(owner, called->member.name, called->member.descriptor) : NULL;
        if (callee && callee != method && may_write(vm, callee, depth + 1)) return true;
    }
    return false;
}

/* As `trimResults()` does for an object that never changes. Arithmetic with a second one mostly gives nothing new. */
static bool derives(const Class *class, const Method *method) {
    const char *own = gc_format("L%s;", class->name), *result = descriptor_result(method->descriptor);
    return strcmp(result, own) == 0 && strstr(method->descriptor, own) == result;
}

static void add_move(const Caller *caller, Repertoire *repertoire, Method *method) {
    const Class *class = repertoire->class;
    Method *face = method_has_receiver(method) ? names_face(caller->names, method) : NULL;
    if (!face || !method->code || class_method(class, method->name, method->descriptor) != method ||
        class_declared_method(caller->vm->known.object, method->name, method->descriptor))
        return;
    if (may_write(caller->vm, method, 0))
        GC_PUSH(&repertoire->moves, (Move){method, face});
    else if (derives(class, method))
        GC_PUSH(&repertoire->moves, (Move){method, face, true});
}

/* For a class of the program that extends one of the JDK's collections. */
static void add_library_moves(const Caller *caller, Repertoire *repertoire, const Class *above) {
    Method *const fillers[] = {
        class_declared_method(above, "add", "(Ljava/lang/Object;)Z"),
        class_declared_method(above, "put", "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;")};
    for (size_t i = 0; i < COUNT_OF(fillers) && repertoire->class->origin == ORIGIN_PROGRAM; i++) {
        if (fillers[i] && !strstr(above->name, "Abstract")) add_move(caller, repertoire, fillers[i]);
    }
}

static const Repertoire *repertoire_of(Caller *caller, const Class *class) {
    VECTOR_EACH (known, &caller->repertoires) {
        if ((*known)->class == class) return *known;
    }
    Repertoire *repertoire = gc_allocate(sizeof *repertoire);
    repertoire->class = class;
    for (; class; class = class->super) {
        for (uint32_t i = 0; class->origin == ORIGIN_PROGRAM && i < class->method_count; i++)
            add_move(caller, repertoire, &class->methods[i]);
        if (class->origin == ORIGIN_JDK) add_library_moves(caller, repertoire, class);
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++)
            repertoire->has_inner_fields |=
                !(field->access & ACC_PUBLIC) && caller_assigns(caller->vm, &(Construction){0}, field);
    }
    GC_PUSH(&caller->repertoires, repertoire);
    return repertoire;
}

static Value stepped(Vm *vm, Slot *arguments) {
    Step *step = native_scratch(vm)[STEP].pointer;
    Object *result = vm->result.first.object;
    bool is_new = step->replaces
                      ? result && result != arguments[1].object && result->class == arguments[1].object->class
                      : object_digest(vm, arguments[1].object) != native_scratch(vm)[DIGEST].bits;
    if (!is_new) return path_fail(vm);
    if (step->replaces) arguments[1].object = result;
    chain_add(vm, &caller_of(vm)->steps, step);
    return native_continue(vm, history_take_steps);
}

static Value threw(Vm *vm, Slot *arguments) {
    (void)arguments;
    return path_fail(vm);
}

static Value take_step(Vm *vm, Slot *arguments) {
    (void)arguments;
    const Step *step = native_scratch(vm)[STEP].pointer;
    return native_try_with_parts(vm, step->call.maker, step->call.arguments, stepped, threw);
}

static Value begin_step(Vm *vm, Slot *arguments, Move move) {
    const Part *part = arguments[0].pointer;
    Lineage lineage = lineage_step(&part->lineage, gc_format(".%s()", move.method->name));
    const Type *type = class_is_subtype(part->type->class, move.method->owner) ? part->type : NULL;
    Slot *slots = free_arguments(vm, type, move.method, &lineage);
    if (!slots) return NOTHING;
    slots[0] = arguments[1];
    Step *step = native_scratch(vm)[STEP].pointer = gc_allocate(sizeof *step);
    *step = (Step){part, {move.face, slots}, move.replaces};
    native_scratch(vm)[DIGEST].bits = object_digest(vm, arguments[1].object);
    return native_continue(vm, take_step);
}

static size_t steps_taken(const Caller *caller) {
    size_t count = 0;
    for (const Chain *link = caller->steps.pointer; link; link = link->earlier) count++;
    return count;
}

/* 0 to stop, or one more than the index of a move; past those, to stop and assign every field. -1 after signalling. */
static int64_t choose_move(Vm *vm, const Part *part, const Repertoire *repertoire) {
    int64_t chosen = cases_decided(vm);
    if (chosen >= 0) return chosen;
    Cases cases = {0};
    cases_add_fact(vm, &cases, gc_format("%s is ready", part->lineage.name));
    VECTOR_EACH (move, &repertoire->moves)
        cases_add_fact(vm, &cases, gc_format("%s.%s(...)", part->lineage.name, move->method->name));
    if (repertoire->has_inner_fields && !caller_of(vm)->steps.pointer)
        cases_add_fact(vm, &cases, gc_format("%s has its fields assigned", part->lineage.name));
    return cases_offer(vm, cases);
}

static void decide_assignment(Vm *vm, Part *part, FieldAssignment assignment) {
    Construction *construction =
        memcpy(gc_allocate(sizeof *construction), part->construction.pointer, sizeof *construction);
    construction->assignment = (uint8_t)assignment;
    vm_write(vm, &part->construction.bits, (uintptr_t)construction);
}

Value history_take_steps(Vm *vm, Slot *arguments) {
    Caller *caller = caller_of(vm);
    Part *part = arguments[0].pointer;
    const Repertoire *repertoire = repertoire_of(caller, arguments[1].object->class);
    bool is_near = part->lineage.depth <= DEEPEST_INPUT,
         is_handed_out = *((const Construction *)part->construction.pointer)->maker->name != '<';
    bool keeps_own_order = is_near && repertoire->has_inner_fields && (repertoire->moves.count || is_handed_out);
    bool can_step = keeps_own_order || (is_near && repertoire->moves.count);
    caller->could_take_steps |= can_step;
    int64_t chosen =
        can_step && caller->takes_steps && steps_taken(caller) < MOST_STEPS ? choose_move(vm, part, repertoire) : 0;
    if (chosen < 0) return NOTHING;
    if (chosen && (size_t)chosen <= repertoire->moves.count)
        return begin_step(vm, arguments, repertoire->moves.items[chosen - 1]);
    if (keeps_own_order) decide_assignment(vm, part, chosen ? ASSIGNS_BY_FORCE : ASSIGNS_PUBLIC);
    /* A branch is to be covered by the call that the test is about. */
    if (part->lineage.role == ROLE_RECEIVER && !part->lineage.depth) coverage_restart_path(vm);
    return (Value){.first = arguments[1]};
}
