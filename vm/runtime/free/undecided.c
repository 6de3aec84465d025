#include "vm/runtime/free/undecided.h"

#include "vm/runtime/operations.h"

typedef VECTOR(Classes) Groups;

static bool all_are(Classes classes, Class *type) {
    VECTOR_EACH (class, &classes) {
        if (!class_is_subtype(*class, type)) return false;
    }
    return true;
}

static Class *common_superclass(Classes classes) {
    Class *common = classes.items[0];
    while (!all_are(classes, common)) common = common->super;
    return common;
}

const char *classes_fact(const char *name, Classes some, Classes all) {
    Class *common = common_superclass(some);
    size_t count = 0;
    VECTOR_EACH (class, &all) count += class_is_subtype(*class, common);
    if (count == some.count) return gc_format("%s instanceof %s", name, class_simple_name(common));
    const char *text = "";
    VECTOR_EACH (class, &some)
        text = gc_format("%s%s%s.getClass() == %s.class", text, *text ? " || " : "", name, class_simple_name(*class));
    return text;
}

static Part *part_of(const Object *object) {
    return object->fields[object->class->undecided->part_slot].pointer;
}

/* Those of `class` and its superclasses below `known`, the topmost first. */
static bool free_fields(Vm *vm, Object *object, const Part *part, Class *class, const Class *known) {
    if (class == known || class->origin != ORIGIN_PROGRAM) return true;
    if (!free_fields(vm, object, part, class->super, known)) return false;
    const Type *type =
        class_is_subtype(class, part->type->class) ? type_of_subclass(vm, part->type, class) : part->type;
    for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
        if (!(field->access & ACC_STATIC) && !free_field(vm, object, type, &part->lineage, field)) return false;
    }
    return true;
}

static Class *class_for(Vm *vm, Classes classes, uint32_t part_slot);

static Class *narrower_class(Vm *vm, Undecided *wider, Classes classes) {
    if (classes.count == 1) return classes.items[0];
    VECTOR_EACH (known, &wider->narrower) {
        Classes its = (*known)->undecided->classes;
        if (its.count == classes.count &&
            !memcmp((const void *)its.items, (const void *)classes.items, its.count * sizeof(Class *)))
            return *known;
    }
    Class *class = class_for(vm, classes, wider->part_slot);
    GC_PUSH(&wider->narrower, class);
    return class;
}

static bool narrow(Vm *vm, Object *object, Classes classes) {
    const Part *part = part_of(object);
    const Class *known = object->class->super;
    if (common_superclass(classes)->field_slots > known->field_slots) free_note_made(vm, object->header);
    if (object_is_old(vm, object)) vm_trail_member(vm, object, (void *)&object->class, sizeof(Class *));
    object->class = narrower_class(vm, object->class->undecided, classes);
    return free_fields(vm, object, part, common_superclass(classes), known) &&
           class_initialise(vm, common_superclass(classes));
}

/* `facts` may be NULL. */
static bool choose_group(Vm *vm, Object *object, Groups groups, const char *const *facts) {
    if (vm->merging) vm->merging->before_variable(vm);
    int64_t chosen = cases_decided(vm);
    Cases cases = {0};
    for (size_t i = 0; chosen < 0 && i < groups.count; i++)
        cases_add_fact(
            vm, &cases,
            facts ? facts[i]
                  : classes_fact(part_of(object)->lineage.name, groups.items[i], object->class->undecided->classes));
    if (chosen < 0) chosen = cases_offer(vm, cases);
    return chosen >= 0 && groups.items && narrow(vm, object, groups.items[chosen]);
}

/* By the method that each selects, or each alone if `declared` is NULL. */
static Groups group_by(Classes classes, Method *declared) {
    Groups groups = {0};
    VECTOR_EACH (class, &classes) {
        size_t i = declared ? 0 : groups.count;
        while (i < groups.count && class_select(groups.items[i].items[0], declared) != class_select(*class, declared))
            i++;
        if (i == groups.count) GC_PUSH(&groups, (Classes){0});
        GC_PUSH(&groups.items[i], *class);
    }
    return groups;
}

