#include "vm/cases/writing/arrange.h"

#include "vm/cases/writing/literals.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/make.h"
#include "vm/runtime/sandbox.h"
#include "vm/runtime/strings.h"

#define OBJECT "Ljava/lang/Object;"

static Expression fail(Script *script) {
    script->has_failed = true;
    script->vm->signal = OUTCOME_NONE;
    return (Expression){.text = "null"};
}

static Class *initialised(Script *script, const char *name) {
    Class *class = class_load(script->vm, name);
    if (class && names_may_use_class(script->names, class) &&
        (class->component || sandbox_initialise(script->vm, class, INT32_MAX, &(Value){0}) == OUTCOME_RETURNED))
        return class;
    fail(script);
    return NULL;
}

static Expression literal(Script *script, Object *object, Class *type) {
    const char *text = literal_of_object(script->names, object);
    return text ? (Expression){object_value(object), text, type} : fail(script);
}

static Expression name_it(Arrangement *arrangement, const Sample *sample, const char *type, const char *name,
                          Expression expression) {
    expression = script_declare(arrangement->script, type, name, expression);
    GC_PUSH(&arrangement->variables, (Arranged){sample, expression});
    return expression;
}

/* Gives it a variable if the test needs it again. */
static Expression finish(Arrangement *arrangement, const Sample *sample, const char *name, Expression expression) {
    bool needs_name = sample->fields.count || arrangement->script->vm->options.allows_aliases;
    VECTOR_EACH (each, &arrangement->named) needs_name |= *each == sample;
    if (!needs_name || arrangement->script->has_failed) return expression;
    return name_it(arrangement, sample, names_class(arrangement->script->names, expression.type), name, expression);
}

static Expression arrange_box(Script *script, const Sample *sample) {
    Class *box = script->vm->known.boxes[sample->type];
    Value value = bits_value(sample->bits, sample->type);
    const char *descriptor = gc_format("(%c)L%s;", type_letter(sample->type), box->name);
    return literal(
        script,
        script_call_library(script, box->name, "valueOf", descriptor, (Slot[]){value.first, value.second}).first.object,
        box);
}

static Expression arrange_string(Script *script, const Sample *sample) {
    Vm *vm = script->vm;
    Object *string = string_from_utf16(vm, sample->units.items, sample->units.count);
    Expression made = literal(script, sample->is_unshared ? string : string_intern(vm, string), vm->known.string);
    if (sample->is_unshared) made.text = gc_format("new %s(%s)", names_class(script->names, made.type), made.text);
    return made;
}

static Expression arrange_constant(Script *script, const Sample *sample) {
    Class *class = initialised(script, sample->class_name);
    const Field *field = class ? class_field(class, sample->name, NULL) : NULL;
    return field ? literal(script, field_get(NULL, field).first.object, class) : fail(script);
}

static Expression arrange_array(Arrangement *arrangement, const Sample *sample, const Type *declared,
                                const char *name) {
    Script *script = arrangement->script;
    Class *class = initialised(script, sample->class_name);
    Array *array = class ? array_new(script->vm, class, (int32_t)sample->members.count) : NULL;
    if (!array) return fail(script);
    const Type *element =
        declared->class == class ? type_argument(script->vm, declared, 0) : type_plain(class->component);
    const char *list = "";
    bool has_variables = false;
    for (int32_t i = 0; i < array->length && !script->has_failed; i++) {
        size_t before = script->variables.count;
        Expression each = arrange_value(arrangement, sample->members.items[i], element, "element");
        has_variables |= script->variables.count > before || (each.type && each.type->component);
        array_set(script->vm, array, i, each.value);
        if (descriptor_is_reference(class->component->letter))
            list = gc_format("%s%s%s", list, i ? ", " : "", each.text);
    }
    const char *text = has_variables ? NULL : literal_of_object(script->names, (Object *)array);
    if (!text && !*list) return fail(script);
    if (!text) text = gc_format("new %s {%s}", names_class(script->names, class), list);
    return finish(arrangement, sample, name, (Expression){object_value(array), text, class});
}

