#include "vm/merge/lazy.h"

#include "vm/merge/operands.h"
#include "vm/merge/table.h"
#include "vm/runtime/free/array.h"

static bool is_declaration(const Frame *frame) {
    const Method *method = frame->method;
    if (method->native) return strcmp(method->owner->name, "de/wwu/muli/freevar/Free") == 0;
    Operation operation = operation_of(frame->ip);
    return operation == OP_FREE || operation == OP_FREE_PART || operation == OP_NEW_SPECIAL;
}

void lazy_before_variable(Vm *vm) {
    if (vm->permanent_depth) return;
    const Frame *frame = vm->stack.frame;
    Array *array = table_accessed(vm);
    Slot index = array ? frame->slots[frame->ip->b] : (Slot){0};
    if (is_declaration(frame)) way_fault(vm, (Fault){.deed = "declare a free variable"});
    /* A symbolic index that has been read counts as within bounds, which it may be only on this way. */
    else if (array && array_is_free(array) && !is_symbolic(index))
        way_fault(vm, (Fault){.array = array, .index = index});
    else
        way_fault(vm, (Fault){.is_ordinary = true});
}

/* Twice as far as was needed, so that a loop over the array starts again only a few times. Elements beyond the
 * array's length do no harm. */
void lazy_read_ahead(Vm *vm, const Merge *merge, const Fault *fault) {
    enum { MOST_AHEAD = 4096 };
    Value value;
    free_array_read(vm, fault->array, fault->index, &value);
    Wide first = fault->index.as_int,
         length = merge_range(merge, free_array_contents(fault->array)->source->length).high;
    for (Wide i = first + 1; i < length && i <= first + wide_min(first, MOST_AHEAD); i++)
        free_array_read(vm, fault->array, int_slot((int32_t)i), &value);
}
