/* The verifier's lattice of types. As in the JVM, any reference may stand for an interface, which calls check later.
 * A class that cannot be found has no instances, so it fits everywhere and adds nothing to a merge. */
#include "vm/classfile/descriptor.h"
#include "vm/classfile/verifier.h"

/* A longer line of superclasses is a cycle, which the VM refuses to link. */
enum { MOST_ANCESTORS = 1024 };

static const char OBJECT[] = "java/lang/Object";

static SlotType intern(Verifier *verifier, const char *name, size_t length) {
    verifier_spend(verifier, length);
    SlotType *type = map_get_bytes(&verifier->types, name, length);
    if (type) return *type;
    type = memory_allocate(sizeof *type + length + 1);
    *type = SLOT_OBJECT + (SlotType)verifier->names.count;
    VECTOR_PUSH(&verifier->names, memcpy(type + 1, name, length));
    map_put_bytes(&verifier->types, name, length, type);
    return *type;
}

SlotType type_named(Verifier *verifier, const char *name) {
    return intern(verifier, name, strlen(name));
}

SlotType type_of_descriptor(Verifier *verifier, const char *descriptor) {
    switch (*descriptor) {
    case 'F': return SLOT_FLOAT;
    case 'J': return SLOT_LONG;
    case 'D': return SLOT_DOUBLE;
    case 'L': return intern(verifier, descriptor + 1, strcspn(descriptor + 1, ";"));
    case '[': return intern(verifier, descriptor, (size_t)(descriptor_skip(descriptor) - descriptor));
    default: return SLOT_INT;
    }
}

const char *type_name(const Verifier *verifier, SlotType type) {
    static const char *const simple[] = {
        "no usable value",      "int", "float", "long", "double", "half of a long or double", "null",
        "an unconstructed this"};
    switch (slot_kind(type)) {
    case SLOT_OBJECT: return verifier->names.items[type & SLOT_NUMBER_MASK];
    case SLOT_UNCONSTRUCTED: return "an unconstructed object";
    case SLOT_RETURN_ADDRESS: return "a return address";
    default: return simple[type];
    }
}

SlotType type_array_of(Verifier *verifier, SlotType component) {
    const char *name = type_name(verifier, component);
    char *descriptor = string_format(*name == '[' ? "[%s" : "[L%s;", name);
    SlotType type = type_named(verifier, descriptor);
    free(descriptor);
    return type;
}

static const Ancestry *find_ancestry(Verifier *verifier, const char *name) {
    verifier_spend(verifier, 16);
    const Hierarchy *hierarchy = verifier->hierarchy;
    const Ancestry *found = hierarchy ? hierarchy->find(hierarchy->context, name) : NULL;
    return found || strcmp(name, verifier->file->name) != 0 ? found : &verifier->own_ancestry;
}

typedef enum Kinship { KINSHIP_UNKNOWN, KINSHIP_SUBCLASS, KINSHIP_NONE } Kinship;

static Kinship kinship(Verifier *verifier, const char *name, const char *ancestor) {
    for (int depth = 0; depth < MOST_ANCESTORS; depth++) {
        if (!strcmp(name, ancestor)) return KINSHIP_SUBCLASS;
        if (!strcmp(name, OBJECT)) return KINSHIP_NONE;
        const Ancestry *ancestry = find_ancestry(verifier, name);
        if (!ancestry || !ancestry->super_name) break;
        name = ancestry->super_name;
    }
    return KINSHIP_UNKNOWN;
}

/* Replaces two arrays of references by their components, for as long as both are such. Returns how often. */
static unsigned strip_dimensions(Verifier *verifier, SlotType *first, SlotType *second) {
    for (unsigned count = 0;; count++) {
        const char *one = type_name(verifier, *first);
        const char *other = type_name(verifier, *second);
        if (*one != '[' || *other != '[' || !descriptor_is_reference(one[1]) || !descriptor_is_reference(other[1]))
            return count;
        *first = type_of_descriptor(verifier, one + 1);
        *second = type_of_descriptor(verifier, other + 1);
    }
}

bool type_is_assignable(Verifier *verifier, SlotType from, SlotType to) {
    if (from == to || (from == SLOT_NULL && slot_kind(to) == SLOT_OBJECT)) return true;
    if (slot_kind(from) != SLOT_OBJECT || slot_kind(to) != SLOT_OBJECT) return false;
    strip_dimensions(verifier, &from, &to);
    const char *source = type_name(verifier, from);
    const char *target = type_name(verifier, to);
    if (*target == '[') return false;
    if (!strcmp(target, OBJECT)) return true;
    const Ancestry *ancestry = find_ancestry(verifier, target);
    if (!ancestry || ancestry->is_interface) return true;
    return *source != '[' && kinship(verifier, source, target) != KINSHIP_NONE;
}

static const char *common_superclass(Verifier *verifier, const char *old, const char *added) {
    if (*old == '[' || *added == '[') return OBJECT;
    if (kinship(verifier, added, OBJECT) == KINSHIP_UNKNOWN) return old;
    if (kinship(verifier, old, OBJECT) == KINSHIP_UNKNOWN) return added;
    while (kinship(verifier, added, old) == KINSHIP_NONE) old = find_ancestry(verifier, old)->super_name;
    return old;
}

SlotType type_merge(Verifier *verifier, SlotType old, SlotType added) {
    if (old == added || (added == SLOT_NULL && slot_kind(old) == SLOT_OBJECT)) return old;
    if (old == SLOT_NULL && slot_kind(added) == SLOT_OBJECT) return added;
    if (slot_kind(old) != SLOT_OBJECT || slot_kind(added) != SLOT_OBJECT) return SLOT_UNUSABLE;
    unsigned dimensions = strip_dimensions(verifier, &old, &added);
    SlotType merged =
        type_named(verifier, common_superclass(verifier, type_name(verifier, old), type_name(verifier, added)));
    while (dimensions--) merged = type_array_of(verifier, merged);
    return merged;
}
