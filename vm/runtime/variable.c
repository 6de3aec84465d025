/* Free variables, and what cannot be done with them outside a search. */
#include "vm/runtime/operations.h"

VariableName *variable_name(Vm *vm, const char *text) {
    VariableName *name = map_get(&vm->variable_names, text);
    if (name) return name;
    size_t size = strlen(text) + 1;
    name = vm_retain(vm, gc_allocate(sizeof *name + size));
    memcpy(name->text, text, size);
    map_put(&vm->variable_names, text, name);
    return name;
}

Term *variable_new(Vm *vm, PrimitiveType type, VariableName *name) {
    if (UNLIKELY(vm->merging)) vm->merging->before_variable(vm);
    vm_write(vm, &name->count, name->count + 1);
    return vm->variables = term_variable(type, name->text, (uint32_t)name->count, vm->variables);
}

Term *variable_declare(Vm *vm, PrimitiveType type, const char *name) {
    return variable_new(vm, type, variable_name(vm, name));
}

bool require_search(Vm *vm, const char *doing, const Term *term) {
    if (LIKELY(vm->in_search)) return true;
    Buffer text = {0};
    term_format(&text, term);
    throw_new(vm, "java/lang/IllegalStateException",
              "cannot %s the symbolic value %s outside a search; move this code into a region such as "
              "Muli.getAllSolutions(() -> ...)",
              doing, buffer_text(&text));
    buffer_free(&text);
    return false;
}

Value path_fail(Vm *vm) {
    if (vm->in_search) return vm_signal(vm, OUTCOME_FAILED);
    return throw_new(vm, "java/lang/IllegalStateException", "Muli.fail() was called outside a search");
}

void branch_refuse(Vm *vm) {
    require_search(vm, "branch on", vm->branch.left);
}
