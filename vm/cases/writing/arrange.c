#include "vm/cases/writing/arrange.h"

#include "vm/cases/inputs/stand_in.h"
#include "vm/cases/writing/literals.h"
#include "vm/cases/writing/overloads.h"
#include "vm/cases/writing/stub.h"
#include "vm/classfile/descriptor.h"
#include "vm/coverage/contacts.h"
#include "vm/runtime/free/call.h"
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

/* Gives it a variable if the test needs it again. `type` is the variable's, or NULL for that of the expression. */
static Expression finish(Arrangement *arrangement, const Sample *sample, const char *name, const Type *type,
                         Expression expression) {
    bool needs_name = sample->fields.count || sample->steps.count;
    VECTOR_EACH (each, &arrangement->named) needs_name |= *each == sample;
    if (!needs_name || arrangement->script->has_failed) return expression;
    const char *text = names_type(arrangement->script->names, type ? type : type_plain(expression.type));
    return name_it(arrangement, sample, text, name, expression);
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
    if (!field) return fail(script);
    contacts_read_static(script->vm->coverage, field);
    return (Expression){field_get(NULL, field), gc_format("%s.%s", names_class(script->names, class), field->name),
                        class_of_descriptor(script->vm, field->descriptor)};
}

static Expression arrange_class(Script *script, const Sample *sample) {
    Class *class = strcmp(sample->class_name, "int") == 0 ? class_primitive(script->vm, 'I')
                                                          : class_find_quietly(script->vm, sample->class_name);
    if (!class) return fail(script);
    Object *mirror = class_mirror(script->vm, class);
    return literal(script, mirror, mirror->class);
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
    return finish(arrangement, sample, name, NULL, (Expression){object_value(array), text, class});
}

