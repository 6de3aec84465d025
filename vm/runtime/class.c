/* Questions about linked classes. */
#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/undecided.h"
#include "vm/runtime/native.h"

Object *class_mirror(Vm *vm, Class *class) {
    if (class->mirror) return class->mirror;
    /* A mirror is older than every search, and holds its class in a slot beyond its fields. */
    Class *of = vm->known.class;
    Object *mirror = class->mirror = heap_allocate(&vm->heap, of->instance_size + sizeof(Slot));
    mirror->class = of;
    mirror->header = (hash_bytes(class->name, strlen(class->name)) & HASH_MASK) | 1;
    mirror->fields[of->field_slots].pointer = class;
    if (class->component)
        mirror->fields[class_field(of, "componentType", NULL)->slot].object = class_mirror(vm, class->component);
    return mirror;
}

Class *mirror_class(const Object *mirror) {
    return mirror->fields[mirror->class->field_slots].pointer;
}

const char *class_java_name(const Class *class) {
    char *name = gc_string(class->name, strlen(class->name));
    for (char *slash = name; (slash = strchr(slash, '/'));) *slash = '.';
    return name;
}

const char *class_simple_name(const Class *class) {
    if (class->component) return gc_format("%s[]", class_simple_name(class->component));
    const InnerClass *nesting = classfile_nesting(class->file);
    if (nesting && nesting->simple_name) return nesting->simple_name;
    const char *slash = strrchr(class->name, '/');
    return slash ? slash + 1 : class->name;
}

static bool is_subtype(Class *class, Class *of) {
    for (; class->component && of->component; class = class->component, of = of->component) {
        if (!descriptor_is_reference(class->component->letter)) return class == of;
    }
    if (of->access & ACC_INTERFACE) {
        for (uint32_t i = 0; i < class->all_interface_count; i++) {
            if (class->all_interfaces[i] == of) return true;
        }
    }
    while (class->depth > of->depth) class = class->super;
    return class == of;
}

bool class_is_subtype_slow(Class *class, Class *of) {
    if (!is_subtype(class, of)) return false;
    class->last_supertype = of;
    return true;
}

static bool matches(const char *name, const char *descriptor, const char *wanted_name, const char *wanted_descriptor) {
    return name[0] == wanted_name[0] && strcmp(name, wanted_name) == 0 &&
           (!wanted_descriptor || strcmp(descriptor, wanted_descriptor) == 0);
}

static Field *declared_field(const Class *class, const char *name, const char *descriptor) {
    for (uint32_t i = 0; i < class->field_count; i++) {
        if (matches(class->fields[i].name, class->fields[i].descriptor, name, descriptor)) return &class->fields[i];
    }
    return NULL;
}

Field *class_field(const Class *class, const char *name, const char *descriptor) {
    for (; class; class = class->super) {
        Field *field = declared_field(class, name, descriptor);
        for (uint32_t i = 0; !field && i < class->interface_count; i++) {
            const Class *interface = class->interfaces[i];
            field = declared_field(interface, name, descriptor);
            for (uint32_t k = 0; !field && k < interface->all_interface_count; k++)
                field = declared_field(interface->all_interfaces[k], name, descriptor);
        }
        if (field) return field;
    }
    return NULL;
}

Method *class_declared_method(const Class *class, const char *name, const char *descriptor) {
    for (uint32_t i = 0; i < class->method_count; i++) {
        if (matches(class->methods[i].name, class->methods[i].descriptor, name, descriptor)) return &class->methods[i];
    }
    return NULL;
}

static Method *inheritable_method(const Class *class, const char *name, const char *descriptor) {
    Method *method = class_declared_method(class, name, descriptor);
    return method && !(method->access & (ACC_STATIC | ACC_PRIVATE)) ? method : NULL;
}

static bool is_most_specific(const Class *class, const Method *method) {
    for (uint32_t i = 0; i < class->all_interface_count; i++) {
        Class *other = class->all_interfaces[i];
        if (other != method->owner && is_subtype(other, method->owner) &&
            inheritable_method(other, method->name, method->descriptor))
            return false;
    }
    return true;
}

/* A most specific method of the class's interfaces, with a body if one has it. */
static Method *interface_method(const Class *class, const char *name, const char *descriptor) {
    Method *found = NULL;
    for (uint32_t i = 0; i < class->all_interface_count; i++) {
        Method *method = inheritable_method(class->all_interfaces[i], name, descriptor);
        if (!method || !is_most_specific(class, method)) continue;
        if (!(method->access & ACC_ABSTRACT)) return method;
        found = method;
    }
    return found;
}

Method *class_method(const Class *class, const char *name, const char *descriptor) {
    for (const Class *in = class; in; in = in->super) {
        Method *method = class_declared_method(in, name, descriptor);
        /* An interface inherits only the public methods of Object. */
        if (method && (in == class || !(class->access & ACC_INTERFACE) || method->access & ACC_PUBLIC)) return method;
    }
    return class ? interface_method(class, name, descriptor) : NULL;
}

static Method *select_for_interface(Class *receiver, Method *declared) {
    if (!class_is_subtype(receiver, declared->owner)) return NULL;
    if (receiver->undecided) return receiver->undecided->select(receiver, declared);
    for (const Class *in = receiver; in; in = in->super) {
        Method *method = inheritable_method(in, declared->name, declared->descriptor);
        if (method) return method;
    }
    return interface_method(receiver, declared->name, declared->descriptor);
}

Method *class_select(Class *receiver, Method *declared) {
    if (declared->vtable_index >= 0) return receiver->vtable[declared->vtable_index];
    if (!(declared->owner->access & ACC_INTERFACE) || declared->access & (ACC_PRIVATE | ACC_STATIC)) return declared;
    if (!receiver->selections) receiver->selections = gc_allocate(SELECTION_CACHE_SIZE * sizeof(struct Selection));
    /* Each method may sit in either of two neighbouring places, so two that collide do not evict each other. */
    struct Selection *pair = &receiver->selections[(uintptr_t)declared / sizeof(Method) * 2 % SELECTION_CACHE_SIZE];
    if (pair[0].declared == declared) return pair[0].selected;
    if (pair[1].declared == declared) return pair[1].selected;
    pair[1] = pair[0];
    pair[0] = (struct Selection){declared, select_for_interface(receiver, declared)};
    return pair[0].selected;
}

void classes_add(Classes *classes, Class *class) {
    VECTOR_EACH (known, classes) {
        if (*known == class) return;
    }
    GC_PUSH(classes, class);
}

bool classes_share_package(const Class *one, const Class *other) {
    const char *end = strrchr(one->name, '/'), *other_end = strrchr(other->name, '/');
    if (!end || !other_end) return !end && !other_end;
    return end - one->name == other_end - other->name && !memcmp(one->name, other->name, (size_t)(end - one->name));
}

Class *class_derive(Class *super, const char *name) {
    Class *class = gc_allocate(sizeof *class);
    *class = (Class){.vtable = super->vtable,
                     .vtable_size = super->vtable_size,
                     .instance_size = super->instance_size,
                     .depth = super->depth + 1,
                     .name = name,
                     .file = super->file,
                     .super = super,
                     .all_interfaces = super->all_interfaces,
                     .all_interface_count = super->all_interface_count,
                     .field_slots = super->field_slots,
                     .origin = ORIGIN_PROGRAM,
                     .letter = 'L',
                     .is_permanent = true};
    memcpy((void *)class->display, (const void *)super->display, sizeof class->display);
    return class;
}
