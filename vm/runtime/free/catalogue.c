#include "vm/runtime/free/catalogue.h"

#include "vm/classfile/classpath.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/native.h"

typedef struct KnownWays {
    const Class *class;
    bool is_input;
    Ways ways;
} KnownWays;

typedef struct Catalogue {
    bool is_listed;
    Classes classes; /* the program's concrete ones, by name */
    VECTOR(KnownWays) known;
    VECTOR(Attempts *) attempts;
} Catalogue;

Shape shape_of(const Vm *vm, const Class *class) {
    static const struct {
        const char *name;
        Shape shape;
    } shapes[] = {{"java/lang/String", SHAPE_STRING},    {"java/lang/CharSequence", SHAPE_STRING},
                  {"java/util/List", SHAPE_LIST},        {"java/util/ArrayList", SHAPE_LIST},
                  {"java/util/Collection", SHAPE_LIST},  {"java/lang/Iterable", SHAPE_LIST},
                  {"java/util/Set", SHAPE_SET},          {"java/util/HashSet", SHAPE_SET},
                  {"java/util/Map", SHAPE_MAP},          {"java/util/HashMap", SHAPE_MAP},
                  {"java/util/Optional", SHAPE_OPTIONAL}};
    if (class->component) return SHAPE_ARRAY;
    if (class->super == vm->known.enumeration) return SHAPE_ENUM;
    if (class->origin != ORIGIN_JDK) return SHAPE_OBJECT;
    for (PrimitiveType type = TYPE_BOOLEAN; type <= TYPE_DOUBLE; type++) {
        if (class == vm->known.boxes[type]) return SHAPE_BOX;
    }
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        if (strcmp(shapes[i].name, class->name) == 0) return shapes[i].shape;
    }
    return SHAPE_OBJECT;
}

static Catalogue *catalogue_of(Vm *vm) {
    FreeValues *values = free_values(vm);
    if (!values->catalogue) values->catalogue = gc_allocate(sizeof *values->catalogue);
    return values->catalogue;
}

/* An enum stands for its constants' own classes too. */
static bool is_concrete(const Vm *vm, const Class *class) {
    if (class->access & ACC_ENUM) return class->super == vm->known.enumeration;
    return !(class->access & (ACC_ABSTRACT | ACC_INTERFACE | ACC_SYNTHETIC));
}

static int by_name(const void *one, const void *other) {
    return strcmp((*(Class *const *)one)->name, (*(Class *const *)other)->name);
}

/* A class that does not load, as in a jar whose optional dependencies are missing, has no instances. */
static void list_class(void *context, const char *name) {
    Vm *vm = context;
    Class *class = class_find_quietly(vm, name);
    if (class && class->origin == ORIGIN_PROGRAM && is_concrete(vm, class)) GC_PUSH(&catalogue_of(vm)->classes, class);
}

static Classes subclasses_of(Vm *vm, Class *class, bool is_input) {
    Catalogue *catalogue = catalogue_of(vm);
    Classes found = {0};
    if (is_concrete(vm, class) && (is_input || class->origin == ORIGIN_PROGRAM)) GC_PUSH(&found, class);
    if (class->access & ACC_FINAL) return found;
    if (vm->free->supplier)
        vm->free->supplier->add_subclasses(vm->free->supplier, class, &found);
    else if (!catalogue->is_listed)
        classpath_list_classes(vm->program_path, list_class, vm);
    catalogue->is_listed = true;
    VECTOR_EACH (each, &catalogue->classes) {
        if (*each != class && class_is_subtype(*each, class)) GC_PUSH(&found, *each);
    }
    /* A caller would pass these for an Object, a Number or a Comparable. */
    for (int i = 0; is_input && i <= TYPE_DOUBLE + 1; i++) {
        Class *usual = i <= TYPE_DOUBLE ? vm->known.boxes[i] : vm->known.string;
        if (class_is_subtype(usual, class)) classes_add(&found, usual);
    }
    if (found.count) qsort((void *)found.items, found.count, sizeof(Class *), by_name);
    return found;
}

