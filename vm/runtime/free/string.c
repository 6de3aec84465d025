#include "vm/runtime/free/string.h"

#include "vm/runtime/native.h"

Object *free_string_new(Vm *vm, const Lineage *lineage) {
    throw_lacking(vm, "java/lang/UnsupportedOperationException", "%s is a String, which cannot be free", lineage->name);
    return NULL;
}
