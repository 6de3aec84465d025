#include "vm/cases/writing/observe.h"

#include <ctype.h>
#include <math.h>

#include "vm/cases/digest.h"
#include "vm/cases/writing/elements.h"
#include "vm/cases/writing/literals.h"
#include "vm/cases/writing/overloads.h"
#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/coverage/coverage.h"
#include "vm/runtime/sandbox.h"
#include "vm/solver/format.h"

enum { DEEPEST = 3, MOST_ASSERTIONS = 12, MOST_ELEMENTS = 8, GETTER_LENGTH = 5 };

typedef struct Observer {
    Script *script;
    Lines *assertions;
    size_t limit;
    const Expressions *keys;
    VECTOR(const Object *) above;
} Observer;

static void observe_value(Observer *observer, Expression subject);

/* `expected` may be NULL. */
static void add(Observer *observer, const char *assertion, const char *expected, const char *actual) {
    if (observer->assertions->count >= observer->limit) return;
    GC_PUSH(observer->assertions,
            gc_format("%s(%s%s%s);", assertion, expected ? expected : "", expected ? ", " : "", actual));
    GC_PUSH(&observer->script->looks,
            (Look){VECTOR_LAST(observer->assertions), coverage_trace(observer->script->vm->coverage)});
}

static bool is_a(Vm *vm, Class *class, const char *name) {
    Class *other = class_find(vm, name);
    return other && class_is_subtype(class, other);
}

/* The last digits of what Math's transcendental functions give depend on the machine. */
static const char *tolerance_for(const Observer *observer, Value value, PrimitiveType type) {
    if (type < TYPE_FLOAT || !(observer->script->vm->coverage->contacts & CONTACT_APPROXIMATION)) return "";
    double size = fabs(type == TYPE_FLOAT ? value.first.as_float : value.second.as_double);
    int exponent = isfinite(size) && size > 1 ? (int)ceil(log10(size)) : 0;
    return type == TYPE_FLOAT ? gc_format(", 1e%df", exponent - 6) : gc_format(", 1e%d", exponent - 12);
}

static void observe_primitive(Observer *observer, Expression subject) {
    PrimitiveType type = letter_type(subject.type->letter);
    Bits bits = value_bits(subject.value, type);
    if (type == TYPE_BOOLEAN)
        add(observer, bits ? "assertTrue" : "assertFalse", NULL, subject.text);
    else
        add(observer, "assertEquals", literal_of_primitive(observer->script->names, bits, type),
            gc_format("%s%s", subject.text, tolerance_for(observer, subject.value, type)));
}

static bool is_alike(Script *script, Value one, Value other, char letter) {
    if (!descriptor_is_reference(letter))
        return value_bits(one, letter_type(letter)) == value_bits(other, letter_type(letter));
    const char *text = literal_of_object(script->names, one.first.object),
               *again = literal_of_object(script->names, other.first.object);
    return text && again ? strcmp(text, again) == 0 : !text && !again;
}

/* The JDK's views and the usual caches of text and hash code are written without any effect. */
static bool may_cache(const Vm *vm, const Object *object, const Method *method) {
    return object->class->origin == ORIGIN_JDK || method->owner->origin == ORIGIN_JDK ||
           class_declared_method(vm->known.object, method->name, method->descriptor);
}

/* A method that changes its object, or gives something else the second time, is no way to look at it. */
static bool looks_quietly(Script *script, Method *method, const Slot *slots, char letter, Value *result) {
    Vm *vm = script->vm;
    bool is_trusted = may_cache(vm, slots[0].object, method);
    uint64_t digest = is_trusted ? 0 : object_digest(vm, slots[0].object);
    Value second;
    return script_call(script, method, slots, result) == OUTCOME_RETURNED &&
           script_call(script, method, slots, &second) == OUTCOME_RETURNED && !vm->is_unrepeatable &&
           !(vm->coverage->contacts & (CONTACT_MACHINE | CONTACT_MULI)) && is_alike(script, *result, second, letter) &&
           (is_trusted || object_digest(vm, slots[0].object) == digest);
}

