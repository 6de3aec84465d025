#include "vm/search/program/api.h"

#include "vm/classfile/descriptor.h"
#include "vm/merge/natives.h"
#include "vm/natives/library.h"
#include "vm/runtime/free/access.h"
#include "vm/runtime/instances.h"
#include "vm/search/objective.h"
#include "vm/search/program/program.h"
#include "vm/search/reader.h"
#include "vm/search/solution/label.h"

static Value fail(Vm *vm, Slot *arguments) {
    (void)arguments;
    return path_fail(vm);
}

static Value enumerate(Vm *vm, Slot *arguments) {
    char letter = native_method(vm)->descriptor[1];
    return enumerate_slot(vm, arguments, letter_type(letter)) ? value_at(arguments, letter) : NOTHING;
}

static Value label(Vm *vm, Slot *arguments) {
    return label_in_place(vm, arguments[0].object) ? object_value(arguments[0].object) : NOTHING;
}

static Value declare(Vm *vm, Slot *arguments) {
    if (!arguments[0].object) return throw_null_pointer(vm);
    PrimitiveType type = letter_type(*descriptor_result(native_method(vm)->descriptor));
    return term_value(variable_declare(vm, type, string_utf8(vm, arguments[0].object)));
}

static Value declare_cost(Vm *vm, Slot *arguments) {
    return merge_refuses(vm, "set a cost") ? NOTHING : objective_declare_cost(vm, arguments);
}

static Value wait_for_search(Vm *vm, Slot *arguments) {
    (void)arguments;
    return vm_signal(vm, OUTCOME_SEARCH);
}

Method *api_define_wait(Vm *vm) {
    return native_define(vm, "<search>", "(Ljava/lang/Object;IZZ)Ljava/lang/Object;", wait_for_search);
}

static Value deliver(Vm *vm, Slot *arguments) {
    (void)arguments;
    const Request *answer = vm->result.first.pointer;
    if (!delivery_complete(vm, &answer->delivery)) return NOTHING;
    Class *solution = class_load(vm, SOLUTION_PACKAGE "Solution");
    Array *found = solution ? array_new(vm, class_array_of(vm, solution), (int32_t)answer->found.count) : NULL;
    if (found && found->length)
        memcpy(found->data, (const void *)answer->found.items, answer->found.count * sizeof(Object *));
    return object_value(found);
}

static Value take(Vm *vm, Slot *arguments) {
    if (!class_load(vm, SOLUTION_PACKAGE "ExceptionSolution")) return NOTHING;
    return native_call(vm, engine_of(vm)->program->wait_for_search, arguments, deliver);
}

const NativeEntry *api_find_native(Vm *vm, const Method *method) {
    static const struct {
        const char *owner;
        NativeEntry entry;
    } natives[] = {
        {"de/wwu/muli/Muli", {"fail", NULL, fail, 0}},
        {"de/wwu/muli/Muli", {"enumerate", NULL, enumerate, NATIVE_SYMBOLIC}},
        {"de/wwu/muli/Muli", {"label", NULL, label, 0}},
        {"de/wwu/muli/Muli", {"minimize", NULL, declare_cost, NATIVE_SYMBOLIC}},
        {"de/wwu/muli/Muli", {"maximize", NULL, declare_cost, NATIVE_SYMBOLIC}},
        {"de/wwu/muli/Search", {"take", NULL, take, 0}},
        {"de/wwu/muli/freevar/Free", {"newReference", NULL, free_declare, 0}},
        {"de/wwu/muli/freevar/Free", {"new", NULL, declare, 0}},
    };
    const NativeEntry *found = merge_find_native(vm, method);
    if (!found) found = instances_find_native(method);
    if (found) return found;
    bool may_be_ours = method->owner->origin == ORIGIN_API && !method->code;
    for (size_t i = 0; may_be_ours && i < COUNT_OF(natives); i++) {
        const char *name = natives[i].entry.name;
        if (strcmp(natives[i].owner, method->owner->name) == 0 && strncmp(name, method->name, strlen(name)) == 0)
            return &natives[i].entry;
    }
    return java_library.find_native(vm, method);
}
