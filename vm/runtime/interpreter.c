/* The interpreter: one handler for each operation, each ending in its own jump to the next.
 *
 * A handler does only the common, concrete case. Anything else goes to a slow path, which works on the frame in memory,
 * after which the handler's registers are loaded again. */
#include <math.h>

#include "vm/runtime/free/access.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/look.h"

enum { FUEL_WHILE_PERMANENT = 1000 };

static const void *const *handlers;

const void *operation_handler(Operation operation) {
    if (UNLIKELY(!handlers)) interpreter_run(NULL);
    return handlers[operation];
}

static inline int32_t to_int(double value) {
    return isnan(value) ? 0 : value >= INT32_MAX ? INT32_MAX : value <= INT32_MIN ? INT32_MIN : (int32_t)value;
}

static inline int64_t to_long(double value) {
    return isnan(value) ? 0 : value >= 0x1p63 ? INT64_MAX : value <= -0x1p63 ? INT64_MIN : (int64_t)value;
}

/* A symbolic index comes out above every length, so one comparison checks for both. */
static inline uint64_t as_index(Slot index) {
    return index.bits >> 32 | index.bits << 32;
}

static inline bool any_symbolic(const Slot *slots, uint64_t mask) {
    for (; mask; mask &= mask - 1) {
        if (is_symbolic(slots[__builtin_ctzll(mask)])) return true;
    }
    return false;
}

static inline bool may_be_same_box(const Object *one, const Object *other) {
    return one && other && (box_may_be_cached(one) | box_may_be_cached(other)) && one->class == other->class;
}

static void enter_first_time(Vm *vm) {
    Frame *frame = vm->stack.frame;
    Method *method = frame->method;
    if (!method->instructions) {
        const NativeEntry *entry =
            method->owner->origin == ORIGIN_PROGRAM ? NULL : vm->library->find_native(vm, method);
        if (entry)
            method_bind_native(method, entry);
        else if (!method_translate(vm, method))
            return;
    }
    frame->ip = method->entry;
}

static bool may_stop(const Vm *vm) {
    return !vm->permanent_depth && !vm->in_sandbox;
}

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses)
#define A (slots[ip->a])
#define B (slots[ip->b])
#define C (slots[ip->c])
#define A2 (slots[(size_t)ip->a + 1])
#define B2 (slots[(size_t)ip->b + 1])
#define K (ip->constant)

#define DISPATCH() goto *ip->handler
#define NEXT() do { ip++; DISPATCH(); } while (0)
#define JUMP(distance) do { ip = instruction_at(ip, distance); DISPATCH(); } while (0)
#define SLOW(call) do { frame->ip = ip; call; goto reload; } while (0)
#define TRAIL(object, location, length) do { frame->ip = ip; vm_trail_member(vm, object, location, length); } while (0)
#define EITHER_SYMBOLIC(one, other) UNLIKELY(((one).bits | (other).bits) & 1)

#define SET_INT(value) do { C = int_slot((int32_t)(value)); } while (0)
#define SET_FLOAT(value) do { C = float_slot((float)(value)); } while (0)
#define SET_PAIR(member, type, value) do { type r = (type)(value); Slot *c = &C; c[0].bits = 0; c[1].member = r; } while (0)
#define SET_LONG(value) SET_PAIR(bits, uint64_t, value)
#define SET_DOUBLE(value) SET_PAIR(as_double, double, value)
#define SET_BITS(value) do { C.bits = (value); } while (0)

#define UNARY(name, SET, value) name: if (UNLIKELY(is_symbolic(A))) goto arithmetic; SET(value); NEXT();
#define BINARY(name, SET, value) name: if (EITHER_SYMBOLIC(A, B)) goto arithmetic; SET(value); NEXT();

/* `x` and `y` are the operands, and `rare` sends the divisors 0 and -1 to the slow path. */
#define INT_OPERATION(name, SET, value, rare) \
    name: { Slot x = A, y = B; if (EITHER_SYMBOLIC(x, y) || UNLIKELY(rare)) goto arithmetic; SET(value); NEXT(); } \
    name##_K: { Slot x = A, y = K; if (UNLIKELY(is_symbolic(x))) goto arithmetic_k; SET(value); NEXT(); }