static void observe_call(Observer *observer, Expression subject, Class *owner, Method *method, Expressions arguments) {
    Script *script = observer->script;
    Vm *vm = script->vm;
    Class *type = method ? class_of_descriptor(vm, descriptor_result(method->descriptor)) : NULL;
    vm->signal = OUTCOME_NONE;
    if (!type || !names_may_use_class(script->names, type) || observer->assertions->count >= observer->limit) return;
    Slot *slots = gc_allocate((method->argument_slots + 1U) * sizeof(Slot)), *next = slots;
    *next++ = subject.value.first;
    const char *list = "";
    VECTOR_EACH (argument, &arguments) {
        *next++ = argument->value.first;
        if (argument->type && descriptor_slots(argument->type->letter) == 2) *next++ = argument->value.second;
        list = gc_format("%s%s%s", list, *list ? ", " : "", argument->text);
    }
    Value result;
    bool was_unrepeatable = vm->is_unrepeatable;
    uint8_t contacts = vm->coverage->contacts;
    const char *checked = script->checked;
    vm->is_unrepeatable = false;
    vm->coverage->contacts &= CONTACT_APPROXIMATION;
    Context outside = sandbox_enter(vm);
    if (looks_quietly(script, method, slots, type->letter, &result)) {
        const char *text = gc_format("%s.%s(%s)", script_to_look_at(script, subject, owner), method->name, list);
        observe_value(observer, (Expression){result, text, type});
        contacts |= vm->coverage->contacts & CONTACT_LOCALE;
    } else {
        script->checked = checked;
    }
    sandbox_leave(vm, &outside);
    vm->is_unrepeatable = was_unrepeatable;
    vm->coverage->contacts = contacts;
}

static void observe_library_call(Observer *observer, Expression subject, const char *owner, const char *name,
                                 const char *descriptor, Expression *argument) {
    Class *class = class_find(observer->script->vm, owner);
    if (class)
        observe_call(observer, subject, class, class_method(class, name, descriptor),
                     (Expressions){argument, argument != NULL});
}

static void observe_array(Observer *observer, Expression subject, const char *literal) {
    Script *script = observer->script;
    const Array *array = subject.value.first.array;
    Class *class = names_may_use_class(script->names, array->class)
                       ? array->class
                       : class_array_of(script->vm, script->vm->known.object);
    const char *text = script_to_look_at(script, subject, class);
    bool is_exact = !(script->vm->coverage->contacts & CONTACT_APPROXIMATION) ||
                    !strpbrk(class->name + strspn(class->name, "["), "FD") || strchr(class->name, 'L');
    if (literal && is_exact) {
        add(observer, "assertArrayEquals", literal, text);
        return;
    }
    add(observer, "assertEquals", gc_format("%d", array->length), gc_format("%s.length", text));
    for (int32_t i = 0; i < array->length && i < MOST_ELEMENTS; i++)
        observe_value(observer, (Expression){array_get(array, i), gc_format("%s[%d]", text, i), class->component});
}

/* Equality only shows that a collection of the program's own can be iterated. */
static void observe_own_collection(Observer *observer, Expression subject, const Array *elements, bool is_list) {
    Script *script = observer->script;
    Expression needles[] = {{array_get(elements, 0)}, {.text = "null"}};
    needles[0].text = literal_of_object(script->names, needles[0].value.first.object);
    for (Expression *needle = needles; needle < needles + COUNT_OF(needles) && needle->text; needle++) {
        observe_library_call(observer, subject, "java/util/Collection", "contains", NULL, needle);
        if (!is_list) continue;
        observe_library_call(observer, subject, "java/util/List", "indexOf", NULL, needle);
        observe_library_call(observer, subject, "java/util/List", "lastIndexOf", NULL, needle);
    }
    observe_library_call(observer, subject, "java/lang/Object", "hashCode", NULL, NULL);
    if (is_list) observe_library_call(observer, subject, "java/lang/Object", "toString", NULL, NULL);
}

