/* The bytecode for one access mode on one variable. There is one thread, so every mode is plain reads and writes. */
#include "vm/natives/invoke/handles.h"
#include "vm/runtime/text/recipe.h"

typedef enum Operation { READ, WRITE, COMPARE_AND_SET, COMPARE_AND_EXCHANGE, EXCHANGE, COMBINE } Operation;

typedef struct Mode {
    const char *prefix; /* what follows it in a method's name only orders memory */
    Operation operation;
    uint8_t opcode;      /* of COMBINE */
    const char *letters; /* the types that it is for, or NULL for all */
} Mode;

static const Mode modes[] = {
    {"getAndAdd", COMBINE, JVM_IADD, "BCSIJFD"},
    {"getAndBitwiseOr", COMBINE, JVM_IOR, "ZBCSIJ"},
    {"getAndBitwiseAnd", COMBINE, JVM_IAND, "ZBCSIJ"},
    {"getAndBitwiseXor", COMBINE, JVM_IXOR, "ZBCSIJ"},
    {"getAndSet", EXCHANGE},
    {"compareAndExchange", COMPARE_AND_EXCHANGE},
    {"compareAndSet", COMPARE_AND_SET},
    {"weakCompareAndSet", COMPARE_AND_SET},
    {"set", WRITE},
    {"", READ},
};

static const Mode *mode_named(const char *name) {
    const Mode *mode = modes;
    while (strncmp(name, mode->prefix, strlen(mode->prefix)) != 0) mode++;
    return mode;
}

bool access_mode_is_supported(const Variable *variable, const char *name) {
    const Mode *mode = mode_named(name);
    if (variable->field && variable->field->access & ACC_FINAL) return mode->operation == READ;
    return !mode->letters || strchr(mode->letters, variable->type->letter);
}

typedef struct Accessor {
    Builder *builder;
    const Variable *variable;
    const char *type;
    const char *parameter; /* the next one of the call site, */
    uint32_t slot;         /* and where it lies */
    uint32_t holder, index;
} Accessor;

/* Converts the next parameter into a new local. */
static uint32_t take_parameter(Accessor *accessor, const char *type) {
    if (*accessor->parameter == ')') {
        builder_reject(accessor->builder, "too few arguments for this access mode of the VarHandle");
        return 0;
    }
    emit_load(accessor->builder, accessor->parameter, accessor->slot);
    emit_conversion(accessor->builder, accessor->parameter, type);
    accessor->slot += descriptor_slots(*accessor->parameter);
    accessor->parameter = descriptor_skip(accessor->parameter);
    return emit_store(accessor->builder, type);
}

static int view_size(const Accessor *accessor) {
    return strchr("CS", *accessor->type) ? 2 : 4 * (int)descriptor_slots(*accessor->type);
}

static Value refuse_index(Vm *vm, Slot *arguments) {
    return throw_with_message(vm, "java/lang/ArrayIndexOutOfBoundsException",
                              string_with_numbers(vm, "Index %d out of bounds for length %d", arguments));
}

/* All bytes are checked first, so that a write is never left half done. */
static void emit_view_check(Accessor *accessor) {
    Builder *builder = accessor->builder;
    emit_load(builder, OBJECT_TYPE, accessor->holder);
    if (accessor->variable->kind == VARIABLE_ARRAY_VIEW)
        emit(builder, JVM_ARRAYLENGTH);
    else
        emit_member(builder, JVM_INVOKEVIRTUAL, "java/nio/Buffer", "limit", "()I");
    emit_int(builder, view_size(accessor) - 1);
    emit(builder, JVM_ISUB);
    uint32_t length = emit_store(builder, "I");
    Label in_bounds = {0};
    Label out_of_bounds = {0};
    emit_load(builder, "I", accessor->index);
    emit_jump(builder, JVM_IFLT, &out_of_bounds);
    emit_load(builder, "I", accessor->index);
    emit_load(builder, "I", length);
    emit_jump(builder, JVM_IF_ICMPLT, &in_bounds);
    emit_label(builder, &out_of_bounds);
    emit_load(builder, "I", accessor->index);
    emit_load(builder, "I", length);
    emit_native(builder, "refuseIndex", "(II)V", refuse_index);
    emit_label(builder, &in_bounds);
}

