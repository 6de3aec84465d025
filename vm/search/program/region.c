#include "vm/search/program/region.h"

#include <errno.h>

#include "base/unicode.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/call.h"
#include "vm/runtime/free/catalogue.h"
#include "vm/runtime/native.h"

static char *replacing(const char *text, char from, char to) {
    char *copy = gc_string(text, strlen(text));
    for (char *each = copy; (each = strchr(each, from));) *each = to;
    return copy;
}

/* Turns what loading a class has signalled into a message. */
static void take_signal(Vm *vm, const char *name, char **error) {
    if (!vm->signal) return;
    *error = vm->exception ? string_format("cannot load %s: %s", name, throwable_summary(vm, vm->exception))
                           : string_copy(vm->error);
    vm->signal = OUTCOME_NONE;
    vm->exception = NULL;
}

Class *program_class(Vm *vm, const char *name, char **error) {
    char *internal = replacing(name, '.', '/');
    Class *class = class_find(vm, internal);
    for (char *slash; !class && !vm->signal && (slash = strrchr(internal, '/')); class = class_find(vm, internal))
        *slash = '$';
    take_signal(vm, name, error);
    return class && class->file ? class : NULL;
}

/* `Inner`, `Outer.Inner` and `archive.Outer.Inner` all name archive.Outer$Inner. */
static bool names_class(const char *wanted, const char *name) {
    const char *dotted = replacing(name, '$', '.');
    wanted = replacing(wanted, '$', '.');
    size_t length = strlen(dotted), wanted_length = strlen(wanted);
    return wanted_length <= length && strcmp(dotted + length - wanted_length, wanted) == 0 &&
           (wanted_length == length || dotted[length - wanted_length - 1] == '.');
}

static const char *type_name(Vm *vm, const char *type) {
    if (*type == '[') return gc_format("%s[]", type_name(vm, type + 1));
    if (*type != 'L') return class_primitive(vm, *type)->name;
    const char *end = strchr(type, ';'), *start = end;
    while (start > type + 1 && start[-1] != '/' && start[-1] != '$') start--;
    return gc_string(start, (size_t)(end - start));
}

const char *region_parameter_list(Vm *vm, const Method *method) {
    const char *list = "";
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type))
        list = gc_format("%s%s%s", list, *list ? ", " : "", type_name(vm, type));
    return gc_format("(%s)", list);
}

static bool equal_but_for_spaces(const char *one, const char *other) {
    for (;; one++, other++) {
        one += strspn(one, " ");
        other += strspn(other, " ");
        if (*one != *other || !*one) return *one == *other;
    }
}

/* A parameter list with each class's full name. */
static const char *qualified_list(Vm *vm, const Method *method) {
    const char *list = "";
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        const char *element = type + strspn(type, "[");
        const char *name =
            *element == 'L'
                ? replacing(replacing(gc_string(element + 1, strcspn(element, ";") - 1), '/', '.'), '$', '.')
                : type_name(vm, element);
        for (const char *each = type; each < element; each++) name = gc_format("%s[]", name);
        list = gc_format("%s%s%s", list, *list ? "," : "", name);
    }
    return gc_format("(%s)", list);
}

const char *region_name(Vm *vm, const Method *method) {
    return gc_format("%s.%s%s", class_java_name(method->owner), method->name, qualified_list(vm, method));
}

static bool can_be_named(const Method *method) {
    return method->code && method->name[0] != '<' && !(method->access & ACC_SYNTHETIC);
}

static void add_matches(Vm *vm, Methods *found, const Class *class, const char *name, const char *parameters) {
    for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
        if (!method->code || method->access & ACC_BRIDGE || strcmp(method->name, name) != 0) continue;
        if (*name == '<' && method->access & (ACC_STATIC | ACC_SYNTHETIC)) continue;
        if (!parameters || equal_but_for_spaces(parameters, region_parameter_list(vm, method)) ||
            equal_but_for_spaces(parameters, qualified_list(vm, method)))
            GC_PUSH(found, method);
    }
}

static bool has_only_primitives(const Method *method) {
    for (const char *type = method->descriptor + 1; *type != ')'; type++) {
        if (descriptor_is_reference(*type)) return false;
    }
    return true;
}

static char *describe(Vm *vm, const char *opening, Methods methods) {
    enum { MOST_LISTED = 20 };
    Buffer text = {0};
    buffer_add(&text, opening);
    for (size_t i = 0; i < methods.count && i < MOST_LISTED; i++) {
        const Method *method = methods.items[i];
        buffer_format(&text, "\n  %s.%s%s", class_java_name(method->owner), method->name,
                      region_parameter_list(vm, method));
    }
    if (methods.count > MOST_LISTED) buffer_add(&text, "\n  …");
    return buffer_take(&text);
}

