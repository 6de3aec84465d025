/* Standard output and error. What is symbolic is shown with the present label, and constrains nothing. */
#include <unistd.h>

#include "vm/natives/text/text_natives.h"

enum { LONGEST_CHAIN = 16 };

/* Whether all that is written to this stream or writer goes to standard output or error, and past no code of the
 * program, which could see the label. */
static bool is_standard(const Object *sink) {
    static const char *const links[][2] = {
        {"java/io/PrintStream", "out"},       {"java/io/BufferedOutputStream", "out"},
        {"java/io/PrintWriter", "out"},       {"java/io/BufferedWriter", "out"},
        {"java/io/OutputStreamWriter", "se"}, {"sun/nio/cs/StreamEncoder", "out"}};
    for (int length = 0; sink && length < LONGEST_CHAIN; length++) {
        const Class *class = sink->class;
        if (class->origin == ORIGIN_JDK && class_field(class, "fd", "Ljava/io/FileDescriptor;")) {
            int descriptor = descriptor_of(object_get(sink, "fd").first.object);
            return descriptor == STDOUT_FILENO || descriptor == STDERR_FILENO;
        }
        const Object *next = NULL;
        for (size_t i = 0; i < COUNT_OF(links); i++) {
            if (strcmp(class->name, links[i][0]) == 0) next = object_get(sink, links[i][1]).first.object;
        }
        sink = next;
    }
    return false;
}

static bool label_string(Vm *vm, Slot *slot) {
    Object *labelled = text_peek_at_label(vm, slot->object);
    if (labelled) slot->object = labelled;
    return labelled && text_look_into(vm, labelled);
}

/* What the solver cannot label is written as a question mark. */
static Value labelled_value(const Term *term) {
    return int_value(term->operation == TERM_CONSTANT ? (int32_t)term->constant : '?');
}

static bool label_elements(Vm *vm, Slot *slot) {
    const Array *array = slot->array;
    TextTerms terms = {0};
    for (int32_t i = 0; i < array->length; i++) GC_PUSH(&terms, value_term(array_get(array, i), TYPE_INT));
    Array *copy = peek_at_label(vm, terms.items, terms.count) ? array_new(vm, array->class, array->length) : NULL;
    if (!copy) return false;
    for (size_t i = 0; i < terms.count; i++) array_set(vm, copy, (int32_t)i, labelled_value(terms.items[i]));
    slot->array = copy;
    return true;
}

static bool label_unit(Vm *vm, Slot *slot) {
    Term *term = slot_term(*slot);
    if (!peek_at_label(vm, &term, 1)) return false;
    *slot = labelled_value(term).first;
    return true;
}

/* Labels the first argument: an int, an array or a string. False after signalling. */
static bool label_output(Vm *vm, Slot *arguments) {
    const Method *method = native_method(vm);
    Slot *slot = &arguments[1];
    if (method->argument_slots < 2 || !slot->object) return true;
    if (is_symbolic(*slot)) return !is_standard(arguments[0].object) || label_unit(vm, slot);
    if (method->descriptor[1] == '[')
        return !slot->array->symbols || !is_standard(arguments[0].object) || label_elements(vm, slot);
    if (method->descriptor[1] != 'L' || !is_symbolic_string(vm, slot->object) || !is_standard(arguments[0].object))
        return true;
    /* An offset and a count belong to the real string, whose length the program has asked for. */
    return (method->argument_slots == 4 && !text_look_into(vm, slot->object)) ? false : label_string(vm, slot);
}

NATIVE(write_labelled) {
    return label_output(vm, arguments) ? native_fall_back(vm, arguments) : NOTHING;
}

/* The format may be a concatenation itself. */
NATIVE(format_labelled) {
    Slot *format = &arguments[native_method(vm)->argument_slots - 2];
    bool is_labelled =
        !is_symbolic_string(vm, format->object) || !is_standard(arguments[0].object) || label_string(vm, format);
    return is_labelled ? native_fall_back(vm, arguments) : NOTHING;
}

/* write(String), writeln(String) and newLine() of the standard streams need no encoder. */
NATIVE(print_text) {
    const Method *method = native_method(vm);
    const Object *self = arguments[0].object;
    if (vm->merging && !vm->permanent_depth) return vm_signal(vm, SIGNAL_WORLD);
    if (!label_output(vm, arguments)) return NOTHING;
    int stream = self == library_state(vm)->out ? 1 : self == library_state(vm)->err ? 2 : 0;
    if (!stream || !object_get(self, "textOut").first.object) return native_fall_back(vm, arguments);
    Buffer text = {0};
    if (method->argument_slots > 1) string_append_utf8(vm, arguments[1].object, &text);
    if (strcmp(method->name, "write") != 0) buffer_add_char(&text, '\n');
    vm_output(vm, stream, buffer_text(&text), text.length);
    buffer_free(&text);
    return NOTHING;
}

#define WRITING(descriptor) ALWAYS("write", descriptor, write_labelled)

const NativeClass printing_natives[] = {
    NATIVES("java/io/PrintStream", ALWAYS("write", "(" JAVA_STRING ")V", print_text),
            ALWAYS("writeln", "(" JAVA_STRING ")V", print_text), ALWAYS("newLine", NULL, print_text), WRITING(NULL),
            ALWAYS("writeln", NULL, write_labelled), ALWAYS("format", NULL, format_labelled)),
    NATIVES("java/io/PrintWriter", WRITING(NULL), ALWAYS("format", NULL, format_labelled)),
    NATIVES("java/io/Writer", WRITING("(" JAVA_STRING ")V")),
    NATIVES("java/io/BufferedWriter", WRITING(NULL)),
    NATIVES("java/io/OutputStreamWriter", WRITING(NULL)),
    NATIVES("java/io/FileOutputStream", WRITING("(I)V"), WRITING("([B)V"), WRITING("([BII)V")),
    {0}};
