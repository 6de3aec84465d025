#include "vm/merge/merge.h"

#include "vm/classfile/descriptor.h"
#include "vm/merge/natives.h"
#include "vm/merge/origin.h"

bool merge_refuses(Vm *vm, const char *deed) {
    (void)vm;
    (void)deed;
    return false;
}

static Value deliver(Vm *vm, Slot *arguments) {
    (void)arguments;
    if (*descriptor_result(native_method(vm)->descriptor) != 'V') return vm->result;
    impose(vm, value_term(vm->result, TYPE_INT), imposition_new(vm));
    return NOTHING;
}

Value merge_call(Vm *vm, Slot *arguments) {
    Class *merged = class_load(vm, "de/wwu/muli/Merged");
    if (!merged) return NOTHING;
    const char *descriptor = native_method(vm)->descriptor;
    size_t length = (size_t)(descriptor_result(descriptor) - descriptor);
    Method *run = merged->methods;
    while (strncmp(run->descriptor, descriptor, length) != 0) run++;
    return native_call(vm, run, arguments, deliver);
}
