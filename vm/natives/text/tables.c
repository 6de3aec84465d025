#include "vm/natives/text/tables.h"

#include "vm/natives/text/text_natives.h"

enum { MOST_SPELLED_RANGES = 4, DEEPEST_KEY = 200 };

typedef struct Tabulation {
    TableRequest request;
    Slot arguments[MOST_ARGUMENT_SLOTS];
    int32_t *values, count;
    const char *key;
    size_t key_length;
} Tabulation;

Term *table_apply(const Piecewise *table, Term *operand) {
    if (operand->operation == TERM_CONSTANT) {
        Bits result = piecewise_apply(table, operand->constant);
        return table->type == TYPE_BOOLEAN ? term_boolean(result) : term_constant(TYPE_INT, result);
    }
    if (table->type != TYPE_BOOLEAN || table->count > MOST_SPELLED_RANGES) return term_piecewise(table, operand);
    Term *is_listed = term_boolean(false);
    for (uint32_t i = 0; i < table->count; i++)
        is_listed = term_or(is_listed, character_between(operand, table->pieces[i].low, table->pieces[i].high));
    return table->otherwise.value ? term_not(is_listed) : is_listed;
}

static bool key_add_object(Buffer *key, const Object *object, int depth);

static bool key_add_value(Buffer *key, Slot slot, char letter, int depth) {
    if (descriptor_is_reference(letter)) return key_add_object(key, slot.object, depth + 1);
    buffer_append(key, &slot, sizeof slot);
    return !is_symbolic(slot) && descriptor_slots(letter) == 1;
}

/* A regular expression makes its character classes anew at each compilation, so they are known by their contents. */
static bool key_add_object(Buffer *key, const Object *object, int depth) {
    const Class *class = object ? object->class : NULL;
    bool is_unique = !object || class->access & ACC_ENUM;
    buffer_append(key, is_unique ? (const void *)&object : (const void *)&class, sizeof(void *));
    if (is_unique) return true;
    if (class->component) {
        const Array *array = (const Array *)object;
        if (class->component->letter != 'Z' || array->symbols) return false;
        buffer_append(key, &array->length, sizeof array->length);
        buffer_append(key, array->data, (size_t)array->length);
        return true;
    }
    if (depth > DEEPEST_KEY || class->depth > 1) return false;
    for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
        if (!(field->access & ACC_STATIC) &&
            !key_add_value(key, object->fields[field->slot], *field->descriptor, depth))
            return false;
    }
    return true;
}

static bool key_of(Buffer *key, const TableRequest *request) {
    const Method *method = request->method;
    buffer_append(key, (const void *)&request->method, sizeof(void *));
    buffer_append(key, (uint8_t[]){request->is_for_chars, request->element}, 2);
    unsigned slot = !(method->access & ACC_STATIC);
    if (slot && !key_add_object(key, request->arguments[0].object, 0)) return false;
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type), slot++) {
        if (slot != request->position && !key_add_value(key, request->arguments[slot], *type, 0)) return false;
    }
    return true;
}

static int32_t result_of(const TableRequest *request, Slot result) {
    if (*descriptor_result(request->method->descriptor) != '[') return result.as_int;
    if (!request->element) return result.array->length;
    return request->element <= result.array->length ? array_get(result.array, request->element - 1).first.as_int : 0;
}

static void keep_table(Vm *vm, const Tabulation *work) {
    bool is_boolean = *descriptor_result(work->request.method->descriptor) == 'Z';
    Piecewise *table = (Piecewise *)table_of_values(work->values, work->count, is_boolean ? TYPE_BOOLEAN : TYPE_INT,
                                                    work->request.name);
    table->arguments = work->request.shown_arguments;
    map_put_bytes(&library_state(vm)->tables, work->key, work->key_length, vm_retain(vm, table));
}

NATIVE(note_value);