static void observe_collection(Observer *observer, Expression subject) {
    Script *script = observer->script;
    Vm *vm = script->vm;
    Class *class = subject.value.first.object->class;
    bool is_list = is_a(vm, class, "java/util/List"), is_set = is_a(vm, class, "java/util/Set");
    const Array *elements = elements_of(script, subject.value.first, is_set);
    const char *list = elements && (is_list || is_set) ? elements_list(script, elements) : NULL;
    if (list && *list) {
        const char *expected = gc_format("%s.asList(%s)", names_top_level(script->names, "java/util/Arrays"), list);
        add(observer, "assertEquals",
            is_list ? expected
                    : gc_format("new %s<>(%s)", names_top_level(script->names, "java/util/HashSet"), expected),
            subject.text);
        if (class->origin == ORIGIN_PROGRAM && elements->length)
            observe_own_collection(observer, subject, elements, is_list);
        return;
    }
    observe_library_call(observer, subject, "java/util/Collection", "size", "()I", NULL);
    if (!is_list && !is_set && elements && elements->length && elements_list(script, elements))
        observe_library_call(observer, subject, "java/util/Collection", "toArray", "()[Ljava/lang/Object;", NULL);
    for (int32_t i = 0; is_list && elements && i < elements->length && i < MOST_ELEMENTS; i++)
        observe_library_call(observer, subject, "java/util/List", "get", "(I)Ljava/lang/Object;",
                             &(Expression){int_value(i), gc_format("%d", i)});
}

static void observe_map(Observer *observer, Expression subject) {
    static const char map[] = "java/util/Map";
    Script *script = observer->script;
    observe_library_call(observer, subject, map, "size", "()I", NULL);
    Value set;
    Method *method = class_method(class_find(script->vm, map), "keySet", NULL);
    bool has_keys = script_call(script, method, &subject.value.first, &set) == OUTCOME_RETURNED;
    const Array *keys = has_keys ? elements_of(script, set.first, true) : NULL;
    for (int32_t i = 0; keys && keys->length <= MOST_ELEMENTS && i < keys->length; i++) {
        Expression key = {array_get(keys, i), literal_of_object(script->names, array_get(keys, i).first.object)};
        if (key.text && strncmp(key.text, "new ", strlen("new ")) != 0)
            observe_library_call(observer, subject, map, "get", NULL, &key);
    }
}

static bool has_prefix_word(const char *name, const char *prefix) {
    return strncmp(name, prefix, strlen(prefix)) == 0 && isupper((unsigned char)name[strlen(prefix)]);
}

static bool only_reads(const Method *method) {
    const Code *code = method->descriptor[1] == ')' ? method->code : NULL;
    return code && code->length == GETTER_LENGTH && code->bytes[0] == JVM_ALOAD_0 && code->bytes[1] == JVM_GETFIELD;
}

static bool is_getter(const Method *method) {
    if (method->access & ACC_STATIC || method->descriptor[1] != ')' || method->descriptor[2] == 'V' || !method->code)
        return false;
    return only_reads(method) || has_prefix_word(method->name, "get") || has_prefix_word(method->name, "is") ||
           strcmp(method->name, "size") == 0 || strcmp(method->name, "length") == 0;
}

/* Inside a value, a public class is seen from outside its package. */
static bool may_look_at(const Observer *observer, const Class *owner, uint16_t access) {
    bool is_internal = observer->above.count > 1 && owner->access & ACC_PUBLIC && !(access & ACC_PUBLIC);
    return !(access & ACC_STATIC) && !is_internal && names_may_use_member(observer->script->names, owner, access);
}