static Expression arrange_collection(Arrangement *arrangement, const Sample *sample, const Type *declared,
                                     const char *name) {
    static const char *const classes[][2] = {{"java/util/List", "java/util/ArrayList"},
                                             {"java/util/Set", "java/util/HashSet"},
                                             {"java/util/Map", "java/util/HashMap"}};
    Script *script = arrangement->script;
    const char *own[] = {classes[sample->kind - SAMPLE_LIST][0], classes[sample->kind - SAMPLE_LIST][1]};
    if (sample->class_name && declared->class->access & ACC_INTERFACE) own[1] = sample->class_name;
    Class *class = initialised(script, own[1]);
    if (!class) return fail(script);
    Slot slots[] = {script_new_library(script, own[1]).first, {0}, {0}};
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

static Method *method_of(Script *script, const Sample *sample) {
    Class *class = initialised(script, sample->class_name);
    Method *method = class ? class_declared_method(class, sample->name, sample->descriptor) : NULL;
    script->has_failed |= !method;
    return method;
}

/* Two arguments for one type variable with a bound must be of one class. */
static bool clashes(const Invocation *call, const Type **types, const Expression *argument) {
    const Type *type = types[call->arguments.count];
    for (size_t i = 0; type->is_loose && argument->type && i < call->arguments.count; i++) {
        const Class *other = call->arguments.items[i].type;
        if (types[i] == type && other && other != argument->type) return true;
    }
    return false;
}

/* `seen` is the class in which javac looks the method up, and `owner` its type if that has arguments. */
static Invocation arrange_arguments(Arrangement *arrangement, const Method *method, const Class *seen,
                                    const Type *owner, Samples samples) {
    Script *script = arrangement->script;
    Invocation call = {.slots = gc_allocate((method->argument_slots + 2U) * sizeof(Slot)), .list = ""};
    const Type **types = types_of_parameters(script->vm, owner, method);
    bool is_exact = method->access & ACC_VARARGS || method_has_rival(seen, method) || script->names->wants_raw_types;
    const char *descriptor = method->descriptor + 1;
    for (uint32_t i = 0, slot = !(method->access & ACC_STATIC); i < samples.count && !script->has_failed; i++) {
        Class *erased = types && types[i] ? class_of_descriptor(script->vm, descriptor) : NULL;
        Expression each = erased
                              ? arrange_value(arrangement, samples.items[i], types[i], parameter_name(method, slot, i))
                              : fail(script);
        if (script->has_failed || !types || clashes(&call, types, &each)) each = fail(script);
        GC_PUSH(&call.arguments, each);
        bool needs_cast = each.type != erased ? is_exact : script->names->wants_raw_types && class_is_generic(erased);
        if (erased && needs_cast && names_may_use_class(script->names, erased))
            each.text =
                gc_format(*each.text == '-' ? "(%s) (%s)" : "(%s) %s", names_class(script->names, erased), each.text);
        call.list = gc_format("%s%s%s", call.list, i ? ", " : "", each.text);
        call.slots[slot] = each.value.first;
        if (descriptor_slots(*descriptor) == 2) call.slots[slot + 1] = each.value.second;
        slot += descriptor_slots(*descriptor);
        descriptor = descriptor_skip(descriptor);
    }
    call.list = gc_format("(%s)", call.list);
    return call;
}

static Invocation arrange_call(Arrangement *arrangement, const Method *method, const Expression *receiver,
                               const Type *owner, Samples samples) {
    Script *script = arrangement->script;
    bool is_below = receiver && receiver->type && class_is_subtype(receiver->type, method->owner);
    Invocation call = arrange_arguments(arrangement, method, is_below ? receiver->type : method->owner, owner, samples);
    const char *before = receiver ? script_as_receiver(script, *receiver, method->owner)
                                  : names_without_arguments(script->names, method->owner);
    script->names->has_raw_types |= *method->name == '<' && !owner && class_is_generic(method->owner);
    if (receiver) call.slots[0] = receiver->value.first;
    if (*method->name == '<') call.slots[0] = object_slot(object_new(script->vm, method->owner));
    call.text = *method->name == '<' ? gc_format("new %s%s%s", before, owner ? "<>" : "", call.list)
                                     : gc_format("%s.%s%s", before, method->name, call.list);
    return call;
}

Invocation arrange_invocation(Arrangement *arrangement, const Method *method, const Expression *receiver,
                              Samples arguments) {
    const Type *made = *method->name == '<' ? type_with_bounds(arrangement->script->vm, method->owner) : NULL;
    return arrange_call(arrangement, method, receiver,
                        made && names_keep_arguments(arrangement->script->names, made) ? made : NULL, arguments);
}

static void take_steps(Arrangement *arrangement, const Sample *sample, Expression object) {
    Script *script = arrangement->script;
    VECTOR_EACH (step, &sample->steps) {
        Method *method = method_of(script, *step);
        if (script->has_failed) return;
        Invocation call = arrange_invocation(arrangement, method, &object, (*step)->members);
        script_must_call(script, method, call.slots);
        GC_PUSH(&script->statements, gc_format("%s;", call.text));
    }
}

static void assign_fields(Arrangement *arrangement, const Sample *sample, Expression object) {
    Script *script = arrangement->script;
    VECTOR_EACH (assigned, &sample->fields) {
        Class *owner = script->has_failed ? NULL : initialised(script, (*assigned)->class_name);
        const Field *field = owner ? class_field(owner, (*assigned)->name, NULL) : NULL;
        if (field && !class_is_subtype(object.value.first.object->class, owner)) field = NULL;
        const Type *type = field ? type_of_field(script->vm, NULL, field) : NULL;
        Expression value =
            type ? arrange_value(arrangement, (*assigned)->members.items[0], type, field->name) : fail(script);
        if (script->has_failed || !field) return;
        Expression holder = {.text = object.text,
                             .type = class_field(object.type, field->name, NULL) == field ? object.type : NULL};
        field_set(script->vm, object.value.first.object, field, value.value);
        GC_PUSH(&script->statements,
                gc_format("%s.%s = %s;", script_as_receiver(script, holder, owner), field->name, value.text));
    }
}

static bool is_sink(const Class *class) {
    return strcmp(class->name, "java/io/StringWriter") == 0 ||
           strcmp(class->name, "java/io/ByteArrayOutputStream") == 0;
}

/* The type of what the maker gives, or NULL if that is written without arguments. */
static const Type *generic_type(const Script *script, const Method *maker, const Type *declared) {
    Class *made =
        *maker->name == '<' ? maker->owner : class_of_descriptor(script->vm, descriptor_result(maker->descriptor));
    if (!made || !class_is_generic(made)) return NULL;
    const Type *type = declared->count && class_is_subtype(made, declared->class)
                           ? type_of_subclass(script->vm, declared, made)
                           : type_with_bounds(script->vm, made);
    return type && names_keep_arguments(script->names, type) && !declared->is_loose ? type : NULL;
}

static Expression arrange_object(Arrangement *arrangement, const Sample *sample, const Type *declared,
                                 const char *name) {
    Script *script = arrangement->script;
    Method *maker = method_of(script, sample);
    if (!maker || !names_may_use_member(script->names, maker->owner, maker->access)) return fail(script);
    bool constructs = *maker->name == '<', has_receiver = method_has_receiver(maker);
    if (constructs && class_is_inner(maker->owner)) return fail(script);
    const Type *generic = generic_type(script, maker, declared),
               *source = generic ? type_like(maker->owner, generic) : type_plain(maker->owner);
    /* What is done to a view, such as an iterator, shows in its source. */
    bool is_view =
        has_receiver && maker->owner->origin == ORIGIN_PROGRAM && !strstr(maker->descriptor, maker->owner->name);
    if (is_view) GC_PUSH(&arrangement->named, sample->members.items[0]);
    Expression receiver =
        has_receiver ? arrange_value(arrangement, sample->members.items[0], source, class_simple_name(maker->owner))
                     : (Expression){0};
    if (is_view) GC_PUSH(&script->sinks, receiver);
    Samples arguments = {sample->members.items + has_receiver, sample->members.count - has_receiver};
    Invocation call =
        arrange_call(arrangement, maker, has_receiver ? &receiver : NULL, has_receiver ? NULL : generic, arguments);
    Expression object = {script_must_call(script, maker, call.slots), call.text,
                         constructs ? maker->owner
                                    : class_of_descriptor(script->vm, descriptor_result(maker->descriptor))};
    if (constructs) object.value.first = call.slots[0];
    if (script->has_failed || !object.value.first.object || !object.type ||
        !names_may_use_class(script->names, object.type))
        return fail(script);
    if (is_sink(object.type)) GC_PUSH(&arrangement->named, sample);
    object = finish(arrangement, sample, name, generic, object);
    if (is_sink(object.type)) GC_PUSH(&script->sinks, object);
    return object;
}

/* As an object, but a primitive's text stays that of a primitive. */
static Expression arrange_answer(Arrangement *arrangement, const Sample *sample, const Type *type) {
    if (sample->kind >= SAMPLE_ARRAY) GC_PUSH(&arrangement->named, sample);
    Expression answer = arrange_value(arrangement, sample, type, "answer");
    if (sample->kind == SAMPLE_PRIMITIVE) answer.value = arrange_box(arrangement->script, sample).value;
    if (sample->kind == SAMPLE_BOX)
        answer.text = literal_of_primitive(arrangement->script->names, sample->bits, sample->type);
    return answer;
}

/* A method that the search has not seen called gives zero or null. */
static Stubbed arrange_answers(Arrangement *arrangement, const Sample *sample, const Type *owner, Method *method) {
    const Type *type = type_of_result(arrangement->script->vm, owner, method);
    Stubbed stubbed = {method};
    Samples answers = {0};
    VECTOR_EACH (each, &sample->answers) {
        if (strcmp((*each)->name, method->name) != 0 || strcmp((*each)->descriptor, method->descriptor) != 0) continue;
        stubbed.is_called = true;
        stubbed.throws = (*each)->throws;
        answers = (*each)->members;
    }
    if (!type) fail(arrangement->script);
    if (!type || type->class->letter == 'V' || stubbed.throws) return stubbed;
    if (!answers.count) {
        bool is_reference = descriptor_is_reference(type->class->letter);
        GC_PUSH(&answers, sample_new(is_reference ? SAMPLE_NULL : SAMPLE_PRIMITIVE));
        if (!is_reference) answers.items[0]->type = letter_type(type->class->letter);
    }
    VECTOR_EACH (each, &answers) {
        Expression answer = arrange_answer(arrangement, *each, type);
        GC_PUSH(&stubbed.answers, answer);
    }
    return stubbed;
}

static Expression arrange_stand_in(Arrangement *arrangement, const Sample *sample, const Type *declared,
                                   const char *name) {
    Script *script = arrangement->script;
    Class *class = initialised(script, sample->class_name);
    const Class *super = !class || class->access & ACC_INTERFACE ? script->vm->known.object : class;
    const Method *constructor = class_declared_method(super, sample->name, sample->descriptor);
    if (!class || !constructor) return fail(script);
    Stub stub = {declared->class == class && names_keep_arguments(script->names, declared) ? declared
                                                                                           : type_plain(class),
                 .constructor = sample->descriptor};
    Invocation call = arrange_arguments(arrangement, constructor, super, stub.type, sample->members);
    stub.slots = call.slots;
    stub.arguments = call.list;
    Methods methods = abstract_methods(class);
    VECTOR_EACH (method, &methods) {
        Stubbed stubbed = arrange_answers(arrangement, sample, stub.type, *method);
        GC_PUSH(&stub.methods, stubbed);
    }
    if (script->has_failed) return fail(script);
    Expression made = stub_declare(script, &stub, name);
    GC_PUSH(&arrangement->variables, (Arranged){sample, made});
    return made;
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
                      : sample->kind == SAMPLE_OBJECT   ? arrange_object(arrangement, sample, declared, name)
                      : sample->kind == SAMPLE_STAND_IN ? arrange_stand_in(arrangement, sample, declared, name)
                                                        : arrange_collection(arrangement, sample, declared, name);
    /* With other arguments, a method may hand out an object of another class. */
    const Object *object = made.value.first.object;
    if (object && !class_is_subtype(object->class, declared->class)) made = fail(arrangement->script);
    take_steps(arrangement, sample, made);
    assign_fields(arrangement, sample, made);
    arrangement->unfinished.count--;
    GC_PUSH(&arrangement->objects, (Arranged){sample, made});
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
    case SAMPLE_CLASS: return arrange_class(script, sample);
    default: return arrange_composite(arrangement, sample, declared, name);
    }
}
