/* What the runtime tells a merge that is running (Vm.merging). vm/merge has the one implementation. */
#pragma once

#include "vm/runtime/identity.h"

/* These are only told: what they announce still happens. The top frame is at the instruction that does it. */
struct Merging {
    /* Sees every signal, tick and hook first, and returns what the interpreter is to do in its place. */
    Outcome (*intercept)(Vm *vm, Outcome outcome);
    /* Before a write that is trailed. `object` is NULL for a static field. */
    void (*before_write)(Vm *vm, Object *object, void *location, size_t length);
    void (*before_variable)(Vm *vm);
    /* Set where the program's `==` meets a box of a symbolic value. */
    bool has_compared_boxes;
};

/* Records these bytes of an older object or a static field, which are about to be written. */
static inline void vm_trail_member(Vm *vm, void *object, void *location, size_t length) {
    if (UNLIKELY(vm->merging)) vm->merging->before_write(vm, object, location, length);
    if (length == sizeof(Slot) && (uintptr_t)location % sizeof(Slot) == 0)
        trail_word(&vm->trail, location);
    else
        trail_bytes(&vm->trail, location, length);
}
