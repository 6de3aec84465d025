#include "vm/runtime/constants.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/members.h"
#include "vm/solver/table.h"

/* How things were before the initialiser. */
typedef struct Recording {
    Class *class;
    uint64_t from, epoch, constants_epoch, path_hashes;
    const Condition *condition;
} Recording;

static bool is_holder(const Field *field) {
    return field->access & ACC_STATIC && field->access & ACC_FINAL && descriptor_is_reference(field->descriptor[0]);
}

static bool has_holders(const Class *class) {
    for (uint32_t i = 0; i < class->field_count; i++) {
        if (is_holder(&class->fields[i])) return true;
    }
    return false;
}

Recording *constants_begin(Vm *vm, Class *class) {
    if (class->origin != ORIGIN_PROGRAM || vm->permanent_depth || vm->in_sandbox) return NULL;
    class->lists_constants |= vm->ownership && vm->ownership->has_reader && has_holders(class);
    if (!class->lists_constants) return NULL;
    Recording *recording = gc_allocate(sizeof *recording);
    *recording = (Recording){class, 0, vm->epoch, vm->constants_epoch, vm->path_hashes, vm->condition};
    vm_begin_epoch(vm);
    recording->from = vm->epoch;
    vm_write(vm, &vm->constants_epoch, vm->epoch);
    vm_write(vm, &vm->path_hashes, (uint64_t)hash_bytes(class->name, strlen(class->name)) << 32);
    return recording;
}

/* Not by the initialiser of another class that it happened to be the first to use. */
static bool has_made(const Initialisation *initialisation, const Object *object) {
    for (const Initialisation *inner = initialisation->earlier; inner && inner->from > initialisation->from;
         inner = inner->earlier) {
        if (object->header >= inner->from && object->header < inner->until) return false;
    }
    return object->header >= initialisation->from;
}

static void reach(const Initialisation *initialisation, Holding *holding, Map *seen, Object *object) {
    bool is_own_constant = object && object->class->access & ACC_ENUM &&
                           (object->class == initialisation->class || object->class->super == initialisation->class);
    if (!object || !(is_own_constant || has_made(initialisation, object))) return;
    if (map_get_bytes(seen, (const void *)&object, sizeof(Object *))) return;
    map_put_bytes(seen, (const void *)&object, sizeof(Object *), object);
    GC_PUSH(&holding->objects, object);
}

/* A symbolic value adds its address, so that no other run agrees. */
static void list_holding(Vm *vm, const Initialisation *initialisation, Holding *holding, Map *seen, Object *root) {
    reach(initialisation, holding, seen, root);
    for (size_t i = 0; i < holding->objects.count; i++) {
        Object *object = holding->objects.items[i];
        const Array *array = object->class->component ? (const Array *)object : NULL;
        uint64_t hash = hash_mix(holding->fingerprint, (uintptr_t)object->class);
        if (array && !descriptor_is_reference(array->class->component->letter))
            hash = hash_mix(hash, hash_bytes(array->data, (size_t)array->length * array->class->element_size));
        for (Member member = members_of(object); member_next(&member);) {
            if (member.field && field_is_cache(member.field)) continue;
            if (descriptor_is_reference(member.letter))
                reach(initialisation, holding, seen, member.value.first.object);
            else
                hash = hash_mix(hash_mix(hash, member.value.first.bits), member.value.second.bits);
        }
        holding->fingerprint = hash;
        object_hash(vm, object);
    }
}

static void list_holdings(Vm *vm, Initialisation *initialisation) {
    const Class *class = initialisation->class;
    Map seen = {0};
    initialisation->holdings = gc_allocate(class->field_count * sizeof(Holding));
    for (uint32_t i = 0; i < class->field_count; i++) {
        if (is_holder(&class->fields[i]))
            list_holding(vm, initialisation, &initialisation->holdings[i], &seen,
                         field_get(NULL, &class->fields[i]).first.object);
    }
    map_free(&seen, NULL);
}

void constants_end(Vm *vm, const Recording *recording, bool has_succeeded) {
    if (!recording) return;
    Initialisation *initialisation = gc_allocate(sizeof *initialisation);
    *initialisation = (Initialisation){recording->class, initialisations(vm), recording->from};
    if (has_succeeded && vm->condition == recording->condition) list_holdings(vm, initialisation);
    vm_write(vm, &vm->constants_epoch, recording->constants_epoch);
    vm_write(vm, &vm->path_hashes, recording->path_hashes);
    vm_write(vm, &vm->initialisations.bits, (uintptr_t)initialisation);
    initialisation->depth = trail_seal(&vm->trail)->depth;
    vm_begin_epoch(vm);
    initialisation->until = vm->epoch;
    if (!recording->epoch) vm->epoch = 0;
}
