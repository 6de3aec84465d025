#include "vm/runtime/free/types.h"

#include "vm/classfile/descriptor.h"

enum { MOST_NESTING = 32 };

typedef VECTOR(const Type *) Types;

/* What a type variable stands for. */
typedef struct Meaning {
    const char *name;
    const Type *type;
    const struct Meaning *next;
} Meaning;

/* Reads the grammar of JVMS 4.7.9.1. After a mistake `at` is NULL. */
typedef struct Reader {
    Vm *vm;
    const char *at;
    const Meaning *meanings;
    unsigned nesting;
} Reader;

const Type *type_plain(Class *class) {
    Type *type = gc_allocate(sizeof *type);
    type->class = class;
    return type;
}

static const Type *type_with(Class *class, Types arguments) {
    Type *type = gc_allocate(sizeof *type);
    *type = (Type){class, (uint32_t)arguments.count, arguments.items};
    return type;
}

const Type *type_like(Class *class, const Type *other) {
    const char *signature = attribute_signature(class->file, class->file->attributes);
    return signature && *signature == '<' ? type_with(class, (Types){other->arguments, other->count})
                                          : type_plain(class);
}

const Type *array_type_of(Vm *vm, const Type *component) {
    Types arguments = {0};
    GC_PUSH(&arguments, component);
    return type_with(class_array_of(vm, component->class), arguments);
}

const Type *type_argument(const Vm *vm, const Type *type, uint32_t index) {
    if (index < type->count) return type->arguments[index];
    return type_plain(type->class->component ? type->class->component : vm->known.object);
}

static bool take(Reader *reader, char letter) {
    if (!reader->at || *reader->at != letter) return false;
    reader->at++;
    return true;
}

static bool goes_on(const Reader *reader, char end) {
    return reader->at && *reader->at != end;
}

static const char *read_name(Reader *reader) {
    size_t length = reader->at ? strcspn(reader->at, ".;<>:") : 0;
    const char *name = length ? gc_string(reader->at, length) : "";
    reader->at = length ? reader->at + length : NULL;
    return name;
}

static const Type *read_type(Reader *reader);

static const Type *read_class_type(Reader *reader) {
    const char *name = "";
    Types arguments;
    do {
        name = gc_format("%s%s%s", name, *name ? "$" : "", read_name(reader));
        arguments = (Types){0};
        if (!take(reader, '<')) continue;
        while (goes_on(reader, '>')) GC_PUSH(&arguments, read_type(reader));
        take(reader, '>');
    } while (take(reader, '.'));
    if (!take(reader, ';')) reader->at = NULL;
    Class *class = reader->at && !reader->vm->signal ? class_find(reader->vm, name) : NULL;
    return class ? type_with(class, arguments) : NULL;
}

static const Type *read_variable(Reader *reader) {
    const char *name = read_name(reader);
    if (!take(reader, ';')) reader->at = NULL;
    const Meaning *meaning = reader->meanings;
    while (meaning && strcmp(meaning->name, name) != 0) meaning = meaning->next;
    return meaning ? meaning->type : NULL;
}

/* A wildcard stands for its bound. */
static const Type *read_type(Reader *reader) {
    const Type *type = NULL;
    if (!take(reader, '+')) take(reader, '-');
    if (++reader->nesting > MOST_NESTING) reader->at = NULL;
    if (take(reader, 'L'))
        type = read_class_type(reader);
    else if (take(reader, 'T'))
        type = read_variable(reader);
    else if (take(reader, '['))
        type = array_type_of(reader->vm, read_type(reader));
    else if (goes_on(reader, '\0') && strchr("ZBCSIJFD", *reader->at))
        type = type_plain(class_primitive(reader->vm, *reader->at++));
    else if (!take(reader, '*'))
        reader->at = NULL;
    reader->nesting--;
    return type ? type : type_plain(reader->vm->known.object);
}

static void give_meaning(Reader *reader, const char *name, const Type *type) {
    Meaning *meaning = gc_allocate(sizeof *meaning);
    *meaning = (Meaning){name, type, reader->meanings};
    reader->meanings = meaning;
}

/* A type of its own for the first of them, or NULL. */
static const Type *read_bounds(Reader *reader) {
    Type *first = NULL;
    while (take(reader, ':')) {
        const Type *bound = goes_on(reader, ':') ? read_type(reader) : NULL;
        if (!bound) continue;
        bool is_loose = first || bound->count || bound->is_loose;
        if (!first) first = memcpy(gc_allocate(sizeof *first), bound, sizeof *first);
        first->is_loose = is_loose;
    }
    return first;
}

/* Each declared variable stands for its argument in `given`, which may be NULL, or else for its first bound. */
static Types read_declarations(Reader *reader, const Type *given) {
    Types types = {0};
    if (!take(reader, '<')) return types;
    while (goes_on(reader, '>')) {
        const char *name = read_name(reader);
        const Type *type = read_bounds(reader);
        if (!type) reader->at = NULL;
        if (!type) break;
        const Type *argument = given && types.count < given->count ? given->arguments[types.count] : NULL;
        GC_PUSH(&types, argument && class_is_subtype(argument->class, type->class) ? argument : type);
        give_meaning(reader, name, VECTOR_LAST(&types));
    }
    take(reader, '>');
    return types;
}

/* A reader that knows the type's variables, and is at its supertypes if the class has a signature. */
static Reader enter_class(Vm *vm, const Type *type) {
    const Class *class = type->class;
    Reader reader = {vm, class->file ? attribute_signature(class->file, class->file->attributes) : NULL};
    read_declarations(&reader, type);
    return reader;
}