static void take_coordinates(Accessor *accessor) {
    VariableKind kind = accessor->variable->kind;
    if (kind != VARIABLE_STATIC)
        accessor->holder = take_parameter(accessor, type_from_class(accessor->variable->holder));
    if (kind >= VARIABLE_ELEMENT) accessor->index = take_parameter(accessor, "I");
    if (kind >= VARIABLE_ARRAY_VIEW) emit_view_check(accessor);
}

/* Pushes the coordinates, with `offset` added to the index. */
static void emit_coordinates(Accessor *accessor, int offset) {
    if (accessor->variable->kind != VARIABLE_STATIC) emit_load(accessor->builder, OBJECT_TYPE, accessor->holder);
    if (accessor->variable->kind >= VARIABLE_ELEMENT) emit_load(accessor->builder, "I", accessor->index);
    if (!offset) return;
    emit_int(accessor->builder, offset);
    emit(accessor->builder, JVM_IADD);
}

static void emit_raw_bits(Builder *builder, const char *type) {
    if (*type == 'F') emit_member(builder, JVM_INVOKESTATIC, "java/lang/Float", "floatToRawIntBits", "(F)I");
    if (*type == 'D') emit_member(builder, JVM_INVOKESTATIC, "java/lang/Double", "doubleToRawLongBits", "(D)J");
}

static void emit_narrowing(Builder *builder, const char *type) {
    if (strchr("BCS", *type)) emit(builder, *type == 'B' ? JVM_I2B : *type == 'C' ? JVM_I2C : JVM_I2S);
}

/* Shifts the number on the stack between its lowest byte and the place of the byte at `offset`. */
static void emit_byte_shift(Accessor *accessor, uint8_t int_opcode, int offset) {
    int size = view_size(accessor);
    emit_int(accessor->builder, 8 * (accessor->variable->is_big_endian ? size - 1 - offset : offset));
    emit_typed(accessor->builder, int_opcode, size == 8 ? "J" : "I");
}

static void emit_view_read(Accessor *accessor) {
    Builder *builder = accessor->builder;
    int size = view_size(accessor);
    for (int offset = 0; offset < size; offset++) {
        emit_coordinates(accessor, offset);
        if (accessor->variable->kind == VARIABLE_ARRAY_VIEW)
            emit(builder, JVM_BALOAD);
        else
            emit_member(builder, JVM_INVOKEVIRTUAL, "java/nio/ByteBuffer", "get", "(I)B");
        emit_int(builder, UINT8_MAX);
        emit(builder, JVM_IAND);
        if (size == 8) emit(builder, JVM_I2L);
        emit_byte_shift(accessor, JVM_ISHL, offset);
        if (offset) emit(builder, size == 8 ? JVM_LOR : JVM_IOR);
    }
    emit_narrowing(builder, accessor->type);
    if (*accessor->type == 'F') emit_member(builder, JVM_INVOKESTATIC, "java/lang/Float", "intBitsToFloat", "(I)F");
    if (*accessor->type == 'D') emit_member(builder, JVM_INVOKESTATIC, "java/lang/Double", "longBitsToDouble", "(J)D");
}

static void emit_view_write(Accessor *accessor, uint32_t value) {
    Builder *builder = accessor->builder;
    int size = view_size(accessor);
    emit_load(builder, accessor->type, value);
    emit_raw_bits(builder, accessor->type);
    uint32_t bits = emit_store(builder, size == 8 ? "J" : "I");
    for (int offset = 0; offset < size; offset++) {
        emit_coordinates(accessor, offset);
        emit_load(builder, size == 8 ? "J" : "I", bits);
        emit_byte_shift(accessor, JVM_ISHR, offset);
        if (size == 8) emit(builder, JVM_L2I);
        emit(builder, JVM_I2B);
        if (accessor->variable->kind == VARIABLE_ARRAY_VIEW) {
            emit(builder, JVM_BASTORE);
        } else {
            emit_member(builder, JVM_INVOKEVIRTUAL, "java/nio/ByteBuffer", "put", "(IB)Ljava/nio/ByteBuffer;");
            emit(builder, JVM_POP);
        }
    }
}

static void emit_plain_access(Accessor *accessor, bool is_write) {
    const Field *field = accessor->variable->field;
    if (field)
        emit_member(accessor->builder, (field->access & ACC_STATIC ? JVM_GETSTATIC : JVM_GETFIELD) + is_write,
                    field->owner->name, field->name, field->descriptor);
    else
        emit_typed(accessor->builder, is_write ? JVM_IASTORE : JVM_IALOAD, accessor->type);
}

