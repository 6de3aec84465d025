/* Finding and making classes. */
#include "vm/classfile/classpath.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/operations.h"

/* Loading recurses on supertypes, so their depth is limited. */
enum { MOST_SUPERTYPE_LEVELS = 500, MOST_DIMENSIONS = 255 };

static Class *class_new(const char *name, Origin origin, char letter) {
    Class *class = gc_allocate(sizeof *class);
    class->name = name;
    class->origin = (uint8_t)origin;
    class->letter = letter;
    return class;
}

static void enter(Vm *vm, Class *class) {
    GC_PUSH(&vm->classes, class);
    map_put(&vm->classes_by_name, class->name, class);
}

Class *class_primitive(Vm *vm, char letter) {
    static const char *const names[] = {"boolean", "byte", "char", "short", "int", "long", "float", "double", "void"};
    size_t index = letter == 'V' ? TYPE_DOUBLE + 1 : letter_type(letter);
    if (!vm->primitives[index]) {
        Class *class = vm->primitives[index] = class_new(names[index], ORIGIN_JDK, letter);
        class->access = ACC_PUBLIC | ACC_FINAL | ACC_ABSTRACT;
        class->is_permanent = true;
        class->display[0] = class;
    }
    return vm->primitives[index];
}

Class *class_array_of(Vm *vm, Class *component) {
    static const uint8_t sizes[] = {1, 1, 2, 2, 4, 8, 4, 8};
    if (component->array) return component->array;
    const char *name = component->letter == 'L'   ? gc_format("[L%s;", component->name)
                       : component->letter == '[' ? gc_format("[%s", component->name)
                                                  : gc_format("[%c", component->letter);
    Class *class = component->array = class_new(name, component->origin, '[');
    class->component = component;
    class->access = (component->access & ACC_PUBLIC) | ACC_FINAL | ACC_ABSTRACT;
    class->element_size = descriptor_is_reference(component->letter) ? 8 : sizes[letter_type(component->letter)];
    class->is_permanent = true;
    class->super = class->display[0] = vm->known.object;
    class->depth = 1;
    class->display[1] = class;
    class->vtable = class->super->vtable;
    class->vtable_size = class->super->vtable_size;
    class->interfaces = class->all_interfaces = gc_allocate(2 * sizeof(Class *));
    class->interfaces[0] = vm->known.cloneable;
    class->interfaces[1] = vm->known.serializable;
    class->interface_count = class->all_interface_count = 2;
    enter(vm, class);
    return class;
}

static Class *load_supertype(Vm *vm, const Class *class, const char *name, bool as_interface) {
    Class *supertype = class_load(vm, name);
    if (!supertype) return NULL;
    bool fits = supertype->file && as_interface == !!(supertype->access & ACC_INTERFACE) &&
                !(supertype->access & ACC_FINAL && class->origin == ORIGIN_PROGRAM);
    if (fits) return supertype;
    throw_new(vm, "java/lang/IncompatibleClassChangeError", "%s cannot %s %s", class_java_name(class),
              as_interface ? "implement" : "extend", class_java_name(supertype));
    return NULL;
}

static bool load_supertypes(Vm *vm, Class *class) {
    const ClassFile *file = class->file;
    if (file->super_name) {
        class->super = load_supertype(vm, class, file->super_name, false);
        if (!class->super) return false;
    }
    class->interface_count = file->interface_count;
    class->interfaces = gc_allocate(file->interface_count * sizeof(Class *));
    for (uint32_t i = 0; i < file->interface_count; i++) {
        class->interfaces[i] = load_supertype(vm, class, file->interfaces[i], true);
        if (!class->interfaces[i]) return false;
    }
    return true;
}

static bool may_load(Vm *vm, const char *name) {
    VECTOR_EACH (waiting, &vm->loading) {
        if (strcmp(*waiting, name) != 0) continue;
        vm_fatal(vm, "class %s is its own supertype", name);
        return false;
    }
    if (vm->loading.count < MOST_SUPERTYPE_LEVELS) return true;
    vm_fatal(vm, "class %s lies below more than %d levels of supertypes", vm->loading.items[0], MOST_SUPERTYPE_LEVELS);
    return false;
}

