/* Steps through the fields or elements of an object that can hold a reference or a symbolic value:
 *
 *     for (Member member = members_of(object); member_next(&member);) use(member.value);
 */
#pragma once

#include "vm/runtime/object.h"

typedef struct Member {
    Object *object;
    const Class *class;
    int32_t index;
    const Field *field; /* NULL for an element */
    char letter;
    Value value;
} Member;

static inline Member members_of(Object *object) {
    return (Member){.object = object, .class = object->class, .index = -1};
}

bool member_next(Member *member);

/* Writes the same member of another object of that class. */
void member_set(Vm *vm, const Member *member, Object *object, Value value);

/* Where a member that is a reference lies. */
Object **member_place(const Member *member);
