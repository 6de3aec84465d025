#include "vm/runtime/free/string.h"

#include "vm/runtime/text/free.h"

Object *free_string_new(Vm *vm, const Lineage *lineage) {
    return string_free(vm, lineage->name, free_length_new(vm, gc_format("%s.length()", lineage->name)));
}
