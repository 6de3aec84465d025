/* StackWalker. A walk takes all frames at once, as instances of a generated StackFrame whose methods are natives. */
#include "vm/natives/invoke/builder.h"
#include "vm/natives/natives.h"

#define STACK_FRAME "java/lang/StackWalker$StackFrame"
#define ELEMENT_TYPE "Ljava/lang/StackTraceElement;"

static const char UNSUPPORTED[] = "java/lang/UnsupportedOperationException";

/* The first field of a frame is a long that holds its method. */
static BacktraceEntry entry_of(const Object *frame) {
    return (BacktraceEntry){frame->fields[1].pointer, (uint64_t)object_get(frame, "pc").first.as_int};
}

NATIVE(to_element) {
    Class *class = library_class(vm, "java/lang/StackTraceElement");
    if (!class) return NOTHING;
    Object *element = object_new(vm, class);
    BacktraceEntry entry = entry_of(arguments[0].object);
    describe_frame(vm, element, &entry);
    return object_value(element);
}

NATIVE(get_declaring_class) {
    if (!object_get(arguments[0].object, "retainsClass").first.as_int)
        return throw_new(vm, UNSUPPORTED, "No access to RETAIN_CLASS_REFERENCE");
    return object_value(class_mirror(vm, entry_of(arguments[0].object).method->owner));
}

NATIVE(get_descriptor) {
    return object_value(string_literal(vm, entry_of(arguments[0].object).method->descriptor));
}

NATIVE(get_method_type) {
    return call_static(vm, "java/lang/invoke/MethodType", "fromMethodDescriptorString", NULL,
                       (Slot[]){get_descriptor(vm, arguments).first, {0}}, NULL);
}

NATIVE(get_bytecode_index) {
    BacktraceEntry entry = entry_of(arguments[0].object);
    return int_value(entry.method->code ? (int32_t)entry.pc : -1);
}

/* NULL after throwing. A method without a function asks the StackTraceElement. */
static Class *frame_class(Vm *vm) {
    static const NativeEntry methods[] = {{"toStackTraceElement", ELEMENT_TYPE, to_element},
                                          {"getDeclaringClass", CLASS_TYPE, get_declaring_class},
                                          {"getDescriptor", STRING_TYPE, get_descriptor},
                                          {"getMethodType", "Ljava/lang/invoke/MethodType;", get_method_type},
                                          {"getByteCodeIndex", "I", get_bytecode_index},
                                          {"getClassName", STRING_TYPE},
                                          {"getMethodName", STRING_TYPE},
                                          {"getFileName", STRING_TYPE},
                                          {"getLineNumber", "I"},
                                          {"isNativeMethod", "Z"},
                                          {"toString", STRING_TYPE}};
    if (library_state(vm)->frame_class) return library_state(vm)->frame_class;
    Builder builder = builder_begin(vm, "java/lang/StackWalker$Frame", "java/lang/Object");
    builder_interface(&builder, STACK_FRAME);
    builder_field(&builder, ACC_PRIVATE, "method", "J");
    builder_field(&builder, ACC_PRIVATE, "pc", "I");
    builder_field(&builder, ACC_PRIVATE, "retainsClass", "Z");
    for (const NativeEntry *method = methods; method < methods + COUNT_OF(methods); method++) {
        const NativeEntry *native = method->function ? method : methods;
        const char *descriptor = gc_format("()%s", method->descriptor);
        builder_method(&builder, ACC_PUBLIC, method->name, descriptor);
        emit(&builder, JVM_ALOAD_0);
        emit_native(&builder, native->name, gc_format("(" OBJECT_TYPE ")%s", native->descriptor), native->function);
        if (!method->function)
            emit_member(&builder, JVM_INVOKEVIRTUAL, "java/lang/StackTraceElement", method->name, descriptor);
        emit_return(&builder, method->descriptor);
    }
    return library_state(vm)->frame_class = builder_define(&builder, "java/lang/InternalError");
}

static bool is_shown(const Method *method) {
    static const char *const reflection[] = {"java/lang/reflect/Method", "java/lang/reflect/Constructor",
                                             "jdk/internal/reflect/", "java/lang/StackWalker"};
    for (size_t i = 0; i < COUNT_OF(reflection); i++) {
        if (strncmp(method->owner->name, reflection[i], strlen(reflection[i])) == 0) return false;
    }
    return !method_is_hidden(method);
}

/* NULL after signalling. */
static Array *take_frames(Vm *vm, const Object *walker) {
    Class *class = library_class(vm, "java/util/Arrays") ? frame_class(vm) : NULL;
    if (!class) return NULL;
    VECTOR(void *) frames = {0};
    for (Walk walk = stack_walk(&vm->stack); walk_next(&walk);) {
        if (!is_shown(walk.method)) continue;
        Object *frame = object_new(vm, class);
        frame->fields[1].pointer = walk.method;
        object_set(vm, frame, "pc", int_value((int32_t)walk.pc));
        object_set(vm, frame, "retainsClass", object_get(walker, "retainClassRef"));
        GC_PUSH(&frames, frame);
    }
    return reference_array(vm, STACK_FRAME, frames.count, frames.items);
}

NATIVE(apply_function) {
    const Class *function = class_load(vm, "java/util/function/Function");
    if (!function) return NOTHING;
    return native_call(vm, class_select(arguments[1].object->class, class_method(function, "apply", NULL)),
                       (Slot[]){arguments[1], vm->result.first}, NULL);
}

NATIVE(feed_consumer) {
    return call_virtual(vm, "forEach", "(Ljava/util/function/Consumer;)V", (Slot[]){vm->result.first, arguments[1]},
                        NULL);
}

/* walk() and forEach() */
NATIVE(walk_frames) {
    if (!arguments[1].object) return throw_null_pointer(vm);
    Array *frames = take_frames(vm, arguments[0].object);
    if (!frames) return NOTHING;
    return call_static(vm, "java/util/Arrays", "stream", "([" OBJECT_TYPE ")Ljava/util/stream/Stream;",
                       (Slot[]){object_slot(frames)}, *native_method(vm)->name == 'w' ? apply_function : feed_consumer);
}

NATIVE(get_caller_class) {
    if (!object_get(arguments[0].object, "retainClassRef").first.as_int)
        return throw_new(vm, UNSUPPORTED, "This stack walker does not have RETAIN_CLASS_REFERENCE access");
    int seen = 0;
    for (Walk walk = stack_walk(&vm->stack); walk_next(&walk);) {
        if (is_shown(walk.method) && ++seen == 2) return object_value(class_mirror(vm, walk.method->owner));
    }
    return throw_new(vm, "java/lang/IllegalCallerException", "no caller");
}

const NativeClass walker_natives[] = {NATIVES("java/lang/StackWalker", {"walk", NULL, walk_frames},
                                              {"forEach", NULL, walk_frames},
                                              {"getCallerClass", NULL, get_caller_class}),
                                      {0}};