static bool has_getter(const Observer *observer, const Field *field) {
    const Class *class = field->owner;
    for (const Method *method = class->methods; method < class->methods + class->method_count; method++) {
        if (!only_reads(method) || !may_look_at(observer, class, method->access)) continue;
        const uint8_t *code = method->code->bytes;
        if (strcmp(class->file->constants[code[2] << 8 | code[3]].member.name, field->name) == 0) return true;
    }
    return false;
}

static bool gives_plain_value(const Method *method) {
    const char *result = descriptor_result(method->descriptor);
    return descriptor_is_reference(*result) ? strncmp(result, "Ljava/lang/", strlen("Ljava/lang/")) == 0
                                            : *result != 'V';
}

static bool takes_keys(Vm *vm, const Class *view, const Method *method, const Expression *key) {
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type), key++) {
        const Class *taken = class_of_descriptor(vm, type);
        vm->signal = OUTCOME_NONE;
        bool widens =
            taken == vm->known.object && descriptor_is_reference(key->type->letter) && !method_has_rival(view, method);
        if (key->type != taken && !widens) return false;
    }
    return true;
}

/* With each run of keys that fits its parameters. */
static void observe_query(Observer *observer, Expression subject, Class *view, Method *method) {
    size_t count = descriptor_parameter_count(method->descriptor);
    Vm *vm = observer->script->vm;
    bool is_identity = class_declared_method(vm->known.object, method->name, method->descriptor) &&
                       strcmp(method->name, "toString") != 0;
    if (!gives_plain_value(method) || is_identity) return;
    if (!count) observe_call(observer, subject, view, method, (Expressions){0});
    for (size_t first = 0; count && first + count <= observer->keys->count; first++) {
        Expression *keys = observer->keys->items + first;
        if (takes_keys(vm, view, method, keys))
            observe_call(observer, subject, view, method, (Expressions){keys, count});
    }
}

static void observe_members(Observer *observer, Expression subject, Class *view) {
    Script *script = observer->script;
    for (Class *class = view; class && class->origin == ORIGIN_PROGRAM; class = class->super) {
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (!may_look_at(observer, class, field->access) || has_getter(observer, field) ||
                class_field(view, field->name, NULL) != field)
                continue;
            Class *type = class_of_descriptor(script->vm, field->descriptor);
            script->vm->signal = OUTCOME_NONE;
            const char *text = gc_format("%s.%s", script_to_look_at(script, subject, view), field->name);
            if (type && names_may_use_class(script->names, type))
                observe_value(observer, (Expression){field_get(subject.value.first.object, field), text, type});
        }
        for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
            if (!method->code || !may_look_at(observer, class, method->access) ||
                class_method(view, method->name, method->descriptor) != method)
                continue;
            if (is_getter(method))
                observe_call(observer, subject, view, method, (Expressions){0});
            else if (observer->keys && observer->above.count == 1)
                observe_query(observer, subject, view, method);
        }
    }
}

/* Whether its text says what it is, in the same words on every machine. */
static bool has_telling_text(Vm *vm, Class *class) {
    static const char *const types[] = {"java/lang/CharSequence",
                                        "java/lang/Number",
                                        "java/util/OptionalInt",
                                        "java/util/OptionalLong",
                                        "java/time/temporal/TemporalAccessor",
                                        "java/time/temporal/TemporalAmount",
                                        "java/util/UUID",
                                        "java/util/BitSet",
                                        "java/util/Locale",
                                        "java/util/regex/Pattern",
                                        "java/net/URI",
                                        "java/nio/charset/Charset",
                                        "java/io/StringWriter"};
    const Method *own = class_select(class, class_declared_method(vm->known.object, "toString", NULL));
    for (size_t i = 0; i < COUNT_OF(types) && own->owner->origin != ORIGIN_PROGRAM; i++) {
        if (is_a(vm, class, types[i])) return own->owner != vm->known.object;
    }
    return own->owner->origin == ORIGIN_PROGRAM;
}