/* Reads the variable into a new local. */
static uint32_t emit_read(Accessor *accessor) {
    if (accessor->variable->kind >= VARIABLE_ARRAY_VIEW) {
        emit_view_read(accessor);
    } else {
        emit_coordinates(accessor, 0);
        emit_plain_access(accessor, false);
    }
    return emit_store(accessor->builder, accessor->type);
}

static void emit_write(Accessor *accessor, uint32_t value) {
    if (accessor->variable->kind >= VARIABLE_ARRAY_VIEW) {
        emit_view_write(accessor, value);
        return;
    }
    emit_coordinates(accessor, 0);
    emit_load(accessor->builder, accessor->type, value);
    emit_plain_access(accessor, true);
}

static void emit_jump_unless_same(Accessor *accessor, uint32_t one, uint32_t other, Label *different) {
    Builder *builder = accessor->builder;
    emit_load(builder, accessor->type, one);
    emit_raw_bits(builder, accessor->type);
    emit_load(builder, accessor->type, other);
    emit_raw_bits(builder, accessor->type);
    bool is_wide = descriptor_slots(*accessor->type) == 2;
    if (is_wide) emit(builder, JVM_LCMP);
    emit_jump(builder,
              is_wide                                    ? JVM_IFNE
              : descriptor_is_reference(*accessor->type) ? JVM_IF_ACMPNE
                                                         : JVM_IF_ICMPNE,
              different);
}

/* Returns the top of the stack, once all parameters have been taken. */
static void emit_result(Accessor *accessor, const char *type) {
    if (*accessor->parameter != ')') {
        builder_reject(accessor->builder, "too many arguments for this access mode of the VarHandle");
        return;
    }
    emit_conversion(accessor->builder, type, accessor->parameter + 1);
    emit_return(accessor->builder, accessor->parameter + 1);
}

static void emit_local_result(Accessor *accessor, uint32_t slot) {
    emit_load(accessor->builder, accessor->type, slot);
    emit_result(accessor, accessor->type);
}

static void emit_comparing(Accessor *accessor, Operation operation) {
    uint32_t expected = take_parameter(accessor, accessor->type);
    uint32_t value = take_parameter(accessor, accessor->type);
    uint32_t old = emit_read(accessor);
    Label different = {0};
    emit_jump_unless_same(accessor, old, expected, &different);
    emit_write(accessor, value);
    if (operation == COMPARE_AND_EXCHANGE) {
        emit_label(accessor->builder, &different);
        emit_local_result(accessor, old);
        return;
    }
    emit(accessor->builder, JVM_ICONST_1);
    emit_result(accessor, "Z");
    emit_label(accessor->builder, &different);
    emit(accessor->builder, JVM_ICONST_0);
    emit_result(accessor, "Z");
}

static void emit_updating(Accessor *accessor, const Mode *mode) {
    uint32_t value = take_parameter(accessor, accessor->type);
    uint32_t old = emit_read(accessor);
    if (mode->operation == COMBINE) {
        emit_load(accessor->builder, accessor->type, old);
        emit_load(accessor->builder, accessor->type, value);
        emit_typed(accessor->builder, mode->opcode, accessor->type);
        emit_narrowing(accessor->builder, accessor->type);
        value = emit_store(accessor->builder, accessor->type);
    }
    emit_write(accessor, value);
    emit_local_result(accessor, old);
}

Method *access_mode_build(Vm *vm, const Variable *variable, const char *name, const char *descriptor) {
    if (!access_mode_is_supported(variable, name)) {
        throw_new(vm, "java/lang/UnsupportedOperationException", "%s is not an access mode of this VarHandle", name);
        return NULL;
    }
    Builder builder = builder_begin(vm, "java/lang/invoke/VarHandle$Access", "java/lang/Object");
    builder_method(&builder, ACC_STATIC, name, descriptor);
    Accessor accessor = {&builder, variable, type_from_class(variable->type), descriptor_skip(descriptor + 1), 1};
    take_coordinates(&accessor);
    const Mode *mode = mode_named(name);
    switch (mode->operation) {
    case READ: emit_local_result(&accessor, emit_read(&accessor)); break;
    case WRITE:
        emit_write(&accessor, take_parameter(&accessor, accessor.type));
        emit_result(&accessor, "V");
        break;
    case COMPARE_AND_SET:
    case COMPARE_AND_EXCHANGE: emit_comparing(&accessor, mode->operation); break;
    default: emit_updating(&accessor, mode);
    }
    return builder_define_method(&builder, "java/lang/invoke/WrongMethodTypeException");
}
