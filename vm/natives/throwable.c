/* Stack traces. */
#include "vm/classfile/classpath.h"
#include "vm/natives/natives.h"

enum { NATIVE_LINE = -2, UNKNOWN_LINE = -1 };

/* The bits of StackTraceElement.format that leave the loader's name and the module's version out. */
enum { PLAIN_FORMAT = 3 };

NATIVE(fill_in_stack_trace) {
    throwable_fill_backtrace(vm, arguments[0].object);
    return (Value){.first = arguments[0]};
}

static Object *module_name(Vm *vm, const Class *class) {
    Holder holder = {0};
    bool is_named =
        class->origin == ORIGIN_JDK && classpath_next_holder(vm->jdk_path, gc_format("%s.class", class->name), &holder);
    return is_named ? string_literal(vm, holder.name) : NULL;
}

void describe_frame(Vm *vm, Object *element, const BacktraceEntry *entry) {
    const Method *method = entry->method;
    const Class *class = method->owner;
    int32_t line = method->code ? (int32_t)code_line(method->code, (uint32_t)entry->pc) : NATIVE_LINE;
    object_set(vm, element, "declaringClass", object_value(string_new(vm, class_java_name(class))));
    object_set(vm, element, "methodName", object_value(string_new(vm, method->name)));
    object_set(vm, element, "fileName", object_value(string_new(vm, class->file->source_file)));
    object_set(vm, element, "lineNumber", int_value(line ? line : UNKNOWN_LINE));
    object_set(vm, element, "moduleName", object_value(module_name(vm, class)));
    object_set(vm, element, "format", int_value(PLAIN_FORMAT));
}

/* JDK 17 passes the throwable, and later releases its backtrace. */
NATIVE(init_elements) {
    const Array *elements = arguments[0].array, *backtrace = arguments[1].array;
    if (!backtrace->class->component)
        backtrace = field_get(arguments[1].object, class_field(vm->known.throwable, "backtrace", NULL)).first.array;
    for (int32_t i = 0; i < elements->length; i++)
        describe_frame(vm, array_get(elements, i).first.object, &ARRAY_DATA(const BacktraceEntry, backtrace)[i]);
    return NOTHING;
}

const NativeClass throwable_natives[] = {
    NATIVES("java/lang/Throwable", {"fillInStackTrace", "(I)Ljava/lang/Throwable;", fill_in_stack_trace}),
    NATIVES("java/lang/StackTraceElement", {"initStackTraceElements", NULL, init_elements},
            {"computeFormat", NULL, native_nothing}),
    NATIVES("java/lang/NullPointerException", {"getExtendedNPEMessage", NULL, native_nothing}),
    {0}};
