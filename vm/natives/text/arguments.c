/* What happens to a native's arguments before it sees them. */
#include "vm/natives/text/text_natives.h"
#include "vm/runtime/operations.h"

static const char FILE_TYPE[] = "Ljava/io/File;";

typedef struct Wrapped {
    NativeEntry entry;
    Native function;
} Wrapped;

static bool is_type(const char *type, const char *wanted) {
    return strncmp(type, wanted, strlen(wanted)) == 0;
}

static Slot *first_parameter(const Method *method, Slot *arguments) {
    return arguments + !(method->access & ACC_STATIC);
}

NATIVE(with_concrete_strings) {
    const Method *method = native_method(vm);
    const Slot *slot = first_parameter(method, arguments);
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        Object *string = is_type(type, JAVA_STRING)                 ? slot->object
                         : is_type(type, FILE_TYPE) && slot->object ? object_get(slot->object, "path").first.object
                                                                    : NULL;
        if (!make_text_concrete(vm, string)) return NOTHING;
        slot += descriptor_slots(*type);
    }
    return ((const Wrapped *)method->native)->function(vm, arguments);
}

const NativeEntry *taking_concrete_strings(const Method *method, const NativeEntry *entry) {
    if (!entry || entry->flags & (NATIVE_SYMBOLIC | NATIVE_IF_SYMBOLIC)) return entry;
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        if (!is_type(type, JAVA_STRING) && !is_type(type, FILE_TYPE)) continue;
        Wrapped *wrapped = gc_allocate(sizeof *wrapped);
        *wrapped = (Wrapped){*entry, entry->function};
        wrapped->entry.function = with_concrete_strings;
        return &wrapped->entry;
    }
    return entry;
}

static bool terms_take_only_values(Vm *vm, Term **terms, size_t count) {
    if (!take_only_values(vm, terms, count)) return false;
    for (size_t i = 0; i < count; i++) {
        if (terms[i]->operation != TERM_CONSTANT) text_note_symbolic(vm);
    }
    return true;
}

static bool elements_take_only_values(Vm *vm, Array *array) {
    if (!array || !array->symbols || vm->has_symbolic_text) return true;
    TextTerms terms = {0};
    for (int32_t i = 0; i < array->length; i++) {
        if (array->symbols[i]) GC_PUSH(&terms, array->symbols[i]);
    }
    if (!terms_take_only_values(vm, terms.items, terms.count)) return false;
    for (int32_t i = array->length; terms.count && i-- > 0;) {
        const Term *term = array->symbols[i] ? VECTOR_POP(&terms) : NULL;
        if (term && term->operation == TERM_CONSTANT) array_set(vm, array, i, bits_value(term->constant, term->type));
    }
    return true;
}

bool arguments_take_only_values(Vm *vm, Slot *arguments) {
    const Method *method = native_method(vm);
    Slot *slot = first_parameter(method, arguments);
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        Term *term = is_symbolic(*slot) ? slot_term(*slot) : NULL;
        if (*type == '[' ? !elements_take_only_values(vm, slot->array) : term && !terms_take_only_values(vm, &term, 1))
            return false;
        if (term && term->operation == TERM_CONSTANT)
            slots_store(slot, bits_value(term->constant, letter_type(*type)), descriptor_slots(*type));
        slot += descriptor_slots(*type);
    }
    return true;
}

Value native_with_only_values(Vm *vm, Slot *arguments) {
    return arguments_take_only_values(vm, arguments) ? native_fall_back(vm, arguments) : NOTHING;
}