Class *class_define(Vm *vm, ClassFile *file, Origin origin) {
    Class *class = class_new(file->name, origin, 'L');
    class->file = file;
    class->access = file->access;
    bool loaded = may_load(vm, file->name);
    if (loaded) {
        GC_PUSH(&vm->loading, file->name);
        loaded = load_supertypes(vm, class);
        vm->loading.count--;
    }
    if (!loaded) {
        classfile_free(file);
        return NULL;
    }
    enter(vm, class);
    class_link(vm, class);
    return class;
}

static ClassFile *read_class(Vm *vm, const char *name, Origin *origin) {
    const struct {
        ClassPath *path;
        Origin origin;
    } places[] = {{vm->jdk_path, ORIGIN_JDK}, {vm->api_path, ORIGIN_API}, {vm->program_path, ORIGIN_PROGRAM}};
    LoadedClass loaded = {0};
    char *error = NULL;
    Lookup lookup = LOOKUP_MISSING;
    for (size_t i = 0; i < COUNT_OF(places) && lookup == LOOKUP_MISSING; i++) {
        lookup = classpath_load(places[i].path, name, &loaded, &error);
        *origin = places[i].origin;
    }
    if (lookup == LOOKUP_DAMAGED) vm_fatal(vm, "%s", error);
    free(error);
    return lookup == LOOKUP_FOUND ? loaded.file : NULL;
}

static Class *find_element(Vm *vm, const char *descriptor) {
    size_t length = strlen(descriptor);
    if (length == 1 && strchr("ZBCSIJFD", *descriptor)) return class_primitive(vm, *descriptor);
    if (length < 3 || *descriptor != 'L' || descriptor[1] == '[' || descriptor[length - 1] != ';') return NULL;
    return class_find(vm, gc_string(descriptor + 1, length - 2));
}

Class *class_find(Vm *vm, const char *name) {
    Class *class = map_get(&vm->classes_by_name, name);
    if (class) return class;
    size_t dimensions = strspn(name, "[");
    if (dimensions) {
        class = dimensions <= MOST_DIMENSIONS ? find_element(vm, name + dimensions) : NULL;
        while (class && dimensions--) class = class_array_of(vm, class);
        return class;
    }
    /* A name is also a path, and must stay inside the class path. */
    if (!*name || *name == '/' || strpbrk(name, ".;[")) return NULL;
    Origin origin;
    ClassFile *file = read_class(vm, name, &origin);
    return file ? class_define(vm, file, origin) : NULL;
}

Class *class_load(Vm *vm, const char *name) {
    static const char missing[] = "java/lang/NoClassDefFoundError";
    Class *class = class_find(vm, name);
    if (class || vm->signal) return class;
    if (strcmp(name, missing) == 0 || !vm->known.throwable)
        vm_fatal(vm, "the JDK has no class %s", name);
    else
        throw_new(vm, missing, "%s", name);
    return NULL;
}

Class *class_of_descriptor(Vm *vm, const char *descriptor) {
    if (!descriptor_is_reference(*descriptor)) return class_primitive(vm, *descriptor);
    size_t length = (size_t)(descriptor_skip(descriptor) - descriptor), trim = *descriptor == 'L';
    Class *class = map_get_bytes(&vm->classes_by_name, descriptor + trim, length - 2 * trim);
    return class ? class : class_load(vm, gc_string(descriptor + trim, length - 2 * trim));
}

Class *class_find_quietly(Vm *vm, const char *name) {
    Object *exception = vm->exception;
    Class *class = *name == '[' ? class_load(vm, name) : class_find(vm, gc_string(name, strlen(name)));
    vm->signal = OUTCOME_NONE;
    vm->exception = exception;
    return class;
}
