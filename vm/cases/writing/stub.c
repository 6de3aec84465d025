#include "vm/cases/writing/stub.h"

#include "vm/cases/inputs/stand_in.h"
#include "vm/cases/writing/literals.h"
#include "vm/natives/invoke/adapt.h"

#define LIST "java/util/List"
#define ITERATOR "java/util/Iterator"

static const char INDENT[] = "\n            ";

static const char *field_name(size_t index) {
    return gc_format("<stub %zu>", index);
}

static const char *fault_name(size_t index) {
    return gc_format("<fault %zu>", index);
}

static bool is_void(const Method *method) {
    return *descriptor_result(method->descriptor) == 'V';
}

/* The method's name if it has no argument, the one that it has, or a list of them. */
static void emit_told(Builder *builder, const Method *method) {
    unsigned count = descriptor_parameter_count(method->descriptor);
    if (!count) {
        emit_string(builder, method->name);
    } else if (count == 1) {
        emit_load(builder, method->descriptor + 1, 1);
        emit_conversion(builder, method->descriptor + 1, OBJECT_TYPE);
    } else {
        emit_boxed_arguments(builder, method->descriptor);
        emit_member(builder, JVM_INVOKESTATIC, "java/util/Arrays", "asList", "([" OBJECT_TYPE ")L" LIST ";");
    }
}

static void emit_fault(Builder *builder, size_t index) {
    Label past = {0};
    builder_field(builder, ACC_PRIVATE, fault_name(index), OBJECT_TYPE);
    emit(builder, JVM_ALOAD_0);
    emit_member(builder, JVM_GETFIELD, NULL, fault_name(index), OBJECT_TYPE);
    emit_jump(builder, JVM_IFNULL, &past);
    emit(builder, JVM_ALOAD_0);
    emit_member(builder, JVM_GETFIELD, NULL, fault_name(index), OBJECT_TYPE);
    emit(builder, JVM_ATHROW);
    emit_label(builder, &past);
}

/* Unless it has a fault to throw, its field holds the list to add to, or an iterator of answers. */
static void build_method(Builder *builder, const Method *method, size_t index) {
    const char *result = descriptor_result(method->descriptor),
               *held = is_void(method) ? "L" LIST ";" : "L" ITERATOR ";";
    builder_field(builder, ACC_PRIVATE, field_name(index), held);
    builder_method(builder, ACC_PUBLIC, method->name, method->descriptor);
    emit_fault(builder, index);
    emit(builder, JVM_ALOAD_0);
    emit_member(builder, JVM_GETFIELD, NULL, field_name(index), held);
    if (is_void(method)) {
        emit_told(builder, method);
        emit_member(builder, JVM_INVOKEINTERFACE, LIST, "add", "(" OBJECT_TYPE ")Z");
        emit(builder, JVM_POP);
    } else {
        emit_member(builder, JVM_INVOKEINTERFACE, ITERATOR, "next", "()" OBJECT_TYPE);
        emit_conversion(builder, OBJECT_TYPE, result);
    }
    emit_return(builder, result);
}

static Object *new_stub(Script *script, Class *class) {
    Classes *known = &caller_of(script->vm)->stubs;
    VECTOR_EACH (each, known) {
        if (stood_in_for(*each) == class) return object_new(script->vm, *each);
    }
    Builder builder = stand_in_begin(script->names, class);
    Methods methods = abstract_methods(class);
    for (size_t i = 0; i < methods.count; i++) build_method(&builder, methods.items[i], i);
    Class *made = builder_define(&builder, "java/lang/LinkageError");
    script->vm->signal = OUTCOME_NONE;
    script->has_failed |= !made;
    if (made) GC_PUSH(known, made);
    return made ? object_new(script->vm, made) : NULL;
}

static Expression declare_list(Script *script, const char *name) {
    Names *names = script->names;
    Expression list = {script_new_library(script, "java/util/ArrayList"),
                       gc_format("new %s<>()", names_top_level(names, "java/util/ArrayList")),
                       class_find(script->vm, LIST)};
    return script_declare(
        script, gc_format("%s<%s>", names_top_level(names, LIST), names_class(names, script->vm->known.object)), name,
        list);
}

