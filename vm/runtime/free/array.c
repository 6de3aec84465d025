#include "vm/runtime/free/array.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/decide.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/recipe.h"
#include "vm/solver/logic.h"

static void set_contents(Vm *vm, Array *array, Contents contents) {
    Contents *copy = heap_allocate(&vm->heap, sizeof *copy);
    *copy = contents;
    if (object_is_old(vm, array)) vm_trail_member(vm, array, (void *)&array->symbols, sizeof array->symbols);
    array->symbols = (Term **)copy;
}

static Array *array_with(Vm *vm, Class *class, Contents contents) {
    Array *array = heap_allocate(&vm->heap, sizeof *array);
    *array = (Array){.class = class, .header = vm->epoch | HEADER_FLAG};
    set_contents(vm, array, contents);
    return array;
}

Array *free_array_new(Vm *vm, Class *class, Source source) {
    Source *own = gc_allocate(sizeof *own);
    *own = source;
    own->epoch = vm->epoch;
    return array_with(vm, class, (Contents){own});
}

Array *free_array_clone(Vm *vm, const Array *array) {
    const Contents *contents = free_array_contents(array);
    return contents->ordinary ? (Array *)object_clone(vm, (Object *)contents->ordinary)
                              : array_with(vm, array->class, *contents);
}

Value free_array_length(const Array *array) {
    const Contents *contents = free_array_contents(array);
    return contents->ordinary ? int_value(contents->ordinary->length) : term_value(contents->source->length);
}

void free_array_settle(Vm *vm, Array *array, Array *ordinary) {
    set_contents(vm, array, (Contents){free_array_contents(array)->source, NULL, ordinary});
}

static Term *index_term(Slot index) {
    return value_term((Value){.first = index}, TYPE_INT);
}

static bool is_known_within(const Contents *contents, Slot index) {
    if (!is_symbolic(index)) return (uint64_t)(int64_t)index.as_int < contents->source->known;
    return cells_find(contents->written, slot_term(index)) ||
           cells_find(contents->source->read.pointer, slot_term(index));
}

bool free_array_check(Vm *vm, const Array *array, Slot index) {
    const Contents *contents = free_array_contents(array);
    Source *source = contents->source;
    /* The choice between cells comes after this one. */
    if (vm->decision.kind == BRANCH_CASES || is_known_within(contents, index)) return true;
    Term *term = index_term(index);
    Term *is_below = term_relation(RELATION_LESS, term, source->length);
    Answer is_within =
        is_symbolic(index)
            ? decide_holds(vm,
                           term_and(term_relation(RELATION_GREATER_EQUAL, term, term_constant(TYPE_INT, 0)), is_below))
        : index.as_int < 0 ? ANSWER_NO
                           : decide_holds(vm, is_below);
    if (is_within == ANSWER_YES && !is_symbolic(index) && !vm->merging)
        vm_write(vm, &source->known, (uint64_t)index.as_int + 1);
    if (is_within == ANSWER_NO)
        throw_with_message(vm, "java/lang/ArrayIndexOutOfBoundsException",
                           string_with_numbers(vm, "Index %d out of bounds for length %d",
                                               (Slot[]){index, term_slot(source->length)}));
    return is_within == ANSWER_YES;
}

static Value new_element(Vm *vm, const Source *source, const Term *index) {
    Buffer step = {0};
    buffer_add(&step, source->is_list ? ".get(" : "[");
    term_format(&step, index);
    buffer_add(&step, source->is_list ? ")" : "]");
    Value value = free_value_new(vm, source->element, lineage_step(&source->lineage, buffer_text(&step)));
    buffer_free(&step);
    free_note_made(vm, source->epoch);
    return value;
}

static void note_read(Vm *vm, Source *source, Term *index, Value value) {
    vm_write(vm, &source->read.bits, (uintptr_t)cells_with(source->read.pointer, index, value));
}

/* The value of the first of the rivals whose index is equal, or else `otherwise`. */
static Value first_equal(CellList rivals, Term *index, PrimitiveType type, Value otherwise) {
    if (!rivals.count) return otherwise;
    Term *term = value_term(otherwise, type);
    while (rivals.count) {
        const Cell *cell = VECTOR_POP(&rivals);
        term = term_conditional(type, term_relation(RELATION_EQUAL, index, cell->index), value_term(cell->value, type),
                                term);
    }
    return term->operation == TERM_CONSTANT ? bits_value(term->constant, type) : term_value(term);
}

static Value read_primitive(Vm *vm, const Contents *contents, Term *index, PrimitiveType type) {
    Source *source = contents->source;
    const Cell *written = cells_find(contents->written, index);
    if (!written && !cells_find(source->read.pointer, index)) {
        CellList earlier = {0};
        cells_rivals(source->read.pointer, index, NULL, &earlier);
        note_read(vm, source, index, first_equal(earlier, index, type, new_element(vm, source, index)));
    }
    CellList rivals = {0};
    cells_rivals(contents->written, index, written, &rivals);
    return first_equal(rivals, index, type, (written ? written : cells_find(source->read.pointer, index))->value);
}

