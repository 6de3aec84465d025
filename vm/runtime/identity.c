#include "vm/runtime/identity.h"

#include "vm/runtime/merging.h"
#include "vm/solver/table.h"

/* A code depends on little but the path, so that the order of a HashSet, and with it the tree, is the same under every
 * strategy and in every process. The code of an object from before the search lasts, since solutions may rely on it. */
static void give_hash(Vm *vm, Object *object) {
    uint64_t seed;
    bool is_constant = vm->constants_epoch && object->header >= vm->constants_epoch;
    if (vm->epoch && (vm->in_sandbox || is_constant || object_is_own(vm, object))) {
        vm_write(vm, &vm->path_hashes, vm->path_hashes + 1);
        if (object_is_old(vm, object)) vm_trail_member(vm, object, &object->header, sizeof object->header);
        seed = vm->path_hashes;
    } else {
        seed = (uint64_t)hash_bytes(object->class->name, strlen(object->class->name)) << 32 | ++object->class->hashes;
    }
    seed *= UINT64_C(0x9E3779B97F4A7C15);
    seed = (seed ^ seed >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    object->header |= (seed >> 32) % HASH_MASK + 1;
}

int32_t object_hash(Vm *vm, Object *object) {
    if (!(object->header & HASH_MASK)) give_hash(vm, object);
    if (LIKELY(!vm->hash_salt) || vm->permanent_depth) return (int32_t)(object->header & HASH_MASK);
    vm->has_salted_hash = true;
    /* A JVM's codes have up to eight digits, and code may depend on how many. */
    return (int32_t)((hash_mix(object->header & HASH_MASK, vm->hash_salt) & INT32_MAX) >> vm->hash_salt / 4 * 4 % 12);
}

void ownership_exclude(Ownership *ownership, uint64_t from, uint64_t until, uint64_t reader_epoch) {
    /* Outside any search epochs are even, which tells them apart already. */
    if (reader_epoch < from || !(reader_epoch >> EPOCH_SHIFT & 1)) return;
    Gap *gap = gc_allocate(sizeof *gap);
    *gap = (Gap){from, until, ownership->gaps};
    ownership->gaps = gap;
}