/* What a method's field holds, and its body. */
typedef struct Body {
    Value held;
    const char *text;      /* an expression, or "" */
    const char *reference; /* a method reference that does the same, or NULL */
    Class *thrown;         /* if it does nothing but throw `held` */
} Body;

static Body body_that_lists(Script *script, const Method *method, Lines parameters, const char *name) {
    Expression list = declare_list(script, name);
    GC_PUSH(&script->sinks, list);
    const char *told =
        parameters.count ? parameters.items[0] : literal_of_object(script->names, string_new(script->vm, method->name));
    for (size_t i = 1; i < parameters.count; i++) told = gc_format("%s, %s", told, parameters.items[i]);
    if (parameters.count > 1)
        told = gc_format("%s.asList(%s)", names_top_level(script->names, "java/util/Arrays"), told);
    return (Body){list.value, gc_format("%s.add(%s)", list.text, told),
                  parameters.count == 1 ? gc_format("%s::add", list.text) : NULL};
}

/* The first exception that the method declares, if the JDK has it with a plain constructor. */
static Body body_that_throws(Script *script, const Method *method) {
    const char *name = method_declared_thrown(method, 0);
    Class *class = name ? class_find_quietly(script->vm, name) : NULL;
    const Method *constructor =
        class && class->origin == ORIGIN_JDK ? class_declared_method(class, "<init>", "()V") : NULL;
    if (!constructor || !(constructor->access & ACC_PUBLIC))
        class = class_find(script->vm, "java/lang/IllegalStateException");
    return (Body){script_new_library(script, class->name),
                  gc_format("{ throw new %s(); }", names_class(script->names, class)), .thrown = class};
}

static Value iterator_of(Script *script, Value list) {
    return script_call_library(script, LIST, "iterator", NULL, &list.first);
}

static Body body_that_repeats(Script *script, Expression answer) {
    Value copies = script_call_library(script, "java/util/Collections", "nCopies", NULL,
                                       (Slot[]){int_slot(INT32_MAX), answer.value.first});
    return (Body){iterator_of(script, copies), answer.text};
}

static Body body_that_answers(Script *script, const Stubbed *stubbed, const Type *result) {
    Names *names = script->names;
    Value list = script_new_library(script, "java/util/ArrayList");
    const char *texts = "";
    VECTOR_EACH (answer, &stubbed->answers) {
        script_call_library(script, LIST, "add", "(" OBJECT_TYPE ")Z", (Slot[]){list.first, answer->value.first});
        texts = gc_format("%s%s%s", texts, *texts ? ", " : "", answer->text);
    }
    char letter = result->class->letter;
    bool is_reference = descriptor_is_reference(letter);
    const char *element =
        is_reference ? names_type(names, result) : names_class(names, script->vm->known.boxes[letter_type(letter)]);
    const char *text = gc_format("%s.%sasList(%s).iterator()", names_top_level(names, "java/util/Arrays"),
                                 is_reference ? gc_format("<%s>", element) : "", texts);
    Expression answers = script_declare(script, gc_format("%s<%s>", names_top_level(names, ITERATOR), element),
                                        "answers", (Expression){iterator_of(script, list), text});
    return (Body){answers.value, gc_format("%s.next()", answers.text)};
}

static Lines parameter_names(const Script *script, const Method *method) {
    unsigned count = descriptor_parameter_count(method->descriptor);
    Lines parameters = {0};
    for (unsigned i = 0; i < count; i++)
        GC_PUSH(&parameters,
                script_free_name(script, count > 3 ? gc_format("x%u_", i + 1) : gc_format("%c", "xyz"[i])));
    return parameters;
}