/* The first of the rivals whose index is equal, their count if none is, or -1 after signalling. */
static int64_t choose_rival(Vm *vm, CellList rivals, Term *index) {
    int64_t chosen = rivals.count ? cases_decided(vm) : 0;
    if (chosen >= 0) return chosen;
    Cases cases = {0};
    Term *none = term_boolean(true);
    VECTOR_EACH (cell, &rivals) {
        GC_PUSH(&cases, term_and(none, term_relation(RELATION_EQUAL, index, (*cell)->index)));
        none = term_and(none, term_relation(RELATION_NOT_EQUAL, index, (*cell)->index));
    }
    GC_PUSH(&cases, none);
    return cases_offer(vm, cases);
}

/* No term can stand for one of two references, so whether an index is one of the earlier ones is a choice. */
static bool read_reference(Vm *vm, Array *array, Slot index, Value *value) {
    const Contents *contents = free_array_contents(array);
    Source *source = contents->source;
    Term *term = index_term(index);
    CellList rivals = {0};
    const Cell *found = cells_find(contents->written, term);
    cells_rivals(contents->written, term, found, &rivals);
    if (!found) found = cells_find(source->read.pointer, term);
    if (!found) cells_rivals(source->read.pointer, term, NULL, &rivals);
    if (vm->merging && (rivals.count || !found)) vm->merging->before_variable(vm);
    int64_t chosen = choose_rival(vm, rivals, term);
    if (chosen < 0) return false;
    if ((size_t)chosen < rivals.count) found = rivals.items[chosen];
    *value = found ? found->value : new_element(vm, source, term);
    if (!found) note_read(vm, source, term, *value);
    if (rivals.count) free_array_write(vm, array, index, *value);
    return true;
}

bool free_array_read(Vm *vm, Array *array, Slot index, Value *value) {
    char letter = array->class->component->letter;
    if (descriptor_is_reference(letter)) return read_reference(vm, array, index, value);
    *value = read_primitive(vm, free_array_contents(array), index_term(index), letter_type(letter));
    return true;
}

static Value narrowed(Value value, char letter) {
    if (!strchr("ZBCS", letter)) return value;
    PrimitiveType type = letter_type(letter);
    if (is_symbolic(value.first)) return term_value(term_unary(TERM_CONVERT, type, slot_term(value.first)));
    return bits_value(term_apply(TERM_CONVERT, type, TYPE_INT, value.first.as_int, 0), type);
}

void free_array_write(Vm *vm, Array *array, Slot index, Value value) {
    const Contents *contents = free_array_contents(array);
    const Cells *written =
        cells_with(contents->written, index_term(index), narrowed(value, array->class->component->letter));
    set_contents(vm, array, (Contents){contents->source, written});
}

CellList free_array_cells(const Array *array) {
    const Contents *contents = free_array_contents(array);
    CellList cells = cells_list(contents->source->read.pointer), written = cells_list(contents->written);
    VECTOR_EACH (cell, &written) GC_PUSH(&cells, *cell);
    for (int32_t i = 0; contents->ordinary && i < contents->ordinary->length; i++) {
        Cell *cell = gc_allocate(sizeof *cell);
        *cell = (Cell){term_constant(TYPE_INT, i), array_get(contents->ordinary, i)};
        GC_PUSH(&cells, cell);
    }
    return cells;
}

void free_array_terms(const Array *array, ArrayTerms *terms) {
    GC_PUSH(terms, free_array_contents(array)->source->length);
    CellList cells = free_array_cells(array);
    VECTOR_EACH (cell, &cells) {
        if ((*cell)->index->operation != TERM_CONSTANT) GC_PUSH(terms, (*cell)->index);
        if (is_symbolic((*cell)->value.first)) GC_PUSH(terms, slot_term((*cell)->value.first));
    }
}

Array *free_array_with(Vm *vm, const Array *array, Term *const **next, int32_t most) {
    Bits length = (*(*next)++)->constant;
    Array *copy = array_new(vm, array->class, length < most ? (int32_t)length : most);
    CellList cells = free_array_cells(array);
    VECTOR_EACH (cell, &cells) {
        Bits index = ((*cell)->index->operation == TERM_CONSTANT ? (*cell)->index : *(*next)++)->constant;
        Value value = (*cell)->value;
        if (is_symbolic(value.first))
            value = bits_value((*(*next)++)->constant, letter_type(array->class->component->letter));
        if (copy && index >= 0 && index < copy->length) array_set(vm, copy, (int32_t)index, value);
    }
    return copy;
}