/* Stands in for a method with several implementations, and gives its frame to the one that is chosen. */
static Value dispatch(Vm *vm, Slot *arguments) {
    Object *receiver = arguments[0].object;
    Method *declared = native_method(vm)->original;
    Groups groups = receiver->class->undecided ? group_by(receiver->class->undecided->classes, declared) : (Groups){0};
    if (groups.count > 1 && !choose_group(vm, receiver, groups, NULL)) return NOTHING;
    Frame *frame = vm->stack.frame;
    frame->method = class_select(receiver->class, declared);
    frame->ip = frame->method->entry;
    return vm_signal(vm, SIGNAL_RESUME);
}

static Method *select_method(Class *class, Method *declared) {
    Classes classes = class->undecided->classes;
    if (group_by(classes, declared).count == 1) return class_select(classes.items[0], declared);
    Method *method = native_define(class->undecided->vm, declared->name,
                                   gc_format("(Ljava/lang/Object;%s", declared->descriptor + 1), dispatch);
    method->original = declared;
    return method;
}

static Class *class_for(Vm *vm, Classes classes, uint32_t part_slot) {
    const Class *first = classes.items[0];
    Class *super = common_superclass(classes), *class = class_derive(super, first->name);
    class->undecided = gc_allocate(sizeof(Undecided));
    *class->undecided = (Undecided){select_method, vm, classes, part_slot};
    class->instance_size = (uint32_t)(sizeof(Object) + (part_slot + 1) * sizeof(Slot));
    class->all_interfaces = gc_allocate((first->all_interface_count + 1) * sizeof(Class *));
    class->all_interface_count = 0;
    for (uint32_t i = 0; i < first->all_interface_count; i++) {
        if (all_are(classes, first->all_interfaces[i]))
            class->all_interfaces[class->all_interface_count++] = first->all_interfaces[i];
    }
    class->vtable = gc_allocate(super->vtable_size * sizeof(Method *));
    for (uint32_t i = 0; i < super->vtable_size; i++) class->vtable[i] = select_method(class, super->vtable[i]);
    return class;
}

static Class *widest_class(Vm *vm, Classes classes) {
    if (!vm->free->undecided) vm->free->undecided = gc_allocate(sizeof(Undecided));
    Undecided *root = vm->free->undecided;
    root->part_slot = 0;
    VECTOR_EACH (class, &classes) {
        if ((*class)->field_slots > root->part_slot) root->part_slot = (*class)->field_slots;
    }
    return narrower_class(vm, root, classes);
}

Object *undecided_object_new(Vm *vm, Part *part, Classes classes) {
    if (!class_initialise(vm, common_superclass(classes))) return NULL;
    Object *object = object_new(vm, widest_class(vm, classes));
    if (object->class->undecided) object->fields[object->class->undecided->part_slot].pointer = part;
    return free_fields(vm, object, part, common_superclass(classes), NULL) ? object : NULL;
}

Answer decide_instance(Vm *vm, Object *object, Class *type) {
    if (class_is_subtype(object->class, type)) return ANSWER_YES;
    if (!object->class->undecided) return ANSWER_NO;
    Classes fitting = {0}, others = {0};
    VECTOR_EACH (class, &object->class->undecided->classes)
        classes_add(class_is_subtype(*class, type) ? &fitting : &others, *class);
    if (!fitting.count) return ANSWER_NO;
    const char *fits = gc_format("%s instanceof %s", part_of(object)->lineage.name, class_simple_name(type));
    if (!choose_group(vm, object, (Groups){(Classes[]){fitting, others}, 2},
                      (const char *[]){fits, gc_format("!(%s)", fits)}))
        return ANSWER_PENDING;
    return class_is_subtype(object->class, type) ? ANSWER_YES : ANSWER_NO;
}

bool decide_class(Vm *vm, Object *object) {
    return !object->class->undecided ||
           choose_group(vm, object, group_by(object->class->undecided->classes, NULL), NULL);
}
