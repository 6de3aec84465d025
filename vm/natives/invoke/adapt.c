#include "vm/natives/invoke/adapt.h"

static const struct {
    const char *type, *box, *getter;
    const char *widens_to;
} primitives[] = {
    [TYPE_BOOLEAN] = {"Z", "java/lang/Boolean", "booleanValue", "Z"},
    [TYPE_BYTE] = {"B", "java/lang/Byte", "byteValue", "BSIJFD"},
    [TYPE_CHAR] = {"C", "java/lang/Character", "charValue", "CIJFD"},
    [TYPE_SHORT] = {"S", "java/lang/Short", "shortValue", "SIJFD"},
    [TYPE_INT] = {"I", "java/lang/Integer", "intValue", "IJFD"},
    [TYPE_LONG] = {"J", "java/lang/Long", "longValue", "JFD"},
    [TYPE_FLOAT] = {"F", "java/lang/Float", "floatValue", "FD"},
    [TYPE_DOUBLE] = {"D", "java/lang/Double", "doubleValue", "D"},
};

const char *box_class_name(char letter) {
    return primitives[letter_type(letter)].box;
}

static void emit_widening(Builder *builder, char from, char to) {
    if (!strchr(primitives[letter_type(from)].widens_to, to))
        builder_reject(builder, gc_format("cannot convert %s to %s", class_primitive(builder->vm, from)->name,
                                          class_primitive(builder->vm, to)->name));
    else if (from != to && strchr("JFD", to))
        emit(builder, from == 'F'   ? JVM_F2D
                      : from == 'J' ? (to == 'F' ? JVM_L2F : JVM_L2D)
                      : to == 'J'   ? JVM_I2L
                                    : (to == 'F' ? JVM_I2F : JVM_I2D));
}

/* For a reference whose static type does not tell which box it is. */
static Value unbox_any(Vm *vm, Slot *arguments) {
    Object *box = arguments[0].object;
    if (!box) return throw_null_pointer(vm);
    char letter = *descriptor_result(native_method(vm)->descriptor);
    PrimitiveType to = letter_type(letter);
    PrimitiveType from;
    Value value;
    if (!box_open(vm, box, &from, &value) || !strchr(primitives[from].widens_to, letter))
        return throw_new(vm, "java/lang/ClassCastException", "Cannot cast %s to %s", class_java_name(box->class),
                         class_java_name(vm->known.boxes[to]));
    if (from == to || to <= TYPE_INT) return value;
    if (is_symbolic(value.first)) return term_value(term_unary(TERM_CONVERT, to, slot_term(value.first)));
    return bits_value(term_apply(TERM_CONVERT, to, from, value_bits(value, from), 0), to);
}

static void emit_unboxing(Builder *builder, const char *from, char to) {
    const char *name = type_class_name(from);
    for (size_t i = 0; i < COUNT_OF(primitives); i++) {
        if (strcmp(name, primitives[i].box) != 0) continue;
        emit_member(builder, JVM_INVOKEVIRTUAL, name, primitives[i].getter, gc_format("()%s", primitives[i].type));
        emit_widening(builder, *primitives[i].type, to);
        return;
    }
    emit_native(builder, "unbox", gc_format("(" OBJECT_TYPE ")%c", to), unbox_any);
}

static void emit_cast(Builder *builder, const char *from, const char *to) {
    size_t length = (size_t)(descriptor_skip(to) - to);
    if (strncmp(from, to, length) != 0 && strncmp(to, OBJECT_TYPE, length) != 0)
        emit_class(builder, JVM_CHECKCAST, type_class_name(to));
}

static void emit_zero(Builder *builder, char letter) {
    emit(builder, descriptor_is_reference(letter) ? JVM_ACONST_NULL
                  : letter == 'J'                 ? JVM_LCONST_0
                  : letter == 'F'                 ? JVM_FCONST_0
                  : letter == 'D'                 ? JVM_DCONST_0
                                                  : JVM_ICONST_0);
}