static Method *choose(Vm *vm, const char *name, Methods found, Methods all, char **error) {
    Methods launchable = {0};
    VECTOR_EACH (method, &found) {
        if (has_only_primitives(*method)) GC_PUSH(&launchable, *method);
    }
    if (found.count == 1) return found.items[0];
    if (launchable.count == 1) return launchable.items[0];
    *error =
        found.count
            ? describe(vm, gc_format("the region %s is ambiguous; name one of:", name), found)
            : describe(vm,
                       gc_format("there is no region %s%s", name, all.count ? "; these methods can be searched:" : ""),
                       all);
    return NULL;
}

/* Sets the region's method, and its class, which may inherit the method. */
static bool find_method(Vm *vm, Region *region, const char *name, const char *const *classes, char **error) {
    const char *parameters = strchr(name, '(');
    char *class_name = gc_string(name, parameters ? (size_t)(parameters - name) : strlen(name));
    char *colons = strstr(class_name, "::"), *separator = colons ? colons : strrchr(class_name, '.');
    const char *method_name = separator ? separator + (colons ? 2 : 1) : class_name;
    if (separator) *separator = '\0';
    if (strcmp(method_name, "new") == 0) method_name = "<init>";
    VECTOR(Class *) candidates = {0};
    for (; classes && *classes && !*error; classes++) {
        Class *class = !separator || names_class(class_name, *classes) ? program_class(vm, *classes, error) : NULL;
        if (class) GC_PUSH(&candidates, class);
    }
    if (separator && !candidates.count && !*error) {
        Class *class = program_class(vm, class_name, error);
        if (class) GC_PUSH(&candidates, class);
        if (!class && !*error) *error = string_format("there is no region %s: no class %s was found", name, class_name);
    }
    if (*error) return false;
    Methods found = {0}, all = {0};
    VECTOR_EACH (class, &candidates) {
        size_t before = found.count;
        for (const Class *in = *class; in && found.count == before;
             in = separator && *method_name != '<' ? in->super : NULL)
            add_matches(vm, &found, in, method_name, parameters);
        for (Method *method = (*class)->methods; method < (*class)->methods + (*class)->method_count; method++) {
            if (can_be_named(method)) GC_PUSH(&all, method);
        }
    }
    region->method = choose(vm, name, found, all, error);
    if (region->method) region->class = candidates.count == 1 ? candidates.items[0] : region->method->owner;
    return region->method;
}

static bool parse_character(const char *text, Bits *bits) {
    size_t length = strlen(text);
    bool is_quoted = length >= 3 && text[0] == '\'' && text[length - 1] == '\'';
    const char *cursor = text + is_quoted, *end = text + length - is_quoted;
    if (cursor == end) return false;
    *bits = utf8_decode(&cursor, end);
    return cursor == end && *bits <= UINT16_MAX;
}

static bool parse_integer(const char *text, PrimitiveType type, Bits *bits) {
    static const int64_t least[] = {0, INT8_MIN, 0, INT16_MIN, INT32_MIN, INT64_MIN};
    static const int64_t most[] = {1, INT8_MAX, UINT16_MAX, INT16_MAX, INT32_MAX, INT64_MAX};
    char *end;
    errno = 0;
    *bits = strtoll(text, &end, strstr(text, "0x") ? 16 : 10);
    bool is_whole = !*end || (type == TYPE_LONG && (strcmp(end, "L") == 0 || strcmp(end, "l") == 0));
    return end != text && is_whole && !errno && *bits >= least[type] && *bits <= most[type];
}

static bool parse_value(const char *text, PrimitiveType type, Value *value) {
    Bits bits = strcmp(text, "true") == 0;
    char *end = NULL;
    if (type >= TYPE_FLOAT) {
        *value = type == TYPE_FLOAT ? float_value(strtof(text, &end)) : double_value(strtod(text, &end));
        return end != text && (!*end || (!end[1] && strchr("fFdD", *end)));
    }
    bool is_valid = type == TYPE_BOOLEAN
                        ? bits || strcmp(text, "false") == 0
                        : (type == TYPE_CHAR && parse_character(text, &bits)) || parse_integer(text, type, &bits);
    *value = bits_value(bits, type);
    return is_valid;
}

static bool list_parameters(Vm *vm, Region *region, char **error) {
    const Method *method = region->method;
    const Type **types = types_of_parameters(vm, type_plain(region->class), method);
    take_signal(vm, gc_format("the parameters of %s", method->name), error);
    for (uint32_t i = 0, slot = !(method->access & ACC_STATIC); types && types[i]; i++) {
        char letter = types[i]->class->letter;
        GC_PUSH(&region->parameters,
                (Parameter){parameter_name(method, slot, i), letter, .is_free = true, .type = types[i]});
        slot += descriptor_slots(letter);
    }
    return types;
}