static Value call_next(Vm *vm, Slot *arguments) {
    Tabulation *work = arguments[0].pointer;
    const Piecewise *filter = work->request.only_where_negative;
    Slot *next = native_scratch(vm);
    while (filter && next->as_int < work->count && piecewise_apply(filter, next->as_int) >= 0)
        work->values[next->as_int++] = 0;
    work->arguments[work->request.position] = *next;
    if (next->as_int < work->count) return native_call(vm, work->request.method, work->arguments, note_value);
    keep_table(vm, work);
    return native_retry_caller(vm, arguments);
}

NATIVE(note_value) {
    const Tabulation *work = arguments[0].pointer;
    work->values[native_scratch(vm)->as_int++] = result_of(&work->request, vm->result.first);
    return call_next(vm, arguments);
}

NATIVE(tabulate) {
    *native_scratch(vm) = int_slot(0);
    return call_next(vm, arguments);
}

static void begin_tabulation(Vm *vm, const TableRequest *request, const Buffer *key) {
    Method **method = &library_state(vm)->tabulator;
    if (!*method) *method = native_define(vm, "<table>", "(Ljava/lang/Object;)V", tabulate);
    Tabulation *work = gc_allocate(sizeof *work);
    work->request = *request;
    work->count = request->is_for_chars ? CHAR_COUNT : CODE_POINT_COUNT + 1;
    work->values = GC_malloc_atomic((size_t)work->count * sizeof *work->values);
    if (!work->values) memory_exhausted();
    work->key = gc_string(key->data, work->key_length = key->length);
    memcpy(work->arguments, request->arguments, request->method->argument_slots * sizeof(Slot));
    stack_push(&vm->stack, *method, &(Slot){.pointer = work});
    vm_signal(vm, SIGNAL_RESUME);
}

const Piecewise *table_for(Vm *vm, TableRequest request) {
    Buffer key = {0};
    bool has_key = key_of(&key, &request);
    const Piecewise *table = has_key ? map_get_bytes(&library_state(vm)->tables, key.data, key.length) : NULL;
    if (has_key && !table) begin_tabulation(vm, &request, &key);
    buffer_free(&key);
    return table;
}

static const char *shown_name(const Method *method) {
    bool is_lambda = method->access & ACC_SYNTHETIC;
    return gc_format("%s.%s", class_simple_name(method->owner), is_lambda ? "is" : method->name);
}

const Piecewise *table_of_character(Vm *vm, const char *name, const char *descriptor, TableRequest request) {
    Class *class = library_class(vm, "java/lang/Character");
    if (!class) return NULL;
    request.method = class_declared_method(class, name, descriptor);
    request.arguments = &(Slot){0};
    request.name = shown_name(request.method);
    return table_for(vm, request);
}

/* A character with few values, on a path without symbolic text, keeps its path for each: a search that has always been
 * complete keeps its tree. */
static Answer character_needs_table(Vm *vm, Term *character) {
    bool has_few = !vm->in_search;
    if (vm->in_search && !vm->has_symbolic_text && !have_few_values(vm, &character, 1, &has_few)) return ANSWER_PENDING;
    if (!has_few) text_note_symbolic(vm);
    return has_few ? ANSWER_NO : ANSWER_YES;
}

Value native_by_table(Vm *vm, Slot *arguments, unsigned position, const char *shown_arguments) {
    if (decision_is_waiting(vm)) return answer_value(decision_answer(vm));
    Term *character = slot_term(arguments[position]);
    Answer needs_table = character_needs_table(vm, character);
    if (needs_table != ANSWER_YES) return needs_table == ANSWER_NO ? native_fall_back(vm, arguments) : NOTHING;
    TableRequest request = {
        native_method(vm), arguments, position, character->type == TYPE_CHAR, 0, shown_name(native_method(vm)),
        shown_arguments};
    if (!request.is_for_chars && !is_implied(vm, character_between(character, 0, UINT16_MAX), &request.is_for_chars))
        return NOTHING;
    const Piecewise *table = table_for(vm, request);
    if (!table) return vm->signal ? NOTHING : native_fall_back(vm, arguments);
    Term *result = table_apply(table, character);
    return table->type == TYPE_BOOLEAN ? answer_value(decide_holds(vm, result)) : term_value(result);
}