static Expression arrange_collection(Arrangement *arrangement, const Sample *sample, const Type *declared,
                                     const char *name) {
    static const char *const classes[][2] = {{"java/util/List", "java/util/ArrayList"},
                                             {"java/util/Set", "java/util/HashSet"},
                                             {"java/util/Map", "java/util/HashMap"}};
    Script *script = arrangement->script;
    const char *const *own = classes[sample->kind - SAMPLE_LIST];
    Class *class = initialised(script, own[1]);
    if (!class) return fail(script);
    Slot slots[] = {object_slot(object_new(script->vm, class)), {0}, {0}};
    script_call_library(script, own[1], "<init>", "()V", slots);
    uint32_t width = sample->kind == SAMPLE_MAP ? 2 : 1;
    const Type *arguments[] = {type_argument(script->vm, declared, 0), type_argument(script->vm, declared, 1)};
    Type type = {declared->class == class ? class : class_find(script->vm, own[0]), width, arguments};
    Expression made = {{slots[0]}, gc_format("new %s<>()", names_top_level(script->names, own[1])), type.class};
    made = name_it(arrangement, sample, names_type(script->names, &type), name, made);
    for (size_t i = 0; i + width <= sample->members.count && !script->has_failed; i += width) {
        const char *list = "";
        for (uint32_t k = 0; k < width; k++) {
            Expression each =
                arrange_value(arrangement, sample->members.items[i + k], arguments[k], k ? "value" : "element");
            slots[k + 1] = each.value.first;
            list = gc_format("%s%s%s", list, k ? ", " : "", each.text);
        }
        const char *adder = width == 2 ? "put" : "add";
        script_call_library(script, own[1], adder, width == 2 ? "(" OBJECT OBJECT ")" OBJECT : "(" OBJECT ")Z", slots);
        GC_PUSH(&script->statements, gc_format("%s.%s(%s);", made.text, adder, list));
    }
    return made;
}

static Expression arrange_optional(Arrangement *arrangement, const Sample *sample, const Type *declared) {
    static const char optional[] = "java/util/Optional";
    Script *script = arrangement->script;
    Expression present = {.text = ""};
    if (sample->members.count)
        present =
            arrange_value(arrangement, sample->members.items[0], type_argument(script->vm, declared, 0), "present");
    Value value = script_call_library(script, optional, "ofNullable", NULL, &present.value.first);
    const char *text =
        gc_format("%s.%s(%s)", names_top_level(script->names, optional), *present.text ? "of" : "empty", present.text);
    return (Expression){value, text, class_find(script->vm, optional)};
}

static void assign_fields(Arrangement *arrangement, const Sample *sample, Expression object) {
    Script *script = arrangement->script;
    VECTOR_EACH (assigned, &sample->fields) {
        const Field *field = script->has_failed ? NULL : class_field(object.type, assigned->name, NULL);
        const Type *type = field ? type_of_field(script->vm, NULL, field) : NULL;
        Expression value = type ? arrange_value(arrangement, assigned->value, type, field->name) : fail(script);
        if (script->has_failed) return;
        field_set(script->vm, object.value.first.object, field, value.value);
        GC_PUSH(&script->statements, gc_format("%s.%s = %s;", object.text, field->name, value.text));
    }
}

static Expression arrange_object(Arrangement *arrangement, const Sample *sample, const char *name) {
    Script *script = arrangement->script;
    Class *class = initialised(script, sample->class_name);
    Method *maker = class ? class_declared_method(class, sample->name, sample->descriptor) : NULL;
    if (!maker || !names_may_use_member(script->names, class, maker->access) || class_is_inner(class))
        return fail(script);
    Invocation call = arrange_invocation(arrangement, maker, NULL, sample->members.items, sample->members.count);
    const char *type = names_class(script->names, class);
    Expression object = {.type = class};
    if (maker->access & ACC_STATIC) {
        object.value = script_must_call(script, maker, call.slots);
        object.text = gc_format("%s.%s", type, call.text);
        object.type = class_of_descriptor(script->vm, descriptor_result(maker->descriptor));
    } else {
        object.value.first = call.slots[0] = object_slot(object_new(script->vm, class));
        script_must_call(script, maker, call.slots);
        object.text = gc_format("new %s%s", type, call.text);
    }
    if (!object.value.first.object || !object.type || !names_may_use_class(script->names, object.type))
        return fail(script);
    object = finish(arrangement, sample, name, object);
    assign_fields(arrangement, sample, object);
    return object;
}

