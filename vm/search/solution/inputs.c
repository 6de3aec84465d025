#include "vm/search/solution/inputs.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/part.h"
#include "vm/search/solution/text.h"

/* For each of Search.parameters. A primitive has its binding instead. */
typedef struct Inputs {
    Array *references; /* labelled together, so that they share what they shared */
    bool *is_reference;
} Inputs;

Verdict inputs_label(MuliSolution *solution) {
    const Search *search = solution->search;
    Vm *vm = search->engine->vm;
    if (!vm->free->parameters.pointer) return VERDICT_CONSISTENT;
    Inputs *inputs = solution->inputs = gc_allocate(sizeof *inputs);
    inputs->is_reference = gc_allocate(search->parameters.count);
    Array *parts = array_new(vm, class_array_of(vm, vm->known.object), (int32_t)search->parameters.count);
    for (const Chain *link = vm->free->parameters.pointer; link; link = link->earlier) {
        const FreeParameter *parameter = link->item;
        for (size_t i = 0; descriptor_is_reference(parameter->letter) && i < search->parameters.count; i++) {
            if (strcmp(search->parameters.items[i], parameter->name) != 0) continue;
            inputs->is_reference[i] = true;
            array_set(vm, parts, (int32_t)i, parameter->value);
        }
    }
    Labelled labelled = {.value = object_value(parts)};
    Verdict verdict = label_copy(vm, &labelled, 'L', vm->epoch, (Surroundings){.is_on_entry = true});
    inputs->references = labelled.value.first.array;
    return verdict;
}

size_t muli_solution_input_count(MuliSolution *solution) {
    return solution->search->parameters.count;
}

const char *muli_solution_input_name(MuliSolution *solution, size_t index) {
    return solution->search->parameters.items[index];
}

static const char *reference_text(MuliSolution *solution, size_t index) {
    const Inputs *inputs = solution->inputs;
    Vm *vm = solution->search->engine->vm;
    Value value = array_get(inputs->references, (int32_t)index);
    Object *object = value.first.object;
    PrimitiveType type;
    bool has_identity = object && !object_is_canonical(vm, object) && !box_open(vm, object, &type, &(Value){0});
    for (size_t i = 0; has_identity && vm->options.allows_aliases && i < index; i++) {
        if (array_get(inputs->references, (int32_t)i).first.object == object)
            return muli_solution_input_name(solution, i);
    }
    Buffer text = {0};
    bool before = solution_hold_interrupts(solution, true);
    text_of_input(vm, &text, object);
    solution_hold_interrupts(solution, before);
    const char *kept = gc_string(buffer_text(&text), text.length);
    buffer_free(&text);
    return kept;
}

const char *muli_solution_input_text(MuliSolution *solution, size_t index) {
    if (solution->inputs && solution->inputs->is_reference[index]) return reference_text(solution, index);
    const char *name = muli_solution_input_name(solution, index);
    for (size_t i = 0; i < muli_solution_binding_count(solution); i++) {
        if (strcmp(muli_solution_binding_name(solution, i), name) == 0) return muli_solution_binding_text(solution, i);
    }
    /* The path has ended before the region was called. */
    return "unused";
}
