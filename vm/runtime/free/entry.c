#include "vm/runtime/free/entry.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/array.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/members.h"

typedef struct Copying {
    Vm *vm;
    uint64_t epoch;
    Map copies;
    VECTOR(Object *) made;
} Copying;

static bool never_changes(const Vm *vm, Object *object) {
    PrimitiveType type;
    Value value;
    bool is_recipe = object->class->component && !((Array *)object)->length && !as_free_array(object);
    return is_recipe || object->class == vm->known.string || object_is_canonical(vm, object) ||
           box_open(vm, object, &type, &value) || as_part(vm, object);
}

static Object *copy_of(Copying *copying, Object *object) {
    if (!object || object->header < copying->epoch || never_changes(copying->vm, object)) return object;
    Object *copy = map_get_bytes(&copying->copies, (const void *)&object, sizeof(Object *));
    if (copy) return copy;
    Array *unbounded = as_free_array(object);
    copy = unbounded ? (Object *)free_array_clone(copying->vm, unbounded) : object_clone(copying->vm, object);
    if (!copy) return object;
    object_take_hash(copy, object);
    map_put_bytes(&copying->copies, (const void *)&object, sizeof(Object *), copy);
    GC_PUSH(&copying->made, copy);
    return copy;
}

Object *entry_copy(Vm *vm, Object *object, uint64_t epoch) {
    Copying copying = {vm, epoch};
    Object *root = copy_of(&copying, object);
    for (size_t i = 0; i < copying.made.count; i++) {
        for (Member member = members_of(copying.made.items[i]); member_next(&member);) {
            if (descriptor_is_reference(member.letter))
                *member_place(&member) = copy_of(&copying, member.value.first.object);
        }
    }
    map_free(&copying.copies, NULL);
    return root;
}
