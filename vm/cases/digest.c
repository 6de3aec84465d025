#include "vm/cases/digest.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/members.h"
#include "vm/runtime/pointer_map.h"
#include "vm/solver/table.h"

enum { MOST_OBJECTS = 4000 };

static uint64_t digest_of_array(const Array *array) {
    size_t size = (size_t)array->length * array->class->element_size;
    return hash_mix((uintptr_t)array->symbols, hash_bytes((const char *)array->data, size));
}

static bool can_change(const Vm *vm, const Object *object) {
    return object && object->class != vm->known.string && !object_is_canonical(vm, object);
}

/* A map of the JDK's keeps its views once they have been asked for. */
static bool is_view(const Field *field) {
    return field && field->owner->origin == ORIGIN_JDK &&
           (strstr(field->name, "eySet") || strcmp(field->name, "values") == 0 || strcmp(field->name, "entrySet") == 0);
}

uint64_t object_digest(const Vm *vm, Object *object) {
    VECTOR(Object *) waiting = {0};
    PointerMap seen = {0};
    uint64_t digest = 0;
    VECTOR_PUSH(&waiting, object);
    for (size_t i = 0; i < waiting.count && i < MOST_OBJECTS; i++) {
        object = waiting.items[i];
        if (object->class->component) digest = hash_mix(digest, digest_of_array((const Array *)object));
        for (Member member = members_of(object); member_next(&member);) {
            if (is_view(member.field)) continue;
            Slot slot = member.value.first;
            bool is_reference = descriptor_is_reference(member.letter);
            bool is_pointer = is_reference || is_symbolic(slot);
            digest = hash_mix(digest,
                              is_pointer ? slot.bits : (uint64_t)value_bits(member.value, letter_type(member.letter)));
            if (is_reference && can_change(vm, slot.object) && !pointer_map_entry(&seen, slot.object)->number++)
                VECTOR_PUSH(&waiting, slot.object);
        }
    }
    VECTOR_FREE(&waiting);
    return digest;
}
