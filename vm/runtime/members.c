#include "vm/runtime/members.h"

#include "vm/classfile/descriptor.h"

bool member_next(Member *member) {
    const Array *array = (Array *)member->object;
    if (array->class->component) {
        member->letter = array->class->component->letter;
        if (++member->index >= array->length || !(array->symbols || descriptor_is_reference(member->letter)))
            return false;
        member->value = array_get(array, member->index);
        return true;
    }
    for (; member->class; member->class = member->class->super, member->index = -1) {
        while (++member->index < (int32_t)member->class->field_count) {
            member->field = &member->class->fields[member->index];
            if (member->field->access & ACC_STATIC) continue;
            member->letter = member->field->descriptor[0];
            member->value = field_get(member->object, member->field);
            return true;
        }
    }
    return false;
}

void member_set(Vm *vm, const Member *member, Object *object, Value value) {
    if (member->field)
        field_set(vm, object, member->field, value);
    else
        array_set(vm, (Array *)object, member->index, value);
}

Object **member_place(const Member *member) {
    if (member->field) return &member->object->fields[member->field->slot].object;
    return ARRAY_DATA(Object *, (Array *)member->object) + member->index;
}
