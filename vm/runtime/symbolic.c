/* Arithmetic and branches on symbolic values, and the concrete cases that are too rare for the interpreter. */
#include "vm/classfile/opcodes.h"
#include "vm/runtime/operations.h"

typedef struct Arithmetic {
    TermOperator operation;
    PrimitiveType operand, result;
} Arithmetic;

static Arithmetic arithmetic_of(uint8_t opcode) {
    static const TermOperator four_types[] = {TERM_ADD,    TERM_SUBTRACT,  TERM_MULTIPLY,
                                              TERM_DIVIDE, TERM_REMAINDER, TERM_NEGATE};
    static const TermOperator two_types[] = {TERM_SHIFT_LEFT, TERM_SHIFT_RIGHT, TERM_SHIFT_RIGHT_UNSIGNED,
                                             TERM_AND,        TERM_OR,          TERM_XOR};
    if (opcode <= JVM_DNEG) {
        PrimitiveType type = TYPE_INT + (opcode - JVM_IADD) % 4;
        return (Arithmetic){four_types[(opcode - JVM_IADD) / 4], type, type};
    }
    if (opcode <= JVM_LXOR) {
        PrimitiveType type = TYPE_INT + (opcode - JVM_ISHL) % 2;
        return (Arithmetic){two_types[(opcode - JVM_ISHL) / 2], type, type};
    }
    if (opcode == JVM_IINC || opcode == JVM_WIDE) return (Arithmetic){TERM_ADD, TYPE_INT, TYPE_INT};
    if (opcode <= JVM_I2S) {
        int conversion = opcode - JVM_I2L;
        return (Arithmetic){TERM_CONVERT, letter_type("IIIJJJFFFDDDIII"[conversion]),
                            letter_type("JFDIFDIJDIJFBCS"[conversion])};
    }
    return (Arithmetic){(opcode - JVM_FCMPL) % 2 ? TERM_COMPARE_G : TERM_COMPARE_L,
                        opcode <= JVM_FCMPG ? TYPE_FLOAT : TYPE_DOUBLE, TYPE_INT};
}

Term *symbolic_apply(Vm *vm, TermOperator operation, PrimitiveType type, Term *left, Term *right) {
    Term *term = right ? term_binary(operation, type, left, right) : term_unary(operation, type, left);
    bool can_overflow = operation == TERM_NEGATE || (operation >= TERM_ADD && operation <= TERM_MULTIPLY);
    if (vm->options.exclude_overflow && can_overflow && type <= TYPE_LONG)
        vm->condition = condition_extend(vm->condition, RELATION_NO_OVERFLOW, term, NULL);
    return term;
}

static Value second_operand(const Frame *frame, bool has_constant, bool is_long, PrimitiveType type) {
    if (!has_constant) return value_at(frame->slots + frame->ip->b, type_letter(type));
    return is_long ? bits_value(frame->ip->constant.as_long, type) : (Value){.first = frame->ip->constant};
}

static void finish(Frame *frame, Value result, PrimitiveType type) {
    slots_store(frame->slots + frame->ip->c, result, type_is_wide(type) ? 2 : 1);
    frame->ip++;
}

static bool check_divisor(Vm *vm, Value divisor, PrimitiveType type) {
    int64_t is_zero = is_symbolic(divisor.first) ? decision_take(vm, BRANCH_DIVISOR) : value_bits(divisor, type) == 0;
    if (is_zero > 0) throw_new(vm, "java/lang/ArithmeticException", "/ by zero");
    if (is_zero < 0)
        branch_offer(vm, (Branch){.kind = BRANCH_DIVISOR,
                                  .count = 2,
                                  .relation = RELATION_NOT_EQUAL,
                                  .left = slot_term(divisor.first),
                                  .right = term_constant(type, 0)});
    return is_zero == 0;
}