#define LONG_OPERATION(name, SET, second, value, rare) \
    name: { Slot x = A2, y = second; if (EITHER_SYMBOLIC(A, B) || UNLIKELY(rare)) goto arithmetic; SET(value); NEXT(); } \
    name##_K: { Slot x = A2, y = K; if (UNLIKELY(is_symbolic(A))) goto arithmetic_k; SET(value); NEXT(); }
#define SHIFT_COUNT ((Slot){.as_long = B.as_int})

#define IF(name, comparison) \
    name: { Slot x = A, y = B; if (EITHER_SYMBOLIC(x, y)) goto branch; \
            if (x.as_long comparison y.as_long) JUMP(ip->jump); \
            NEXT(); } \
    name##_K: { Slot x = A; if (UNLIKELY(is_symbolic(x))) goto branch_k; \
                if ((int32_t)(x.as_long >> 32) comparison ip->k) JUMP(ip->jump); \
                NEXT(); }

#define ELEMENT(type) \
    Array *array = A.array; uint64_t index = as_index(B); \
    if (UNLIKELY(!array || index >= array->plain_length)) goto array_access; \
    type *element = ARRAY_DATA(type, array) + index
#define LOAD(name, type, SET) name: { ELEMENT(type); SET(*element); NEXT(); }
#define STORE(name, type, value) \
    name: { ELEMENT(type); if (UNLIKELY(is_symbolic(C))) goto array_access; \
            if (UNLIKELY(array->header < vm->epoch)) TRAIL(array, element, sizeof(type)); \
            *element = (type)(value); NEXT(); }

#define REQUIRE_INITIALISED(class) \
    if (UNLIKELY((class)->state > CLASS_INITIALISING)) SLOW(class_initialise(vm, class))

#define CALL(target) do { \
        Method *callee = (target); \
        frame->ip = ip; slots += ip->a; vm->stack.frame = ++frame; \
        frame->slots = slots; frame->method = callee; ip = callee->entry; \
        if (UNLIKELY(--fuel < 0 || slots > vm->stack.slot_limit)) goto call_check; \
        DISPATCH(); \
    } while (0)
#define POP_FRAME() do { vm->stack.frame = --frame; ip = frame->ip; slots = frame->slots; } while (0)
// NOLINTEND(bugprone-macro-parentheses)

#define HANDLER_ADDRESS(name) &&name, // NOLINT(bugprone-macro-parentheses)