const Type *type_with_bounds(Vm *vm, Class *class) {
    Reader reader = {vm, attribute_signature(class->file, class->file->attributes)};
    return type_with(class, read_declarations(&reader, NULL));
}

/* The type as one of its supertypes. */
static const Type *seen_as(Vm *vm, const Type *type, Class *supertype) {
    if (type->class == supertype) return type;
    for (Reader reader = enter_class(vm, type); goes_on(&reader, '\0');) {
        const Type *direct = read_type(&reader);
        if (direct->class != type->class && class_is_subtype(type->class, direct->class) &&
            class_is_subtype(direct->class, supertype))
            return seen_as(vm, direct, supertype);
    }
    Class *super = type->class->super;
    return super && class_is_subtype(super, supertype) ? seen_as(vm, type_plain(super), supertype)
                                                       : type_plain(supertype);
}

static Reader enter_member(Vm *vm, const Type *owner, Class *declaring, Attributes attributes) {
    const char *signature = attribute_signature(declaring->file, attributes);
    if (!signature) return (Reader){vm};
    Reader reader = enter_class(vm, owner ? seen_as(vm, owner, declaring) : type_plain(declaring));
    reader.at = signature;
    return reader;
}

static const Type *read_or_erase(Reader *reader, const char *descriptor) {
    const Type *type = reader->at ? read_type(reader) : NULL;
    Class *erasure = reader->vm->signal ? NULL : class_of_descriptor(reader->vm, descriptor);
    if (!erasure) return NULL;
    return type && reader->at && class_is_subtype(type->class, erasure) ? type : type_plain(erasure);
}

const Type *type_of_signature(Vm *vm, const char *signature) {
    Reader reader = {vm, signature};
    const Type *type = read_type(&reader);
    if (!reader.at && !vm->signal) vm_fatal(vm, "\"%s\" is not the signature of a type", signature);
    return vm->signal ? NULL : type;
}

const Type *type_of_field(Vm *vm, const Type *owner, const Field *field) {
    Reader reader = enter_member(vm, owner, field->owner, field->info->attributes);
    return read_or_erase(&reader, field->descriptor);
}

static unsigned count_parameters(Reader reader) {
    unsigned count = 0;
    for (; goes_on(&reader, ')'); count++) read_type(&reader);
    return count;
}

/* A reader at the first parameter. */
static Reader enter_method(Vm *vm, const Type *owner, const Method *method) {
    Reader reader = enter_member(vm, owner, method->owner, method->info->attributes);
    /* A generic factory mostly repeats the variables of its class. */
    read_declarations(&reader, method->access & ACC_STATIC ? owner : NULL);
    if (!take(&reader, '(')) reader.at = NULL;
    return reader;
}

const Type *type_of_result(Vm *vm, const Type *owner, const Method *method) {
    Reader reader = enter_method(vm, owner, method);
    while (goes_on(&reader, ')')) read_type(&reader);
    take(&reader, ')');
    return read_or_erase(&reader, descriptor_result(method->descriptor));
}

const Type **types_of_parameters(Vm *vm, const Type *owner, const Method *method) {
    Reader reader = enter_method(vm, owner, method);
    unsigned count = descriptor_parameter_count(method->descriptor), declared = count_parameters(reader);
    const Type **types = gc_allocate((count + 1) * sizeof(Type *));
    const char *descriptor = method->descriptor + 1;
    for (unsigned i = 0; i < count; i++, descriptor = descriptor_skip(descriptor)) {
        /* The signature leaves out the outer instance. */
        types[i] = read_or_erase(i + declared < count ? &(Reader){vm} : &reader, descriptor);
        if (!types[i]) return NULL;
    }
    return types;
}

const Type *type_of_subclass(Vm *vm, const Type *declared, Class *class) {
    if (class == declared->class) return declared;
    if (!declared->count) return type_plain(class);
    /* Each variable is followed by the identity of its bound. */
    Reader reader = {vm, attribute_signature(class->file, class->file->attributes)};
    Types arguments = read_declarations(&reader, NULL);
    const Type *supertype = seen_as(vm, type_with(class, arguments), declared->class);
    for (uint32_t i = 0; i < supertype->count && i < declared->count; i++) {
        size_t variable = 0;
        while (variable < arguments.count && arguments.items[variable] != supertype->arguments[i]) variable++;
        if (variable < arguments.count)
            arguments.items[variable] = declared->arguments[i];
        else if (!class_is_subtype(supertype->arguments[i]->class, declared->arguments[i]->class))
            return NULL;
    }
    return type_with(class, arguments);
}

bool type_fits(const Type *type, const Type *declared) {
    if (!class_is_subtype(type->class, declared->class)) return false;
    for (uint32_t i = 0; type->count == declared->count && i < type->count; i++) {
        if (!type_fits(type->arguments[i], declared->arguments[i])) return false;
    }
    return true;
}

const char *type_text(const Type *type) {
    if (type->class->component)
        return gc_format("%s[]", type_text(type->count ? type->arguments[0] : type_plain(type->class->component)));
    const char *text = class_simple_name(type->class);
    for (uint32_t i = 0; i < type->count; i++)
        text =
            gc_format("%s%s%s%s", text, i ? ", " : "<", type_text(type->arguments[i]), i + 1 < type->count ? "" : ">");
    return text;
}