static const char *lambda_text(Lines parameters, Body body) {
    if (body.reference) return body.reference;
    const char *list = "";
    VECTOR_EACH (each, &parameters) list = gc_format("%s%s%s", list, *list ? ", " : "", *each);
    return gc_format(parameters.count == 1 ? "%s -> %s" : "(%s) -> %s", list, *body.text ? body.text : "{}");
}

/* The erasure of a method's signature overrides it, whatever its wildcards are. */
static const char *method_text(Script *script, const Type *owner, const Method *method, Lines parameters, Body body) {
    const Type **types = types_of_parameters(script->vm, owner, method),
               *result = type_of_result(script->vm, owner, method);
    const char *list = "";
    for (size_t i = 0; types && types[i] && parameters.items; i++) {
        script->has_failed |= !names_may_use_class(script->names, types[i]->class);
        list = gc_format("%s%s%s %s", list, i ? ", " : "", names_class(script->names, types[i]->class),
                         parameters.items[i]);
    }
    const char *block = *body.text ? gc_format("{ %s%s; }", is_void(method) ? "" : "return ", body.text) : "{}";
    if (body.thrown) block = gc_format("throws %s %s", names_class(script->names, body.thrown), body.text);
    return gc_format("%s@Override public %s %s(%s) %s", INDENT, names_class(script->names, result->class), method->name,
                     list, block);
}

static bool can_be_lambda(const Stub *stub) {
    if (!(stub->type->class->access & ACC_INTERFACE) || stub->methods.count != 1) return false;
    const Method *method = stub->methods.items[0].method;
    const char *signature = attribute_signature(method->owner->file, method->info->attributes);
    return !signature || *signature != '<';
}

static Body body_of(Script *script, const Stub *stub, const Stubbed *stubbed, Lines parameters) {
    const Method *method = stubbed->method;
    if (stubbed->throws) return body_that_throws(script, method);
    if (is_void(method) && !stubbed->is_called) return (Body){script_new_library(script, "java/util/ArrayList"), ""};
    if (is_void(method))
        return body_that_lists(script, method, parameters,
                               can_be_lambda(stub) ? "received" : gc_format("%sCalls", method->name));
    return stubbed->answers.count == 1
               ? body_that_repeats(script, stubbed->answers.items[0])
               : body_that_answers(script, stubbed, type_of_result(script->vm, stub->type, method));
}

Expression stub_declare(Script *script, const Stub *stub, const char *name) {
    Object *object = new_stub(script, stub->type->class);
    if (!object) return (Expression){.text = "null"};
    const char *type = names_type(script->names, stub->type), *text = "";
    /* A lambda's parameter may not have the name of a variable, not even of the one that it is assigned to. */
    name = script_free_name(script, strlen(name) > 1 ? name : "function");
    for (size_t i = 0; i < stub->methods.count; i++) {
        const Stubbed *stubbed = &stub->methods.items[i];
        Lines parameters = parameter_names(script, stubbed->method);
        Body body = body_of(script, stub, stubbed, parameters);
        field_set(script->vm, object, class_field(object->class, body.thrown ? fault_name(i) : field_name(i), NULL),
                  body.held);
        text = can_be_lambda(stub)
                   ? lambda_text(parameters, body)
                   : gc_format("%s%s", text, method_text(script, stub->type, stubbed->method, parameters, body));
    }
    if (!can_be_lambda(stub))
        text = gc_format("new %s%s {%s%s}", type, stub->arguments, text, *text ? "\n        " : "");
    stub->slots[0] = object_slot(object);
    script_must_call(script, class_declared_method(object->class, "<init>", stub->constructor), stub->slots);
    return script_declare(script, type, name, (Expression){object_value(object), text, stub->type->class});
}

Expression stub_collector(Script *script, const char *name, Expression *list) {
    Class *consumer = class_find(script->vm, "java/util/function/Consumer");
    Object *object = new_stub(script, consumer);
    *list = declare_list(script, name);
    if (object) field_set(script->vm, object, class_field(object->class, field_name(0), NULL), list->value);
    return (Expression){object_value(object), gc_format("%s::add", list->text), consumer};
}