static bool parse_argument(const Vm *vm, Parameter *parameter, const char *text) {
    Class *class = parameter->type->class;
    if (!descriptor_is_reference(parameter->letter))
        return parse_value(text, letter_type(parameter->letter), &parameter->value);
    bool is_text = shape_of(vm, class) == SHAPE_STRING;
    if (!is_text && strcmp(text, "null") == 0) return true;
    parameter->text = text;
    for (PrimitiveType type = TYPE_BOOLEAN; type <= TYPE_DOUBLE; type++) {
        if (class == vm->known.boxes[type]) return parse_value(text, type, &parameter->value);
    }
    const Field *constant = shape_of(vm, class) == SHAPE_ENUM ? class_field(class, text, NULL) : NULL;
    return is_text || (constant && constant->access & ACC_ENUM);
}

static bool fix_parameter(Vm *vm, Region *region, const char *argument, char **error) {
    const char *equals = strchr(argument, '=');
    if (!equals) {
        *error = string_format("the argument \"%s\" is not of the form NAME=VALUE", argument);
        return false;
    }
    const char *name = gc_string(argument, (size_t)(equals - argument)), *names = "";
    VECTOR_EACH (parameter, &region->parameters) {
        names = gc_format("%s%s%s", names, *names ? ", " : "; it has ", parameter->name);
        if (strcmp(parameter->name, name) != 0) continue;
        parameter->is_free = false;
        if (parse_argument(vm, parameter, gc_string(equals + 1, strlen(equals + 1)))) return true;
        Shape shape = descriptor_is_reference(parameter->letter) ? shape_of(vm, parameter->type->class) : SHAPE_BOX;
        *error = string_format(
            "\"%s\" is not a value for the %s parameter %s%s", equals + 1, type_text(parameter->type), name,
            shape == SHAPE_BOX || shape == SHAPE_ENUM ? "" : "; only null can be given, or leave it free");
        return false;
    }
    *error = string_format("%s has no parameter %s%s", region->method->name, name, names);
    return false;
}

static bool can_be_free(Vm *vm, const Region *region, const Type *type, const char *what, char **error) {
    free_values(vm)->caller = region->class;
    const char *obstacle = type_obstacle(vm, type, ROLE_INPUT);
    take_signal(vm, type_text(type), error);
    if (obstacle && !*error)
        *error = string_format("%s of %s cannot be free: %s", what, region->method->name, obstacle);
    return !*error;
}

bool region_find(Vm *vm, Region *region, const char *name, const char *const *classes, const char *const *arguments,
                 char **error) {
    *error = NULL;
    if (!find_method(vm, region, name, classes, error) || !list_parameters(vm, region, error)) return false;
    for (; arguments && *arguments; arguments++) {
        if (!fix_parameter(vm, region, *arguments, error)) return false;
    }
    /* A test can still pass null for what it cannot make. */
    bool takes_null = vm->free && vm->free->supplier && !vm->options.forbids_null;
    VECTOR_EACH (parameter, &region->parameters) {
        if (parameter->is_free && descriptor_is_reference(parameter->letter) && !takes_null &&
            !can_be_free(vm, region, parameter->type, gc_format("the parameter %s", parameter->name), error))
            return false;
    }
    if (region_constructs(region) && region->class->access & (ACC_ABSTRACT | ACC_ENUM))
        *error = string_format("%s is abstract or an enum, so its constructor cannot be called",
                               class_java_name(region->class));
    if (region->method->access & ACC_STATIC || region_constructs(region)) return !*error;
    if (!(region->class->access & ACC_ABSTRACT) && !vm->options.frees_receiver)
        region->constructor = class_declared_method(region->class, "<init>", "()V");
    region->has_free_receiver = !region->constructor;
    return region->constructor || can_be_free(vm, region, type_plain(region->class), "the receiver", error);
}

const char *region_result(const Region *region) {
    return region_constructs(region) ? gc_format("L%s;", region->class->name)
                                     : descriptor_result(region->method->descriptor);
}

Value region_fixed_value(Vm *vm, const Parameter *parameter) {
    const Class *class = parameter->type->class;
    if (!parameter->text) return parameter->value;
    if (class->access & ACC_ENUM) return field_get(NULL, class_field(class, parameter->text, NULL));
    for (PrimitiveType type = TYPE_BOOLEAN; type <= TYPE_DOUBLE; type++) {
        if (class == vm->known.boxes[type]) return object_value(box_canonical(vm, type, parameter->value));
    }
    return object_value(string_new(vm, parameter->text));
}