/* With no VM it only publishes its handlers. */
// NOLINTNEXTLINE(readability-function-size, readability-function-cognitive-complexity)
Outcome interpreter_run(Vm *vm) {
    static const void *const addresses[] = {OPERATIONS(HANDLER_ADDRESS)};
    if (UNLIKELY(!vm)) {
        handlers = addresses;
        return OUTCOME_NONE;
    }
    Frame *frame = stack_top(&vm->stack);
    Instruction *ip;
    Slot *slots;
    int32_t fuel = vm->fuel;
    Outcome outcome;
    Value result, answer;
    if (vm->exception) goto unwind;
    if (decision_take(vm, BRANCH_PASS) >= 0) frame->ip++;

reload:
    if (UNLIKELY(vm->signal)) goto signalled;
    frame = vm->stack.frame;
    ip = frame->ip;
    slots = frame->slots;
    DISPATCH();

    INT_OPERATION(IADD, SET_BITS, x.bits + y.bits, false)
    INT_OPERATION(ISUB, SET_BITS, x.bits - y.bits, false)
    INT_OPERATION(IMUL, SET_BITS, (x.bits >> 32) * y.bits, false)
    INT_OPERATION(IDIV, SET_INT, x.as_int / y.as_int, (uint32_t)y.as_int + 1 <= 1)
    INT_OPERATION(IREM, SET_INT, x.as_int % y.as_int, (uint32_t)y.as_int + 1 <= 1)
    INT_OPERATION(ISHL, SET_BITS, x.bits << (y.as_int & 31), false)
    INT_OPERATION(ISHR, SET_INT, x.as_int >> (y.as_int & 31), false)
    INT_OPERATION(IUSHR, SET_INT, (uint32_t)x.as_int >> (y.as_int & 31), false)
    INT_OPERATION(IAND, SET_BITS, x.bits & y.bits, false)
    INT_OPERATION(IOR, SET_BITS, x.bits | y.bits, false)
    INT_OPERATION(IXOR, SET_BITS, x.bits ^ y.bits, false)
    LONG_OPERATION(LADD, SET_LONG, B2, x.bits + y.bits, false)
    LONG_OPERATION(LSUB, SET_LONG, B2, x.bits - y.bits, false)
    LONG_OPERATION(LMUL, SET_LONG, B2, x.bits * y.bits, false)
    LONG_OPERATION(LDIV, SET_LONG, B2, x.as_long / y.as_long, y.bits + 1 <= 1)
    LONG_OPERATION(LREM, SET_LONG, B2, x.as_long % y.as_long, y.bits + 1 <= 1)
    LONG_OPERATION(LSHL, SET_LONG, SHIFT_COUNT, x.bits << (y.bits & 63), false)
    LONG_OPERATION(LSHR, SET_LONG, SHIFT_COUNT, x.as_long >> (y.bits & 63), false)
    LONG_OPERATION(LUSHR, SET_LONG, SHIFT_COUNT, x.bits >> (y.bits & 63), false)
    LONG_OPERATION(LAND, SET_LONG, B2, x.bits & y.bits, false)
    LONG_OPERATION(LOR, SET_LONG, B2, x.bits | y.bits, false)
    LONG_OPERATION(LXOR, SET_LONG, B2, x.bits ^ y.bits, false)
    LONG_OPERATION(LCMP, SET_INT, B2, (x.as_long > y.as_long) - (x.as_long < y.as_long), false)

    BINARY(FADD, SET_FLOAT, A.as_float + B.as_float)
    BINARY(FSUB, SET_FLOAT, A.as_float - B.as_float)
    BINARY(FMUL, SET_FLOAT, A.as_float * B.as_float)
    BINARY(FDIV, SET_FLOAT, A.as_float / B.as_float)
    BINARY(FREM, SET_FLOAT, fmodf(A.as_float, B.as_float))
    BINARY(FCMPL, SET_INT, A.as_float > B.as_float ? 1 : A.as_float == B.as_float ? 0 : -1)
    BINARY(FCMPG, SET_INT, A.as_float < B.as_float ? -1 : A.as_float == B.as_float ? 0 : 1)
    BINARY(DADD, SET_DOUBLE, A2.as_double + B2.as_double)
    BINARY(DSUB, SET_DOUBLE, A2.as_double - B2.as_double)
    BINARY(DMUL, SET_DOUBLE, A2.as_double * B2.as_double)
    BINARY(DDIV, SET_DOUBLE, A2.as_double / B2.as_double)
    BINARY(DREM, SET_DOUBLE, fmod(A2.as_double, B2.as_double))
    BINARY(DCMPL, SET_INT, A2.as_double > B2.as_double ? 1 : A2.as_double == B2.as_double ? 0 : -1)
    BINARY(DCMPG, SET_INT, A2.as_double < B2.as_double ? -1 : A2.as_double == B2.as_double ? 0 : 1)

    UNARY(INEG, SET_BITS, -A.bits)
    UNARY(LNEG, SET_LONG, -A2.bits)
    UNARY(FNEG, SET_FLOAT, -A.as_float)
    UNARY(DNEG, SET_DOUBLE, -A2.as_double)
    UNARY(I2L, SET_LONG, (int64_t)A.as_int)
    UNARY(I2F, SET_FLOAT, A.as_int)
    UNARY(I2D, SET_DOUBLE, A.as_int)
    UNARY(L2I, SET_INT, A2.bits)
    UNARY(L2F, SET_FLOAT, A2.as_long)
    UNARY(L2D, SET_DOUBLE, A2.as_long)
    UNARY(F2I, SET_INT, to_int(A.as_float))
    UNARY(F2L, SET_LONG, to_long(A.as_float))
    UNARY(F2D, SET_DOUBLE, A.as_float)
    UNARY(D2I, SET_INT, to_int(A2.as_double))
    UNARY(D2L, SET_LONG, to_long(A2.as_double))
    UNARY(D2F, SET_FLOAT, A2.as_double)
    UNARY(I2B, SET_INT, (int8_t)A.as_int)
    UNARY(I2C, SET_INT, (uint16_t)A.as_int)
    UNARY(I2S, SET_INT, (int16_t)A.as_int)

    IF(IF_EQ, ==)
    IF(IF_NE, !=)
    IF(IF_LT, <)
    IF(IF_GE, >=)
    IF(IF_GT, >)
    IF(IF_LE, <=)

    LOAD(LOAD_8, int8_t, SET_INT)
    LOAD(LOAD_CHAR, uint16_t, SET_INT)
    LOAD(LOAD_SHORT, int16_t, SET_INT)
    LOAD(LOAD_32, int32_t, SET_INT)
    LOAD(LOAD_64, uint64_t, SET_LONG)
    LOAD(LOAD_REFERENCE, uint64_t, SET_BITS)
    STORE(STORE_8, int8_t, C.as_int)
    STORE(STORE_16, int16_t, C.as_int)
    STORE(STORE_32, int32_t, C.as_int)
    STORE(STORE_64, uint64_t, (&C)[1].bits)
    // clang-format on

STORE_REFERENCE : {
    ELEMENT(Object *);
    Object *value = C.object;
    if (value && UNLIKELY(!class_is_subtype(value->class, array->class->component))) goto array_access;
    if (UNLIKELY(array->header < vm->epoch)) TRAIL(array, element, sizeof(Slot));
    *element = value;
    NEXT();
}
ARRAY_LENGTH:
    if (UNLIKELY(!A.array)) goto null_pointer;
    if (UNLIKELY(!A.array->length) && array_is_free(A.array)) SLOW(slow_free_array_length(vm));
    SET_INT(A.array->length);
    NEXT();

IF_SAME:
    if (A.object == B.object) JUMP(ip->jump);
    if (ip->k && UNLIKELY(may_be_same_box(A.object, B.object))) SLOW(slow_compare_boxes(vm));
    NEXT();
IF_NOT_SAME:
    if (A.object == B.object) NEXT();
    if (ip->k && UNLIKELY(may_be_same_box(A.object, B.object))) SLOW(slow_compare_boxes(vm));
    JUMP(ip->jump);
IF_NULL:
    if (!A.object) JUMP(ip->jump);
    NEXT();
IF_NOT_NULL:
    if (A.object) JUMP(ip->jump);
    NEXT();
GOTO:
    JUMP(ip->jump);
GOTO_BACK:
    ip = instruction_at(ip, ip->jump);
    if (UNLIKELY(--fuel < 0)) goto out_of_fuel;
    DISPATCH();
POLL:
    ip++;
    if (UNLIKELY(--fuel < 0)) goto out_of_fuel;
    DISPATCH();
SWITCH:
    if (UNLIKELY(is_symbolic(A))) SLOW(slow_switch(vm));
    JUMP(switch_jump(ip->data, A.as_int));

MOVE:
    C = A;
    NEXT();
MOVE_TWO : {
    Slot first = A, second = B, *to = &C;
    to[0] = first;
    to[1] = second;
    NEXT();
}
CONSTANT:
    C = K;
    NEXT();
CONSTANT_WIDE:
    SET_LONG(K.bits);
    NEXT();

GET_FIELD:
    if (UNLIKELY(!A.object)) goto null_pointer;
    C = A.object->fields[ip->index];
    NEXT();
GET_PART_FIELD : {
    if (UNLIKELY(!A.object)) goto null_pointer;
    Slot value = A.object->fields[ip->index];
    if (UNLIKELY(as_part(vm, value.object))) SLOW(slow_load_part(vm, value));
    C = value;
    NEXT();
}
GET_PART_STATIC : {
    const StaticSite *site = ip->data;
    REQUIRE_INITIALISED(site->owner);
    if (UNLIKELY(as_part(vm, site->address->object))) SLOW(slow_load_part(vm, *site->address));
    C = *site->address;
    NEXT();
}
LOAD_PART:
    if (UNLIKELY(as_part(vm, C.object))) SLOW(slow_load_part(vm, C));
    NEXT();
FREE_PART:
    SLOW(slow_declare_part(vm));
GET_FIELD_WIDE:
    if (UNLIKELY(!A.object)) goto null_pointer;
    slots_store(&C, value_at(&A.object->fields[ip->index], 'J'), 2);
    NEXT();
GET_TEXT_FIELD:
    if (UNLIKELY(!A.object)) goto null_pointer;
    if (UNLIKELY(text_is_deferred(A.object))) SLOW(text_look_into(vm, A.object));
    C = A.object->fields[ip->index];
    NEXT();
PUT_FIELD : {
    Object *object = A.object;
    if (UNLIKELY(!object)) goto null_pointer;
    if (UNLIKELY(object->header < vm->epoch)) TRAIL(object, &object->fields[ip->index], sizeof(Slot));
    object->fields[ip->index] = B;
    NEXT();
}
PUT_FIELD_WIDE : {
    Object *object = A.object;
    if (UNLIKELY(!object)) goto null_pointer;
    if (UNLIKELY(object->header < vm->epoch)) TRAIL(object, &object->fields[ip->index], 2 * sizeof(Slot));
    slots_store(&object->fields[ip->index], (Value){B, B2}, 2);
    NEXT();
}
GET_STATIC : {
    const StaticSite *site = ip->data;
    REQUIRE_INITIALISED(site->owner);
    C = *site->address;
    NEXT();
}
GET_STATIC_WIDE : {
    const StaticSite *site = ip->data;
    REQUIRE_INITIALISED(site->owner);
    slots_store(&C, value_at(site->address, 'J'), 2);
    NEXT();
}
PUT_STATIC : {
    const StaticSite *site = ip->data;
    REQUIRE_INITIALISED(site->owner);
    if (vm->epoch) TRAIL(NULL, site->address, sizeof(Slot));
    *site->address = B;
    NEXT();
}
PUT_STATIC_WIDE : {
    const StaticSite *site = ip->data;
    REQUIRE_INITIALISED(site->owner);
    if (vm->epoch) TRAIL(NULL, site->address, 2 * sizeof(Slot));
    slots_store(site->address, (Value){B, B2}, 2);
    NEXT();
}

CALL_STATIC_CHECKED:
    REQUIRE_INITIALISED(ip->method->owner);
    if (UNLIKELY(ip->method->owner->is_permanent)) ip->handler = &&CALL_STATIC;
    CALL(ip->method);
CALL_STATIC:
    CALL(ip->method);
CALL_DIRECT:
    if (UNLIKELY(!A.object)) goto null_pointer;
    CALL(ip->method);
CALL_VIRTUAL:
    if (UNLIKELY(!A.object)) goto null_pointer;
    CALL(A.object->class->vtable[ip->index]);
CALL_INTERFACE : {
    if (UNLIKELY(!A.object)) goto null_pointer;
    CallSite *site = ip->data;
    if (UNLIKELY(site->receiver != A.object->class)) {
        Method *selected = class_select(A.object->class, site->declared);
        if (!selected) SLOW(slow_interface_call(vm));
        site->receiver = A.object->class;
        site->selected = selected;
    }
    CALL(site->selected);
}
RETURN : {
    Slot value = A;
    POP_FRAME();
    C = value;
    NEXT();
}
RETURN_WIDE : {
    Value value = {A, A2};
    POP_FRAME();
    slots_store(&C, value, 2);
    NEXT();
}
RETURN_VOID:
    POP_FRAME();
    NEXT();
UNDERFLOW:
    result = (Value){slots[0], slots[1]};
    frame = stack_top(&vm->stack);
    if (!frame) {
        vm->result = result;
        outcome = OUTCOME_RETURNED;
        goto leave;
    }
    ip = frame->ip;
    slots = frame->slots;
    slots_store(&C, result, ip->b);
    NEXT();

TRANSLATE:
    SLOW(enter_first_time(vm));
RESOLVE:
    SLOW(slow_resolve(vm));
NATIVE:
    frame->ip = ip;
    if (UNLIKELY(vm->free) && !free_prepare_native(vm, slots, &answer)) goto native_answered;
    if (UNLIKELY(any_symbolic(slots, ip->index)) && !make_arguments_concrete(vm)) goto reload;
    if (UNLIKELY(ip->a) && vm->merging && !vm->permanent_depth) SLOW(vm_signal(vm, SIGNAL_WORLD));
    if (UNLIKELY(ip->a)) vm->is_unrepeatable = true;
    result = frame->method->native->function(vm, slots);
    if (UNLIKELY(vm->free)) result = free_finish_native(vm, result);
    goto native_returned;
NATIVE_GUARD:
    if (LIKELY(!any_symbolic(slots, ip->index))) {
        if (UNLIKELY(!frame->method->original)) SLOW(native_fall_back(vm, slots));
        frame->method = frame->method->original;
        ip = frame->method->entry;
        DISPATCH();
    }
    frame->ip = ip;
    if (UNLIKELY(vm->free) && !free_prepare_native(vm, slots, &answer)) goto native_answered;
    result = frame->method->native->function(vm, slots);
    goto native_returned;
native_answered:
    result = answer;
    goto native_returned;
NATIVE_RESUME:
    frame->ip = ip;
    result = native_resume(vm);
native_returned : {
    if (UNLIKELY(vm->signal)) goto signalled;
    unsigned width = ip->b;
    POP_FRAME();
    slots_store(&C, result, width);
    NEXT();
}

NEW : {
    REQUIRE_INITIALISED(ip->class);
    Object *object = heap_allocate(&vm->heap, ip->class->instance_size);
    object->class = ip->class;
    object->header = vm->epoch;
    C.object = object;
    NEXT();
}
NEW_SPECIAL:
    SLOW(slow_new(vm));
NEW_ARRAY : {
    if (UNLIKELY(ip->b != 1 || is_symbolic(A))) SLOW(slow_new_array(vm));
    frame->ip = ip;
    Array *array = array_new(vm, ip->class, A.as_int);
    if (UNLIKELY(!array)) goto reload;
    C.array = array;
    NEXT();
}
CHECK_CAST:
    if (A.object && UNLIKELY(!class_is_subtype(A.object->class, ip->class))) SLOW(slow_check_cast(vm));
    C = A;
    NEXT();
INSTANCE_OF:
    if (UNLIKELY(vm->free) && A.object && A.object->class->undecided) SLOW(slow_instance_of(vm));
    SET_INT(A.object && class_is_subtype(A.object->class, ip->class));
    NEXT();
NULL_CHECK:
    if (UNLIKELY(!A.object)) goto null_pointer;
    NEXT();
THROW:
    SLOW(throw_object(vm, A.object));

FREE:
    frame->ip = ip;
    C = term_slot(variable_new(vm, ip->b, ip->data));
    NEXT();
FAIL:
    SLOW(path_fail(vm));
HOOK:
    if (LIKELY(!(ip->b | vm->stops_at_every_hook)) || !may_stop(vm)) NEXT();
    frame->ip = ip;
    vm->decision.kind = BRANCH_PASS;
    outcome = OUTCOME_HOOK;
    goto intercept;
PROBE:
    vm->on_probe(vm, frame->method, ip);
    NEXT();
JOIN:
    SLOW(vm_signal(vm, SIGNAL_JOIN));
NOTE_RETURN:
    if (vm->in_search && !vm->in_sandbox) SLOW(slow_note_return(vm));
    NEXT();

arithmetic:
    SLOW(slow_arithmetic(vm, false));
arithmetic_k:
    SLOW(slow_arithmetic(vm, true));
branch:
    SLOW(slow_if(vm, false));
branch_k:
    SLOW(slow_if(vm, true));
array_access:
    SLOW(slow_array_access(vm));
null_pointer:
    SLOW(throw_null_pointer(vm));

call_check:
    if (slots > vm->stack.slot_limit) {
        POP_FRAME();
        SLOW(throw_with_message(vm, "java/lang/StackOverflowError", NULL));
    }
out_of_fuel:
    if (vm->permanent_depth) {
        fuel = FUEL_WHILE_PERMANENT;
        DISPATCH();
    }
    frame->ip = ip;
    outcome = OUTCOME_TICK;
    goto intercept;

signalled:
    outcome = vm->signal;
    vm->signal = OUTCOME_NONE;
intercept:
    if (UNLIKELY(vm->merging)) {
        vm->fuel = fuel;
        outcome = vm->merging->intercept(vm, outcome);
        fuel = vm->fuel;
    }
    if (outcome == SIGNAL_RESUME) goto reload;
    if (outcome != SIGNAL_THROW) goto leave;
    if (vm->reports_throws && may_stop(vm)) {
        outcome = OUTCOME_THROWING;
        goto leave;
    }
unwind:
    if (exception_unwind(vm)) {
        frame = vm->stack.frame;
        ip = frame->ip;
        slots = frame->slots;
        if (--fuel < 0) goto out_of_fuel;
        DISPATCH();
    }
    outcome = OUTCOME_THREW;
leave:
    vm->fuel = fuel;
    return outcome;
}
