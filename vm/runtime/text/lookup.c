#include "vm/runtime/text/lookup.h"

#include "vm/classfile/opcodes.h"
#include "vm/runtime/decide.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/recipe.h"

enum { SHORTEST_TABLE = 16, LONGEST_TABLE = 1 << 16 };

static Piece piece_from(const int32_t *values, int32_t low, int32_t count, bool is_shift) {
    Piece piece = {low, low, is_shift ? values[low] - low : values[low], is_shift};
    while (piece.high + 1 < count && values[piece.high + 1] == piece_apply(piece, piece.high + 1)) piece.high++;
    return piece;
}

const Piecewise *table_of_values(const int32_t *values, int32_t count, PrimitiveType type, const char *name) {
    Piecewise *table = gc_allocate(sizeof *table);
    bool keeps_others = values[count - 1] == count - 1;
    Piece otherwise = {.value = keeps_others ? 0 : values[count - 1], .is_shift = keeps_others};
    VECTOR(Piece) pieces = {0};
    for (int32_t next = 0; next < count; next++) {
        if (values[next] == piece_apply(otherwise, next)) continue;
        Piece constant = piece_from(values, next, count, false), shift = piece_from(values, next, count, true);
        GC_PUSH(&pieces, type != TYPE_BOOLEAN && shift.high > constant.high ? shift : constant);
        next = VECTOR_LAST(&pieces).high;
    }
    *table = (Piecewise){
        .name = name, .type = type, .pieces = pieces.items, .count = (uint32_t)pieces.count, .otherwise = otherwise};
    return table;
}

static bool is_table(const Array *array) {
    return array && !array->symbols && array->length >= SHORTEST_TABLE && array->length <= LONGEST_TABLE &&
           strchr("ZBCSI", array->class->component->letter);
}

static Term *element_term(const Array *array, Term *index) {
    int32_t *values = memory_allocate((size_t)array->length * sizeof *values);
    for (int32_t i = 0; i < array->length; i++) values[i] = array_get(array, i).first.as_int;
    PrimitiveType type = array->class->component->letter == 'Z' ? TYPE_BOOLEAN : TYPE_INT;
    const Piecewise *table = table_of_values(values, array->length, type, "table");
    free(values);
    return term_piecewise(table, index);
}

bool load_by_table(Vm *vm) {
    Frame *frame = vm->stack.frame;
    const Array *array = frame->slots[frame->ip->a].array;
    Slot index = frame->slots[frame->ip->b];
    if (!vm->has_symbolic_text || frame->method->owner->origin != ORIGIN_JDK || frame_opcode(frame) > JVM_SALOAD ||
        !is_symbolic(index) || !is_table(array))
        return false;
    Answer is_inside = decide_holds(vm, term_between(slot_term(index), 0, array->length - 1));
    if (is_inside == ANSWER_NO)
        throw_with_message(
            vm, "java/lang/ArrayIndexOutOfBoundsException",
            string_with_numbers(vm, "Index %d out of bounds for length %d", (Slot[]){index, int_slot(array->length)}));
    if (is_inside == ANSWER_YES) frame->slots[frame->ip++->c] = term_slot(element_term(array, slot_term(index)));
    return true;
}
