/* Integer and its kin. Each has one instance field, which holds the value. */
#include "vm/runtime/operations.h"

Object *box_new(Vm *vm, PrimitiveType type, Value value) {
    Object *box = object_new(vm, vm->known.boxes[type]);
    slots_store(box->fields, value, type_is_wide(type) ? 2 : 1);
    return box;
}

static Object *static_object(const Class *class, const char *name) {
    const Field *field = class ? class_field(class, name, NULL) : NULL;
    return field ? field_get(NULL, field).first.object : NULL;
}

static Object *cached_box(Vm *vm, PrimitiveType type, Bits bits) {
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
    Object *cached = cached_box(vm, type, value_bits(value, type));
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
