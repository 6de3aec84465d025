#include "vm/cases/writing/names.h"

#include "vm/classfile/descriptor.h"

static size_t package_length(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? (size_t)(slash - name) + 1 : 0;
}

static bool is_in_package(const char *name, const char *package) {
    return package_length(name) == strlen(package) && strncmp(name, package, strlen(package)) == 0;
}

bool class_is_inner(const Class *class) {
    const InnerClass *nesting = classfile_nesting(class->file);
    return nesting && !(nesting->access & ACC_STATIC);
}

bool names_may_use_member(const Names *names, const Class *owner, uint16_t access) {
    return !(access & (ACC_PRIVATE | ACC_SYNTHETIC)) &&
           (access & ACC_PUBLIC || is_in_package(owner->name, names->package));
}

bool names_may_use_class(const Names *names, Class *class) {
    enum { DEEPEST_NESTING = 32 };
    while (class->component) class = class->component;
    if (!class->file) return true;
    if (class->origin != ORIGIN_PROGRAM &&
        (class->origin != ORIGIN_JDK || strncmp(class->name, "java", strlen("java")) != 0))
        return false;
    for (int depth = 0; class && depth < DEEPEST_NESTING; depth++) {
        const InnerClass *nesting = classfile_nesting(class->file);
        if (!nesting) return names_may_use_member(names, class, class->file->access);
        if (!nesting->outer || !nesting->simple_name || !names_may_use_member(names, class, nesting->access))
            return false;
        class = class_find_quietly(names->vm, nesting->outer);
    }
    return false;
}

Class *names_usable_class(const Names *names, Class *class) {
    while (!names_may_use_class(names, class)) class = class->super ? class->super : names->vm->known.object;
    return class;
}

static Method *usable_in(const Names *names, Class *class, const Method *like) {
    Method *method = class_declared_method(class, like->name, like->descriptor);
    return method && names_may_use_class(names, class) && names_may_use_member(names, class, method->access) ? method
                                                                                                             : NULL;
}

static Method *overridden_by(const Names *names, const Method *method) {
    const Class *owner = method->owner;
    Method *found = NULL;
    for (uint32_t i = 0; i < owner->all_interface_count && !found; i++)
        found = usable_in(names, owner->all_interfaces[i], method);
    for (Class *above = owner->super; above && !found; above = above->super) found = usable_in(names, above, method);
    return found;
}

Method *names_face(const Names *names, Method *method) {
    const Class *owner = method->owner;
    if (usable_in(names, method->owner, method)) return method;
    if (method->access & (ACC_STATIC | ACC_PRIVATE | ACC_SYNTHETIC) || *method->name == '<') return NULL;
    Method *found = overridden_by(names, method);
    for (const Method *bridge = owner->methods; bridge < owner->methods + owner->method_count && !found; bridge++) {
        if (bridge->access & ACC_BRIDGE && strcmp(bridge->name, method->name) == 0 &&
            descriptor_parameter_count(bridge->descriptor) == descriptor_parameter_count(method->descriptor))
            found = overridden_by(names, bridge);
    }
    return found;
}

const char *names_top_level(Names *names, const char *name) {
    const char *simple = name + package_length(name);
    char *qualified = gc_string(name, strlen(name));
    for (char *slash = qualified; (slash = strchr(slash, '/'));) *slash = '.';
    VECTOR_EACH (import, &names->imports) {
        if (strcmp(import->simple, simple) == 0) return strcmp(import->qualified, qualified) == 0 ? simple : qualified;
    }
    bool is_near = is_in_package(name, names->package);
    /* An import would hide a class of the package. */
    if (!is_near && class_find_quietly(names->vm, gc_format("%s%s", names->package, simple))) return qualified;
    GC_PUSH(&names->imports, (Import){simple, qualified, !is_near && !is_in_package(name, "java/lang/")});
    return simple;
}

const char *names_without_arguments(Names *names, Class *class) {
    if (class->component) return gc_format("%s[]", names_class(names, class->component));
    if (!class->file) return class->name;
    const InnerClass *nesting = classfile_nesting(class->file);
    Class *outer =
        nesting && nesting->outer && nesting->simple_name ? class_find_quietly(names->vm, nesting->outer) : NULL;
    return outer ? gc_format("%s.%s", names_without_arguments(names, outer), nesting->simple_name)
                 : names_top_level(names, class->name);
}

bool class_is_generic(const Class *class) {
    const char *signature = class->file ? attribute_signature(class->file, class->file->attributes) : NULL;
    return signature && *signature == '<';
}

const char *names_class(Names *names, Class *class) {
    names->has_raw_types |= class_is_generic(class);
    return names_without_arguments(names, class);
}

bool names_keep_arguments(const Names *names, const Type *type) {
    for (uint32_t i = 0; i < type->count; i++) {
        const Type *argument = type->arguments[i];
        if (argument->count && !names_keep_arguments(names, argument)) return false;
        if (argument->is_loose || !names_may_use_class(names, argument->class)) return false;
    }
    return type->count && !type->is_loose && !names->wants_raw_types;
}

const char *names_type(Names *names, const Type *type) {
    Class *class = names_usable_class(names, type->class);
    if (!names_keep_arguments(names, type) || class != type->class || class->component)
        return names_class(names, class);
    const char *list = "";
    for (uint32_t i = 0; i < type->count; i++)
        list = gc_format("%s%s%s", list, i ? ", " : "", names_type(names, type->arguments[i]));
    return gc_format("%s<%s>", names_without_arguments(names, class), list);
}

const char *names_with_wildcards(Names *names, Class *class) {
    if (!class_is_generic(class) || names->wants_raw_types) return names_class(names, class);
    const char *list = "?";
    for (uint32_t i = type_with_bounds(names->vm, class)->count; i > 1; i--) list = gc_format("%s, ?", list);
    return gc_format("%s<%s>", names_without_arguments(names, class), list);
}

const char *names_assertion(Names *names, const char *name) {
    VECTOR_EACH (used, &names->assertions) {
        if (strcmp(*used, name) == 0) return name;
    }
    GC_PUSH(&names->assertions, name);
    return name;
}

Names *names_new(Vm *vm, const Class *tested) {
    Names *names = gc_allocate(sizeof *names);
    *names = (Names){.vm = vm, .package = gc_string(tested->name, package_length(tested->name))};
    return names;
}
