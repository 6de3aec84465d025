#include "vm/runtime/intern.h"

#include "vm/runtime/identity.h"
#include "vm/runtime/strings.h"

typedef struct Interned {
    Slot string;       /* trailed, unless it is lasting; may be null */
    bool is_contested; /* some path has interned its own string, so no string can be lasting */
} Interned;

static Interned *entry_of(Vm *vm, const Object *string, bool adds) {
    const Array *bytes = string->fields[vm->known.string_value].array;
    if (!bytes || (bytes->symbols && !adds)) return NULL;
    Buffer key = {0};
    buffer_add_char(&key, (char)string->fields[vm->known.string_coder].as_int);
    buffer_append(&key, bytes->data, (size_t)bytes->length);
    Interned *entry = map_get_bytes(&vm->strings, key.data, key.length);
    if (!entry && adds)
        map_put_bytes(&vm->strings, key.data, key.length, entry = vm_retain(vm, gc_allocate(sizeof *entry)));
    buffer_free(&key);
    return entry;
}

Object *string_lasting_copy(Vm *vm, Object *string) {
    Object *copy = object_clone(vm, string);
    Object *bytes = object_clone(vm, string->fields[vm->known.string_value].object);
    if (bytes) bytes->header = 0;
    copy->header = 0;
    copy->fields[vm->known.string_value].object = bytes;
    return copy;
}

static Object *enter(Vm *vm, Object *string, bool is_path_own) {
    Interned *entry = entry_of(vm, string, true);
    if (entry->string.object) return entry->string.object;
    if (vm->epoch && (entry->is_contested || is_path_own)) {
        entry->is_contested = true;
        vm_write(vm, &entry->string.bits, (uintptr_t)string);
        return string;
    }
    entry->is_contested = false;
    return entry->string.object =
               object_is_from_search(string) || vm->in_sandbox ? string_lasting_copy(vm, string) : string;
}

/* What the library interns goes into its lasting tables, where it is compared by identity. */
Object *string_intern(Vm *vm, Object *string) {
    Walk caller = stack_walk(&vm->stack);
    walk_next(&caller);
    bool is_library = walk_next(&caller) && caller.method->code && caller.method->owner->origin == ORIGIN_JDK;
    return enter(vm, string, !is_library && (vm->in_search || vm->in_sandbox));
}

bool string_is_interned(Vm *vm, const Object *string) {
    const Interned *entry = entry_of(vm, string, false);
    return entry && entry->string.object == string;
}

Object *string_literal(Vm *vm, const char *text) {
    Object *string = string_new(vm, text);
    string->header = string->fields[vm->known.string_value].object->header = 0;
    return enter(vm, string, false);
}

bool literal_is_lasting(Vm *vm, const Object *literal) {
    return !entry_of(vm, literal, true)->is_contested;
}
