/* The list of the interpreter's operations, and what the runtime's own files share about running them. */
#pragma once

#include "vm/runtime/merging.h"
#include "vm/runtime/native.h"

/* The arithmetic stands in the order of the JVM's opcodes, so that translating it is a subtraction. */
// clang-format off
#define OPERATIONS(X)                                                                                                  \
    X(IADD) X(LADD) X(FADD) X(DADD) X(ISUB) X(LSUB) X(FSUB) X(DSUB) X(IMUL) X(LMUL) X(FMUL) X(DMUL)                    \
    X(IDIV) X(LDIV) X(FDIV) X(DDIV) X(IREM) X(LREM) X(FREM) X(DREM) X(INEG) X(LNEG) X(FNEG) X(DNEG)                    \
    X(ISHL) X(LSHL) X(ISHR) X(LSHR) X(IUSHR) X(LUSHR) X(IAND) X(LAND) X(IOR) X(LOR) X(IXOR) X(LXOR) X(IADD_K)          \
    X(I2L) X(I2F) X(I2D) X(L2I) X(L2F) X(L2D) X(F2I) X(F2L) X(F2D) X(D2I) X(D2L) X(D2F) X(I2B) X(I2C) X(I2S)           \
    X(LCMP) X(FCMPL) X(FCMPG) X(DCMPL) X(DCMPG)                                                                        \
    X(IF_EQ_K) X(IF_NE_K) X(IF_LT_K) X(IF_GE_K) X(IF_GT_K) X(IF_LE_K)                                                  \
    X(IF_EQ) X(IF_NE) X(IF_LT) X(IF_GE) X(IF_GT) X(IF_LE) X(IF_SAME) X(IF_NOT_SAME)                                    \
    X(ISUB_K) X(IMUL_K) X(IDIV_K) X(IREM_K) X(ISHL_K) X(ISHR_K) X(IUSHR_K) X(IAND_K) X(IOR_K) X(IXOR_K)                \
    X(LADD_K) X(LSUB_K) X(LMUL_K) X(LDIV_K) X(LREM_K) X(LSHL_K) X(LSHR_K) X(LUSHR_K) X(LAND_K) X(LOR_K) X(LXOR_K)      \
    X(LCMP_K) X(IF_NULL) X(IF_NOT_NULL) X(GOTO) X(GOTO_BACK) X(POLL) X(SWITCH)                                         \
    X(MOVE) X(MOVE_TWO) X(CONSTANT) X(CONSTANT_WIDE)                                                                   \
    X(LOAD_8) X(LOAD_CHAR) X(LOAD_SHORT) X(LOAD_32) X(LOAD_64) X(LOAD_REFERENCE)                                       \
    X(STORE_8) X(STORE_16) X(STORE_32) X(STORE_64) X(STORE_REFERENCE) X(ARRAY_LENGTH)                                  \
    X(GET_FIELD) X(GET_FIELD_WIDE) X(PUT_FIELD) X(PUT_FIELD_WIDE) X(GET_TEXT_FIELD)                                     \
    X(GET_STATIC) X(GET_STATIC_WIDE) X(PUT_STATIC) X(PUT_STATIC_WIDE)                                                  \
    X(CALL_STATIC) X(CALL_STATIC_CHECKED) X(CALL_DIRECT) X(CALL_VIRTUAL) X(CALL_INTERFACE)                             \
    X(RETURN) X(RETURN_WIDE) X(RETURN_VOID) X(UNDERFLOW)                                                               \
    X(NEW) X(NEW_SPECIAL) X(NEW_ARRAY) X(CHECK_CAST) X(INSTANCE_OF) X(THROW) X(NULL_CHECK)                             \
    X(RESOLVE) X(TRANSLATE) X(NATIVE) X(NATIVE_RESUME) X(FREE) X(FAIL) X(HOOK) X(NOTE_RETURN) X(JOIN) X(PROBE) \
    X(NATIVE_GUARD) X(GET_PART_FIELD) X(GET_PART_STATIC) X(LOAD_PART) X(FREE_PART)
// clang-format on

#define ENUMERATE_OPERATION(name) OP_##name,
typedef enum Operation { OPERATIONS(ENUMERATE_OPERATION) OP_NONE } Operation;

const void *operation_handler(Operation operation);

/* A call has its first argument in slot `a`, and puts a result of `b` slots into `c`. */
typedef struct CallSite {
    Class *receiver; /* at the last call */
    Method *selected, *declared;
} CallSite;

/* A static field with the class whose initialisation it waits for. */
typedef struct StaticSite {
    Slot *address;
    Class *owner;
} StaticSite;