void emit_conversion(Builder *builder, const char *from, const char *to) {
    if (*to == 'V') {
        if (*from != 'V') emit(builder, descriptor_slots(*from) == 2 ? JVM_POP2 : JVM_POP);
    } else if (*from == 'V') {
        emit_zero(builder, *to);
    } else if (descriptor_is_reference(*from)) {
        if (descriptor_is_reference(*to))
            emit_cast(builder, from, to);
        else
            emit_unboxing(builder, from, *to);
    } else if (descriptor_is_reference(*to)) {
        const char *box = box_class_name(*from);
        emit_member(builder, JVM_INVOKESTATIC, box, "valueOf", gc_format("(%c)L%s;", *from, box));
        Class *wanted = *to == 'L' ? class_find(builder->vm, type_class_name(to)) : NULL;
        if (!wanted || !class_is_subtype(builder->vm->known.boxes[letter_type(*from)], wanted))
            builder_reject(builder, gc_format("cannot convert %s to %s", class_primitive(builder->vm, *from)->name,
                                              type_class_name(to)));
    } else {
        emit_widening(builder, *from, *to);
    }
}

const char *handle_descriptor(const Constant *handle) {
    const char *owner = type_from_name(handle->member.owner);
    const char *own = handle->member.descriptor;
    switch (handle->handle_kind) {
    case HANDLE_GET_FIELD: return gc_format("(%s)%s", owner, own);
    case HANDLE_GET_STATIC: return gc_format("()%s", own);
    case HANDLE_PUT_FIELD: return gc_format("(%s%s)V", owner, own);
    case HANDLE_PUT_STATIC: return gc_format("(%s)V", own);
    case HANDLE_INVOKE_STATIC: return own;
    case HANDLE_NEW_INVOKE_SPECIAL: return gc_format("%.*s%s", (int)strlen(own) - 1, own, owner);
    default: return gc_format("(%s%s", owner, own + 1);
    }
}

void emit_handle_start(Builder *builder, const Constant *handle) {
    if (handle->handle_kind != HANDLE_NEW_INVOKE_SPECIAL) return;
    emit_class(builder, JVM_NEW, handle->member.owner);
    emit(builder, JVM_DUP);
}

void emit_handle_end(Builder *builder, const Constant *handle) {
    static const uint8_t opcodes[] = {
        [HANDLE_GET_FIELD] = JVM_GETFIELD,
        [HANDLE_GET_STATIC] = JVM_GETSTATIC,
        [HANDLE_PUT_FIELD] = JVM_PUTFIELD,
        [HANDLE_PUT_STATIC] = JVM_PUTSTATIC,
        [HANDLE_INVOKE_VIRTUAL] = JVM_INVOKEVIRTUAL,
        [HANDLE_INVOKE_STATIC] = JVM_INVOKESTATIC,
        [HANDLE_INVOKE_SPECIAL] = JVM_INVOKESPECIAL,
        [HANDLE_NEW_INVOKE_SPECIAL] = JVM_INVOKESPECIAL,
        [HANDLE_INVOKE_INTERFACE] = JVM_INVOKEINTERFACE,
    };
    emit_member(builder, opcodes[handle->handle_kind], handle->member.owner, handle->member.name,
                handle->member.descriptor);
}

void emit_boxed_arguments(Builder *builder, const char *descriptor) {
    int32_t count = (int32_t)descriptor_parameter_count(descriptor), index = 0;
    if (!count) {
        emit(builder, JVM_ACONST_NULL);
        return;
    }
    emit_int(builder, count);
    emit_class(builder, JVM_ANEWARRAY, "java/lang/Object");
    uint32_t slot = 1;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        emit(builder, JVM_DUP);
        emit_int(builder, index++);
        emit_load(builder, type, slot);
        emit_conversion(builder, type, OBJECT_TYPE);
        emit(builder, JVM_AASTORE);
        slot += descriptor_slots(*type);
    }
}