static void observe_object(Observer *observer, Expression subject) {
    Vm *vm = observer->script->vm;
    Class *class = subject.value.first.object->class, *view = names_usable_class(observer->script->names, class);
    size_t before = observer->assertions->count;
    if (is_a(vm, class, "java/util/Collection")) {
        observe_collection(observer, subject);
    } else if (is_a(vm, class, "java/util/Map")) {
        observe_map(observer, subject);
    } else if (is_a(vm, class, "java/util/Optional")) {
        observe_library_call(observer, subject, class->name, "isPresent", NULL, NULL);
        observe_library_call(observer, subject, class->name, "get", NULL, NULL);
    } else if (is_a(vm, class, "java/util/Map$Entry")) {
        observe_library_call(observer, subject, "java/util/Map$Entry", "getKey", NULL, NULL);
        observe_library_call(observer, subject, "java/util/Map$Entry", "getValue", NULL, NULL);
    } else if (is_a(vm, class, "java/io/ByteArrayOutputStream")) {
        observe_library_call(observer, subject, "java/io/ByteArrayOutputStream", "toByteArray", NULL, NULL);
    } else if (is_a(vm, class, "java/nio/Buffer")) {
        observe_library_call(observer, subject, "java/nio/Buffer", "remaining", NULL, NULL);
    } else {
        observe_members(observer, subject, class_is_subtype(view, subject.type) ? view : subject.type);
    }
    if (observer->assertions->count == before && has_telling_text(vm, class))
        observe_library_call(observer, subject, "java/lang/Object", "toString", NULL, NULL);
}

/* As a primitive, which can have a tolerance. False for anything but a box of a number that may be inexact. */
static bool observe_inexact_box(Observer *observer, Expression subject) {
    Script *script = observer->script;
    PrimitiveType type;
    Value value;
    if (!box_open(script->vm, subject.value.first.object, &type, &value) || !*tolerance_for(observer, value, type))
        return false;
    const char *text = gc_format("%s.%sValue()", script_to_look_at(script, subject, script->vm->known.boxes[type]),
                                 primitive_type_name(type));
    observe_primitive(observer, (Expression){value, text, class_primitive(script->vm, type_letter(type))});
    return true;
}

static void observe_reference(Observer *observer, Expression subject) {
    Object *object = subject.value.first.object;
    const char *literal = literal_of_object(observer->script->names, object);
    if (literal && !object->class->component) {
        if (!observe_inexact_box(observer, subject)) add(observer, "assertEquals", literal, subject.text);
        return;
    }
    VECTOR_EACH (outer, &observer->above) {
        if (*outer == object) return;
    }
    size_t before = observer->assertions->count;
    GC_PUSH(&observer->above, object);
    if (object->class->component && (literal || observer->above.count <= DEEPEST))
        observe_array(observer, subject, literal);
    else if (object->class == observer->script->vm->known.string)
        observe_library_call(observer, subject, object->class->name, "length", "()I", NULL);
    else if (observer->above.count <= DEEPEST)
        observe_object(observer, subject);
    observer->above.count--;
    if (observer->assertions->count == before) add(observer, "assertNotNull", NULL, subject.text);
}

static void observe_value(Observer *observer, Expression subject) {
    if (observer->assertions->count >= observer->limit) return;
    if (!descriptor_is_reference(subject.type->letter))
        observe_primitive(observer, subject);
    else if (!subject.value.first.object)
        add(observer, "assertNull", NULL, subject.text);
    else
        observe_reference(observer, subject);
}

void observe(Script *script, Expression subject, const Expressions *keys, Lines *assertions) {
    Context outside = sandbox_enter(script->vm);
    observe_value(&(Observer){script, assertions, assertions->count + MOST_ASSERTIONS, keys}, subject);
    sandbox_leave(script->vm, &outside);
}

bool assertion_is_vague(const char *assertion) {
    return strncmp(assertion, "assertNotNull(", strlen("assertNotNull(")) == 0;
}
