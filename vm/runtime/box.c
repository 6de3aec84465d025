/* Integer and its kin. Each has one instance field, which holds the value. */
#include "vm/classfile/opcodes.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/recipe.h"

Object *box_new(Vm *vm, PrimitiveType type, Value value) {
    Object *box = object_new(vm, vm->known.boxes[type]);
    slots_store(box->fields, value, type_is_wide(type) ? 2 : 1);
    return box;
}

static Object *static_object(const Class *class, const char *name) {
    const Field *field = class ? class_field(class, name, NULL) : NULL;
    return field ? field_get(NULL, field).first.object : NULL;
}

Object *box_cached(Vm *vm, PrimitiveType type, Bits bits) {
    if (type == TYPE_BOOLEAN) return static_object(vm->known.boxes[type], bits ? "TRUE" : "FALSE");
    const char *name = box_cache_name(type);
    if (!name || bits < -128 || bits > 127) return NULL;
    const Array *cache = (Array *)static_object(map_get(&vm->classes_by_name, name), "cache");
    return cache ? array_get(cache, (int32_t)bits + (type == TYPE_CHAR ? 0 : 128)).first.object : NULL;
}

const char *box_cache_name(PrimitiveType type) {
    static const char *const names[TYPE_DOUBLE + 1] = {
        "java/lang/Boolean",          "java/lang/Byte$ByteCache",       "java/lang/Character$CharacterCache",
        "java/lang/Short$ShortCache", "java/lang/Integer$IntegerCache", "java/lang/Long$LongCache"};
    return names[type];
}

Object *box_canonical(Vm *vm, PrimitiveType type, Value value) {
    if (is_symbolic(value.first)) {
        Object *box = box_new(vm, type, value);
        box_note_may_be_cached(box);
        return box;
    }
    Object *cached = box_cached(vm, type, value_bits(value, type));
    return cached ? cached : box_new(vm, type, value);
}

bool box_open(const Vm *vm, const Object *object, PrimitiveType *type, Value *value) {
    for (PrimitiveType each = TYPE_BOOLEAN; object && each <= TYPE_DOUBLE; each++) {
        if (object->class != vm->known.boxes[each]) continue;
        *type = each;
        *value = value_at(object->fields, type_letter(each));
        return true;
    }
    return false;
}

/* The value of a box that came from valueOf() and may be one of its cached ones, or NULL. */
static Term *cacheable_term(Vm *vm, const Object *box) {
    PrimitiveType type;
    Value value;
    if (box->class == vm->known.string) return string_truth(vm, box);
    if (!box_open(vm, box, &type, &value) || !box_cache_name(type)) return NULL;
    if (is_symbolic(value.first)) return box_may_be_cached(box) ? slot_term(value.first) : NULL;
    Bits bits = value_bits(value, type);
    bool is_cached = box_may_be_cached(box) ? bits >= INT8_MIN && bits <= INT8_MAX : box == box_cached(vm, type, bits);
    return is_cached ? term_constant(type == TYPE_LONG ? TYPE_LONG : TYPE_INT, bits) : NULL;
}

/* On a JVM two boxes of the same small value are one object, so whether these two are is a choice. */
bool boxes_branch(Vm *vm, const Object *one, const Object *other, Branch *branch) {
    if (!one || !other || one->class != other->class || !(box_may_be_cached(one) || box_may_be_cached(other)))
        return false;
    if (vm->merging) vm->merging->has_compared_boxes = true;
    Term *left = cacheable_term(vm, one), *right = cacheable_term(vm, other);
    if (!left || !right) return false;
    *branch = (Branch){.kind = BRANCH_IF, .count = 2, .relation = RELATION_EQUAL, .left = left, .right = right};
    if (left->operation != TERM_CONSTANT && right->operation != TERM_CONSTANT) {
        branch->left = term_binary(TERM_AND, TYPE_BOOLEAN, term_binary(TERM_EQUAL, TYPE_BOOLEAN, left, right),
                                   term_between(left, INT8_MIN, INT8_MAX));
        branch->right = term_constant(TYPE_INT, 0);
        branch->relation = RELATION_NOT_EQUAL;
    }
    return true;
}

void slow_compare_boxes(Vm *vm) {
    Frame *frame = vm->stack.frame;
    Instruction *ip = frame->ip;
    bool jumps_if_same = frame_opcode(frame) == JVM_IF_ACMPEQ;
    Branch branch;
    bool may_be_same = boxes_branch(vm, frame->slots[ip->a].object, frame->slots[ip->b].object, &branch);
    int64_t alternative = may_be_same ? decision_take(vm, BRANCH_IF) : jumps_if_same;
    if (alternative >= 0) {
        frame->ip = alternative == 0 ? instruction_at(ip, ip->jump) : ip + 1;
        return;
    }
    branch.relation ^= !jumps_if_same;
    branch_offer(vm, branch);
}