static void compare_longs(Vm *vm, Frame *frame, bool has_constant) {
    int64_t alternative = decision_take(vm, BRANCH_COMPARE);
    if (alternative >= 0) {
        finish(frame, int_value((int32_t)alternative - 1), TYPE_INT);
        return;
    }
    Term *left = value_term(value_at(frame->slots + frame->ip->a, 'J'), TYPE_LONG);
    Term *right = value_term(second_operand(frame, has_constant, true, TYPE_LONG), TYPE_LONG);
    branch_offer(vm, (Branch){.kind = BRANCH_COMPARE, .count = 3, .left = left, .right = right});
}

void slow_arithmetic(Vm *vm, bool has_constant) {
    Frame *frame = vm->stack.frame;
    uint8_t opcode = frame_opcode(frame);
    if (opcode == JVM_LCMP) {
        compare_longs(vm, frame, has_constant);
        return;
    }
    Arithmetic it = arithmetic_of(opcode);
    Value left = value_at(frame->slots + frame->ip->a, type_letter(it.operand));
    if (it.operation == TERM_NEGATE || it.operation == TERM_CONVERT) {
        finish(frame, term_value(symbolic_apply(vm, it.operation, it.result, slot_term(left.first), NULL)), it.result);
        return;
    }
    bool is_shift = it.operation >= TERM_SHIFT_LEFT && it.operation <= TERM_SHIFT_RIGHT_UNSIGNED;
    PrimitiveType right_type = is_shift ? TYPE_INT : it.operand;
    Value right = second_operand(frame, has_constant, it.operand == TYPE_LONG, right_type);
    bool divides = (it.operation == TERM_DIVIDE || it.operation == TERM_REMAINDER) && it.operand <= TYPE_LONG;
    if (divides && !check_divisor(vm, right, it.operand)) return;
    if (!is_symbolic(left.first) && !is_symbolic(right.first)) {
        Bits bits = term_apply(it.operation, it.result, it.operand, value_bits(left, it.operand),
                               value_bits(right, right_type));
        finish(frame, bits_value(bits, it.result), it.result);
        return;
    }
    /* javac compiles x-- as an increment by -1. */
    if ((opcode == JVM_IINC || opcode == JVM_WIDE) && right.first.as_int < 0) {
        it.operation = TERM_SUBTRACT;
        right = int_value(-right.first.as_int);
    }
    Term *term =
        symbolic_apply(vm, it.operation, it.result, value_term(left, it.operand), value_term(right, right_type));
    finish(frame, term_value(term), it.result);
}

void slow_if(Vm *vm, bool has_constant) {
    Frame *frame = vm->stack.frame;
    Instruction *ip = frame->ip;
    int64_t alternative = decision_take(vm, BRANCH_IF);
    if (alternative >= 0) {
        frame->ip = alternative == 0 ? instruction_at(ip, ip->jump) : ip + 1;
        return;
    }
    Value right = has_constant ? int_value(ip->k) : (Value){.first = frame->slots[ip->b]};
    branch_offer(vm, (Branch){.kind = BRANCH_IF,
                              .count = 2,
                              .relation = (uint8_t)((frame_opcode(frame) - JVM_IFEQ) % 6),
                              .doomed = (uint8_t)ip->c,
                              .left = value_term((Value){.first = frame->slots[ip->a]}, TYPE_INT),
                              .right = value_term(right, TYPE_INT)});
}

void slow_switch(Vm *vm) {
    Frame *frame = vm->stack.frame;
    const SwitchTable *table = frame->ip->data;
    int64_t alternative = decision_take(vm, BRANCH_SWITCH);
    if (alternative >= 0) {
        frame->ip = instruction_at(frame->ip,
                                   alternative < table->count ? table->cases[alternative].jump : table->default_jump);
        return;
    }
    Term *key = slot_term(frame->slots[frame->ip->a]);
    branch_offer(vm, (Branch){.kind = BRANCH_SWITCH, .count = table->count + 1, .left = key, .table = table});
}