static bool is_in_callers_nest(const Vm *vm, const Class *class) {
    const char *caller = vm->free->caller->name;
    size_t length = strcspn(caller, "$");
    return strncmp(class->name, caller, length) == 0 && class->name[length] == '$';
}

/* Only its own nest can pass an object of a private class, and there nothing is private. */
bool caller_may_use(const Vm *vm, const Class *owner, uint16_t access) {
    const InnerClass *nesting = classfile_nesting(owner->file);
    if (access & ACC_SYNTHETIC || (nesting && !nesting->outer)) return false;
    if (nesting && nesting->access & ACC_PRIVATE) return is_in_callers_nest(vm, owner);
    if (access & ACC_PRIVATE) return false;
    return (owner->access & ACC_PUBLIC && access & ACC_PUBLIC) || classes_share_package(owner, vm->free->caller);
}

/* A supplier is outside every nest. */
bool caller_assigns(const Vm *vm, const Construction *construction, const Field *field) {
    if (field->access & (ACC_STATIC | ACC_FINAL) ||
        (construction->assignment == ASSIGNS_PUBLIC && !(field->access & ACC_PUBLIC)))
        return false;
    const InnerClass *nesting = classfile_nesting(field->owner->file);
    return caller_may_use(vm, field->owner, field->access) &&
           !(vm->free->supplier && nesting && nesting->access & ACC_PRIVATE);
}

static Attempts *attempts_of(Vm *vm, const Class *class) {
    Catalogue *catalogue = catalogue_of(vm);
    VECTOR_EACH (each, &catalogue->attempts) {
        if ((*each)->class == class) return *each;
    }
    GC_PUSH(&catalogue->attempts, (Attempts *)gc_allocate(sizeof(Attempts)));
    VECTOR_LAST(&catalogue->attempts)->class = class;
    return VECTOR_LAST(&catalogue->attempts);
}

static void add_way(Vm *vm, Ways *ways, Class *class, Method *maker) {
    Way way = {.maker = maker, .attempts = maker ? attempts_of(vm, class) : NULL};
    GC_PUSH(&way.classes, class);
    GC_PUSH(ways, way);
}

static bool is_factory(const Class *class, const Method *method) {
    const char *result = descriptor_result(method->descriptor);
    size_t length = strlen(class->name);
    return method->access & ACC_STATIC && *result == 'L' && strncmp(result + 1, class->name, length) == 0 &&
           result[length + 1] == ';';
}

/* Those with the fewest parameters first. */
static bool add_makers(Vm *vm, Ways *ways, Class *class, bool wants_factories, bool is_input) {
    size_t first = ways->count;
    for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
        bool is_maker = wants_factories ? is_factory(class, method) : strcmp(method->name, "<init>") == 0;
        if (!is_maker || (is_input && !caller_may_use(vm, class, method->access))) continue;
        add_way(vm, ways, class, method);
        for (Way *way = &VECTOR_LAST(ways); way > ways->items + first; way--) {
            if (descriptor_parameter_count(way[-1].maker->descriptor) <= descriptor_parameter_count(method->descriptor))
                break;
            way->maker = way[-1].maker;
            way[-1].maker = method;
        }
    }
    return ways->count > first;
}

static Method *canonical_constructor(const Class *class) {
    if (strcmp(class->super->name, "java/lang/Record") != 0) return NULL;
    const char *parameters = "";
    for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
        if (!(field->access & ACC_STATIC)) parameters = gc_format("%s%s", parameters, field->descriptor);
    }
    return class_declared_method(class, "<init>", gc_format("(%s)V", parameters));
}

/* The library's own fields cannot be free, since its code relies on what its constructors put there. */
static bool inherits_library_fields(const Class *class) {
    while (class->origin == ORIGIN_PROGRAM) class = class->super;
    return class->field_slots;
}

