#include "vm/merge/table.h"

#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/merge/choose.h"
#include "vm/merge/plan.h"
#include "vm/solver/table.h"

/* A longer array is cut down to the indexes that are possible. */
enum { LONGEST_WHOLE_TABLE = 256 };

Array *table_accessed(const Vm *vm) {
    const Frame *frame = vm->stack.frame;
    if (frame->method->native) return NULL;
    uint8_t opcode = frame_opcode(frame);
    bool is_access = (opcode >= JVM_IALOAD && opcode <= JVM_SALOAD) || (opcode >= JVM_IASTORE && opcode <= JVM_SASTORE);
    return is_access && opcode != JVM_AALOAD && opcode != JVM_AASTORE ? frame->slots[frame->ip->a].array : NULL;
}

static PrimitiveType element_type(const Array *array) {
    return letter_type(array->class->component->letter);
}

static bool has_items(const Term *list, PrimitiveType type, Term *const *items, size_t count) {
    if (list->type != type || list->list.count != count) return false;
    for (size_t i = 0; i < count; i++) {
        if (!terms_are_same(list->list.items[i], items[i])) return false;
    }
    return true;
}

/* The look-ups of one node share their lists. Sharing more would let the order of the nodes show in the terms. */
static Term *shared_list(Vm *vm, PrimitiveType type, Term *const *items, size_t count, const char *name) {
    Merge *merge = merge_of(vm);
    Shared *shared = merge->shared;
    if (vm->in_sandbox) return term_list(type, items, count, name);
    if (shared->epoch != merge->outer_epoch) shared->lists = (PointerMap){0};
    shared->epoch = merge->outer_epoch;
    uint64_t hash = (uintptr_t)name;
    for (size_t i = 0; i < count; i++)
        hash = hash_mix(hash, term_is_constant(items[i]) ? (uint64_t)items[i]->constant : (uintptr_t)items[i]);
    PointerEntry *entry =
        pointer_map_entry(&shared->lists, (const void *)(hash | 1)); /* NOLINT(performance-no-int-to-ptr) */
    if (!entry->pointer || !has_items(entry->pointer, type, items, count))
        entry->pointer = term_list(type, items, count, name);
    return entry->pointer;
}

static Term *list_of(Vm *vm, const Array *array, int32_t first, int32_t count, const char *name) {
    PrimitiveType type = element_type(array);
    Term **items = gc_allocate((size_t)count * sizeof(Term *));
    for (int32_t i = 0; i < count; i++) items[i] = value_term(array_get(array, first + i), type_promoted(type));
    vm->fuel -= count / 8;
    return shared_list(vm, type, items, (size_t)count, name);
}

static Term *read_element(Vm *vm, const Array *array, Term *index, Range possible) {
    Merge *merge = merge_of(vm);
    const Frame *frame = vm->stack.frame;
    int32_t first = (int32_t)possible.low, count = (int32_t)(possible.high - possible.low + 1);
    if (array->length > LONGEST_WHOLE_TABLE && count < array->length / 2) {
        Term *offset = first ? term_binary(TERM_SUBTRACT, TYPE_INT, index, term_constant(TYPE_INT, first)) : index;
        return term_element(list_of(vm, array, first, count, NULL), offset);
    }
    Term *list = pointer_map_get(&merge->tables, array);
    if (!list) list = list_of(vm, array, 0, array->length, plan_array_name(vm, frame->method, frame->ip));
    if (!merge_owns(merge, (const Object *)array)) pointer_map_entry(&merge->tables, array)->pointer = list;
    return term_element(list, index);
}

/* For `counts[i] += n`: what is stored where the index is `key`, without the look-up. */
static Term *stored_at(Term *value, const Term *index, int32_t key) {
    bool is_sum = value->operation == TERM_ADD || value->operation == TERM_SUBTRACT;
    const Term *read = is_sum ? value->left : NULL;
    if (!read || read->operation != TERM_ELEMENT || read->left != index || (uint32_t)key >= read->right->list.count)
        return value;
    Term *old = read->right->list.items[key];
    if (!term_is_constant(old) || !term_is_constant(value->right))
        return term_binary(value->operation, value->type, old, value->right);
    return term_constant(value->type,
                         term_apply(value->operation, value->type, value->type, old->constant, value->right->constant));
}

static void write_element(Vm *vm, Array *array, Term *index, Range possible, Value value) {
    PrimitiveType type = type_promoted(element_type(array));
    Term *stored = value_term(value, type);
    for (int32_t key = (int32_t)possible.low; key <= possible.high && !merge_of(vm)->way->fault; key++, vm->fuel--) {
        Term *is_here = term_relation(RELATION_EQUAL, index, term_constant(TYPE_INT, key));
        Value here = value_of_term(stored_at(stored, index, key), type);
        array_set(vm, array, key,
                  choose_value(type, (Selector){is_here, term_not(is_here)}, here, array_get(array, key)));
    }
}

void table_access(Vm *vm, Array *array, Term *index) {
    Frame *frame = vm->stack.frame;
    Slot *other = frame->slots + frame->ip->c;
    char letter = array->class->component->letter;
    Range possible = range_meet(merge_range(merge_of(vm), index), (Range){0, array->length - 1});
    if (frame_opcode(frame) > JVM_SALOAD)
        write_element(vm, array, index, possible, value_at(other, letter));
    else if (possible.low == possible.high)
        slots_store(other, array_get(array, (int32_t)possible.low), descriptor_slots(letter));
    else
        slots_store(other, value_of_term(read_element(vm, array, index, possible), element_type(array)),
                    descriptor_slots(letter));
    frame->ip++;
}