static Expression arrange_composite(Arrangement *arrangement, const Sample *sample, const Type *declared,
                                    const char *name) {
    VECTOR_EACH (earlier, &arrangement->variables) {
        if (earlier->sample == sample) return earlier->expression;
    }
    /* What is among its own elements or arguments cannot be written down. */
    VECTOR_EACH (outer, &arrangement->unfinished) {
        if (*outer == sample) return fail(arrangement->script);
    }
    GC_PUSH(&arrangement->unfinished, sample);
    Expression made = sample->kind == SAMPLE_ARRAY      ? arrange_array(arrangement, sample, declared, name)
                      : sample->kind == SAMPLE_OPTIONAL ? arrange_optional(arrangement, sample, declared)
                      : sample->kind == SAMPLE_OBJECT   ? arrange_object(arrangement, sample, name)
                                                        : arrange_collection(arrangement, sample, declared, name);
    arrangement->unfinished.count--;
    return made;
}

Expression arrange_value(Arrangement *arrangement, const Sample *sample, const Type *declared, const char *name) {
    Script *script = arrangement->script;
    Vm *vm = script->vm;
    if (script->has_failed) return fail(script);
    switch (sample->kind) {
    case SAMPLE_PRIMITIVE:
        return (Expression){bits_value(sample->bits, sample->type),
                            literal_of_primitive(script->names, sample->bits, sample->type),
                            class_primitive(vm, type_letter(sample->type))};
    case SAMPLE_NULL: return (Expression){.text = "null"};
    case SAMPLE_BOX: return arrange_box(script, sample);
    case SAMPLE_STRING: return arrange_string(script, sample);
    case SAMPLE_CONSTANT: return arrange_constant(script, sample);
    default: return arrange_composite(arrangement, sample, declared, name);
    }
}

static bool has_rival(const Class *class, const Method *method) {
    unsigned count = descriptor_parameter_count(method->descriptor);
    for (const Method *other = class->methods; other < class->methods + class->method_count; other++) {
        if (strcmp(other->name, method->name) == 0 && strcmp(other->descriptor, method->descriptor) != 0 &&
            !(other->access & ACC_SYNTHETIC) &&
            (other->access & ACC_VARARGS || descriptor_parameter_count(other->descriptor) == count))
            return true;
    }
    return false;
}

/* Whether javac might pick another method, or another type, for an argument that is not of the declared class. */
static bool needs_exact_types(const Method *method) {
    bool needs = method->access & ACC_VARARGS || has_rival(method->owner, method);
    for (const Class *above = method->owner->super; above && *method->name != '<'; above = above->super)
        needs |= has_rival(above, method);
    for (uint32_t i = 0; i < method->owner->all_interface_count; i++)
        needs |= has_rival(method->owner->all_interfaces[i], method);
    return needs;
}

Invocation arrange_invocation(Arrangement *arrangement, const Method *method, const Type *owner,
                              const Sample *const *samples, size_t count) {
    Script *script = arrangement->script;
    Invocation call = {.slots = gc_allocate((method->argument_slots + 2U) * sizeof(Slot)), .text = ""};
    const Type **types = types_of_parameters(script->vm, owner, method);
    bool is_exact = needs_exact_types(method),
         is_generic = method->info && attribute_find(method->info->attributes, "Signature");
    const char *descriptor = method->descriptor + 1;
    for (uint32_t i = 0, slot = !(method->access & ACC_STATIC); i < count && !script->has_failed; i++) {
        Class *erased = types && types[i] ? class_of_descriptor(script->vm, descriptor) : NULL;
        Expression each =
            erased ? arrange_value(arrangement, samples[i], types[i], parameter_name(method, slot, i)) : fail(script);
        GC_PUSH(&call.arguments, each);
        /* Arguments for one type variable may be of classes that javac cannot reconcile. */
        bool may_clash = is_generic && each.type && !types[i]->count && erased != script->vm->known.object;
        if (erased && each.type != erased && (is_exact || may_clash) && names_may_use_class(script->names, erased))
            each.text = gc_format("(%s) %s", names_class(script->names, erased), each.text);
        call.text = gc_format("%s%s%s", call.text, i ? ", " : "", each.text);
        call.slots[slot] = each.value.first;
        if (descriptor_slots(*descriptor) == 2) call.slots[slot + 1] = each.value.second;
        slot += descriptor_slots(*descriptor);
        descriptor = descriptor_skip(descriptor);
    }
    call.text = gc_format("%s(%s)", *method->name == '<' ? "" : method->name, call.text);
    return call;
}