static Ways find_ways(Vm *vm, Class *declared, bool is_input) {
    Classes classes = subclasses_of(vm, declared, is_input);
    Ways ways = {0};
    size_t plain = SIZE_MAX;
    VECTOR_EACH (each, &classes) {
        Class *class = *each;
        Method *canonical = class->super ? canonical_constructor(class) : NULL;
        if (shape_of(vm, class) != SHAPE_OBJECT) {
            add_way(vm, &ways, class, NULL);
        } else if (canonical && (!is_input || caller_may_use(vm, class, canonical->access))) {
            add_way(vm, &ways, class, canonical);
        } else if (is_input || inherits_library_fields(class)) {
            if (!add_makers(vm, &ways, class, false, is_input)) add_makers(vm, &ways, class, true, is_input);
        } else if (plain == SIZE_MAX) {
            plain = ways.count;
            add_way(vm, &ways, class, NULL);
        } else {
            GC_PUSH(&ways.items[plain].classes, class);
        }
    }
    /* Not for an interface: what its factories give is no sample of what a caller could implement. */
    if (is_input && !ways.count && !is_concrete(vm, declared) && !(declared->access & ACC_INTERFACE))
        add_makers(vm, &ways, declared, true, true);
    Supplier *supplier = is_input ? vm->free->supplier : NULL;
    return supplier ? supplier->revise_ways(supplier, declared, ways) : ways;
}

/* Without the classes whose supertypes have other type arguments. */
static Ways fitting(Vm *vm, Ways all, const Type *type) {
    Ways ways = {0};
    VECTOR_EACH (way, &all) {
        Way kept = *way;
        kept.classes = (Classes){0};
        VECTOR_EACH (class, &way->classes) {
            if (type_of_subclass(vm, type, *class)) GC_PUSH(&kept.classes, *class);
        }
        if (kept.classes.count && (!way->literal || type->arguments[0]->class == vm->known.object ||
                                   class_is_subtype(way->literal, type->arguments[0]->class)))
            GC_PUSH(&ways, kept);
    }
    if (!ways.count && all.count && all.items[0].literal) {
        GC_PUSH(&ways, all.items[0]);
        ways.items[0].literal = type->arguments[0]->class;
    }
    return vm->signal ? (Ways){0} : ways;
}

Ways ways_of(Vm *vm, const Type *type, Role role) {
    Catalogue *catalogue = catalogue_of(vm);
    bool is_input = role != ROLE_DECLARED;
    size_t i = 0;
    while (i < catalogue->known.count &&
           (catalogue->known.items[i].class != type->class || catalogue->known.items[i].is_input != is_input))
        i++;
    if (i == catalogue->known.count) {
        KnownWays known = {type->class, is_input, find_ways(vm, type->class, is_input)};
        GC_PUSH(&catalogue->known, known);
    }
    return type->count ? fitting(vm, catalogue->known.items[i].ways, type) : catalogue->known.items[i].ways;
}

static bool has_constants(const Class *class) {
    for (uint32_t i = 0; i < class->field_count; i++) {
        if (class->fields[i].access & ACC_ENUM) return true;
    }
    return false;
}

const char *type_obstacle(Vm *vm, const Type *type, Role role) {
    Class *class = type->class;
    if (!descriptor_is_reference(class->letter)) return NULL;
    Shape shape = shape_of(vm, class);
    const char *name = class_java_name(class);
    if (shape == SHAPE_ARRAY) return type_obstacle(vm, type_argument(vm, type, 0), role);
    if (shape == SHAPE_ENUM && !has_constants(class)) return gc_format("the enum %s has no constant", name);
    if (shape != SHAPE_OBJECT || ways_of(vm, type, role).count) return NULL;
    if (role == ROLE_DECLARED && class->origin != ORIGIN_PROGRAM)
        return gc_format("%s is a type of the library that no class of the program has; of the library's, only "
                         "strings, boxes, enums, List, Set, Map, Collection, Iterable and Optional can be free",
                         name);
    if (role == ROLE_DECLARED || !subclasses_of(vm, class, true).count)
        return gc_format("%s has no concrete class in the program or on its class path", name);
    return gc_format("%s has no constructor or static factory that a caller in the region's package could use", name);
}

const Attempts *next_unmakeable(Vm *vm) {
    VECTOR_EACH (each, &catalogue_of(vm)->attempts) {
        if ((*each)->has_succeeded || !(*each)->thrown || (*each)->is_reported) continue;
        (*each)->is_reported = true;
        return *each;
    }
    return NULL;
}