/* A `new` that needs more than memory. */
typedef struct NewSite {
    Class *class;
    Object *constant; /* of an enum: every initialisation of the class fills the same object */
} NewSite;

typedef struct VariableName {
    uint64_t count; /* of variables with this name on the present path */
    char text[];
} VariableName;

VariableName *variable_name(Vm *vm, const char *text);
Term *variable_new(Vm *vm, PrimitiveType type, VariableName *name);

/* The instruction that every method begins with, until it has been called. */
Instruction *untranslated_entry(void);

/* Gives the method its instructions. False after signalling. */
bool method_translate(Vm *vm, Method *method);
void method_bind_native(Method *method, const NativeEntry *entry);

/* The first slot of the operand stack. It is never 0, so that every call moves up the stack. */
static inline uint32_t code_stack_base(const Code *code) {
    return code->max_locals ? code->max_locals : 1;
}

/* The JVM's opcode for the instruction that the frame is at. */
static inline uint8_t frame_opcode(const Frame *frame) {
    return frame->method->code->bytes[frame->ip->pc];
}

static inline void slots_store(Slot *slots, Value value, unsigned count) {
    if (count > 0) slots[0] = value.first;
    if (count > 1) slots[1] = value.second;
}

/* Slow paths. Each works on the top frame's instruction, and either moves the frame on or raises a signal. */
void slow_resolve(Vm *vm);
void slow_arithmetic(Vm *vm, bool has_constant);
void slow_if(Vm *vm, bool has_constant);
void slow_compare_boxes(Vm *vm);
void slow_switch(Vm *vm);
void slow_array_access(Vm *vm);
void slow_new(Vm *vm);
void slow_new_array(Vm *vm);
void slow_check_cast(Vm *vm);
void slow_instance_of(Vm *vm);
void slow_interface_call(Vm *vm);
void slow_note_return(Vm *vm);

/* Whether the reference can be stored in the array. False after signalling. */
bool array_accepts(Vm *vm, const Array *array, Object *object);

/* The alternative that the search has decided on for this kind of branch, or -1. Asking uses the decision up. */
static inline int64_t decision_take(Vm *vm, BranchKind kind) {
    if (vm->decision.kind != kind) return -1;
    vm->decision.kind = BRANCH_NONE;
    return vm->decision.alternative;
}

/* False after throwing that this cannot be done with the term outside a search. */
bool require_search(Vm *vm, const char *doing, const Term *term);
void branch_refuse(Vm *vm);

/* Throws: what the library sets up once for all paths cannot depend on one of them. */
void branch_refuse_for_good(Vm *vm);

/* A boolean: whether the integer lies between these bounds, both included. */
Term *term_between(Term *term, int32_t least, int32_t most);

/* False if two distinct objects are certainly distinct on a JVM. Otherwise `branch` is "the same; or not". */
bool boxes_branch(Vm *vm, const Object *one, const Object *other, Branch *branch);

/* Raises OUTCOME_CHOICE, or outside any search throws. */
static inline void branch_offer(Vm *vm, Branch branch) {
    vm->decision.kind = BRANCH_NONE;
    vm->branch = branch;
    if (UNLIKELY(vm->permanent_depth))
        branch_refuse_for_good(vm);
    else if (LIKELY(vm->in_search))
        vm_signal(vm, OUTCOME_CHOICE);
    else
        branch_refuse(vm);
}

static inline int32_t switch_jump(const SwitchTable *table, int32_t key) {
    if (table->is_dense) {
        uint32_t index = (uint32_t)key - (uint32_t)table->cases[0].key;
        return index < table->count ? table->cases[index].jump : table->default_jump;
    }
    for (uint32_t low = 0, high = table->count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (table->cases[middle].key == key) return table->cases[middle].jump;
        if (table->cases[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return table->default_jump;
}

static inline Instruction *instruction_at(Instruction *from, int32_t jump) {
    return (Instruction *)((char *)from + jump);
}

/* Runs the function that the native in the top frame named when it asked for a call. */
Value native_resume(Vm *vm);

/* Lets a native frame that an exception has reached take it. */
bool native_catch(Vm *vm, Frame *frame);

/* The general form of native_call(). */
Value native_request(Vm *vm, Method *method, const Slot *arguments, Native then, Native caught, bool for_good);

/* Moves to the handler for Vm.exception. False if there is none, and the stack is empty. */
bool exception_unwind(Vm *vm);

/* Builds Vm.initialiser, a static method that takes a Class pointer, and its twin. */
void initialisers_define(Vm *vm);

/* Fills in what a class file says, given its supertypes. */
void class_link(Vm *vm, Class *class);
