#include "vm/runtime/free/part.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/operations.h"

enum { LONGEST_NAME = 60 };

FreeValues *free_values(Vm *vm) {
    if (vm->free) return vm->free;
    vm->free = gc_allocate(sizeof *vm->free);
    Class *class = vm->free->part_class = class_derive(vm->known.object, "<free>");
    class->instance_size = sizeof(Part);
    return vm->free;
}

void chain_add(Vm *vm, Slot *chain, void *item) {
    Chain *link = gc_allocate(sizeof *link);
    *link = (Chain){item, chain->pointer};
    vm_write(vm, &chain->bits, (uintptr_t)link);
}

void free_note_made(Vm *vm, uint64_t epoch) {
    vm_write(vm, &vm->free->made, vm->free->made + 1);
    if (vm->ownership && !epoch_is_own(vm, epoch)) vm_write(vm, &vm->free->intruder, vm->ownership->first);
}

Lineage lineage_root(const char *name, Role role) {
    return (Lineage){.name = name, .root = name, .role = (uint8_t)role};
}

Lineage lineage_step(const Lineage *parent, const char *step) {
    Lineage lineage = *parent;
    bool is_short = !strstr(parent->name, "…") && strlen(parent->name) + strlen(step) <= LONGEST_NAME;
    lineage.name = is_short || !parent->depth
                       ? gc_format("%s%s", parent->name, step)
                       : gc_format("%s…%u…%s", parent->root, parent->depth, step + (*step == '.'));
    lineage.depth++;
    if (lineage.role == ROLE_RECEIVER) lineage.role = ROLE_INPUT;
    return lineage;
}

Part *part_new(Vm *vm, const Type *type, Lineage lineage) {
    Part *part = (Part *)object_new(vm, free_values(vm)->part_class);
    part->type = type;
    part->lineage = lineage;
    return part;
}

Value free_value_new(Vm *vm, const Type *type, Lineage lineage) {
    char letter = type->class->letter;
    if (descriptor_is_reference(letter)) return object_value(part_new(vm, type, lineage));
    Term *variable = variable_declare(vm, letter_type(letter), lineage.name);
    if (letter == 'C') variable->notation = NOTATION_PRINTABLE;
    return term_value(variable);
}

bool free_field(Vm *vm, Object *object, const Type *type, const Lineage *lineage, const Field *field) {
    const Type *own = type_of_field(vm, type, field);
    if (own)
        field_set(vm, object, field, free_value_new(vm, own, lineage_step(lineage, gc_format(".%s", field->name))));
    return own;
}

Term *free_length_new(Vm *vm, const char *name) {
    Term *length = variable_declare(vm, TYPE_INT, name);
    vm->condition = condition_extend(vm->condition, RELATION_GREATER_EQUAL, length, term_constant(TYPE_INT, 0));
    chain_add(vm, &free_values(vm)->lengths, length);
    return length;
}

bool field_may_hold_part(const Field *field) {
    if (!descriptor_is_reference(field->descriptor[0])) return false;
    if (field->owner->origin == ORIGIN_PROGRAM) return true;
    if (field->access & ACC_PUBLIC) return !(field->access & (ACC_FINAL | ACC_STATIC));
    return strcmp(field->name, "table") == 0 && strcmp(field->owner->name, "java/util/HashMap") == 0;
}

/* A variable that is not among the path's, so no solution lists it. */
void cases_add_fact(Vm *vm, Cases *cases, const char *text) {
    GC_PUSH(cases, term_variable(TYPE_BOOLEAN, text, 1, vm->variables));
}

int64_t cases_decided(Vm *vm) {
    return decision_take(vm, BRANCH_CASES);
}

int64_t cases_offer(Vm *vm, Cases cases) {
    if (cases.count == 1) return 0;
    branch_offer(vm, (Branch){.kind = BRANCH_CASES,
                              .count = (uint32_t)cases.count,
                              .left = cases.items[0],
                              .right = term_list(TYPE_BOOLEAN, cases.items, cases.count, NULL)});
    return -1;
}
