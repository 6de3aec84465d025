/* Collections are read through their own methods, in a sandbox, so every implementation works. */
#include "vm/inspect/contents.h"

#include "vm/runtime/text/text.h"

enum { FUEL_FOR_A_LOOK = 2000000, MOST_TERMS_TO_FIX = 256 };

/* Calls a method of a JDK type that takes at most one int. */
static bool ask(Vm *vm, const char *type, const char *name, const char *descriptor, Object *receiver, int32_t argument,
                Value *result) {
    Class *class = class_if_any(vm, type);
    Method *method = receiver && class ? class_select(receiver->class, class_method(class, name, descriptor)) : NULL;
    Slot arguments[] = {object_slot(receiver), int_slot(argument)};
    return method && sandbox_call(vm, method, arguments, FUEL_FOR_A_LOOK, result) == OUTCOME_RETURNED &&
           !is_symbolic(result->first);
}

static Object *ask_for_object(Vm *vm, const char *type, const char *name, const char *descriptor, Object *receiver) {
    Value result;
    return ask(vm, type, name, descriptor, receiver, 0, &result) ? result.first.object : NULL;
}

static Shape shape_of(Vm *vm, Object *object) {
    if (object->class->component) return SHAPE_ARRAY;
    if (object->class == vm->known.string || object->class == vm->known.class ||
        typed_is_primitive(typed_unboxed(vm, typed_object(object))) ||
        class_is_subtype(object->class, vm->known.enumeration) ||
        is_instance_of(vm, object, "java/lang/AbstractStringBuilder"))
        return SHAPE_ATOM;
    if (is_instance_of(vm, object, "java/util/List")) return SHAPE_LIST;
    if (is_instance_of(vm, object, "java/util/Collection")) return SHAPE_COLLECTION;
    return is_instance_of(vm, object, "java/util/Map") ? SHAPE_MAP : SHAPE_OBJECT;
}

Contents contents_of(Vm *vm, Object *object) {
    if (typed_is_unmade(vm, typed_object(object))) return (Contents){object, SHAPE_ATOM};
    Members open = open_members(vm, object);
    if (open.count) return (Contents){object, SHAPE_OBJECT, .open = open};
    open_array(&object);
    Shape shape = shape_of(vm, object);
    if (shape <= SHAPE_ARRAY)
        return (Contents){object, shape, shape == SHAPE_ARRAY ? (uint32_t)((Array *)object)->length : 0};
    Context outside = sandbox_enter(vm);
    Value size;
    bool has_size =
        ask(vm, shape == SHAPE_MAP ? "java/util/Map" : "java/util/Collection", "size", "()I", object, 0, &size);
    sandbox_leave(vm, &outside);
    return has_size && size.first.as_int >= 0 ? (Contents){object, shape, (uint32_t)size.first.as_int}
                                              : (Contents){object, SHAPE_OBJECT};
}

static bool take_next(Vm *vm, Object *iterator, Value *next) {
    return ask(vm, "java/util/Iterator", "next", "()Ljava/lang/Object;", iterator, 0, next);
}

static Object *iterator_at(Vm *vm, const Contents *contents, size_t start) {
    Value result;
    Object *collection = contents->object;
    if (contents->shape == SHAPE_LIST)
        return ask(vm, "java/util/List", "listIterator", "(I)Ljava/util/ListIterator;", collection, (int32_t)start,
                   &result)
                   ? result.first.object
                   : NULL;
    if (contents->shape == SHAPE_MAP)
        collection = ask_for_object(vm, "java/util/Map", "entrySet", "()Ljava/util/Set;", collection);
    Object *iterator = ask_for_object(vm, "java/util/Collection", "iterator", "()Ljava/util/Iterator;", collection);
    for (size_t i = 0; i < start; i++) {
        if (!take_next(vm, iterator, &result)) return NULL;
    }
    return iterator;
}

static Element entry_element(Vm *vm, Object *entry) {
    return (Element){
        typed_object(ask_for_object(vm, "java/util/Map$Entry", "getKey", "()Ljava/lang/Object;", entry)),
        typed_object(ask_for_object(vm, "java/util/Map$Entry", "getValue", "()Ljava/lang/Object;", entry))};
}

Elements contents_elements(Vm *vm, const Contents *contents, size_t start, size_t count) {
    Elements elements = {0};
    if (start >= contents->count) return elements;
    if (count > contents->count - start) count = contents->count - start;
    if (contents->shape == SHAPE_ARRAY) {
        for (size_t i = start; i < start + count; i++)
            GC_PUSH(&elements, (Element){.value = typed_element(vm, (const Array *)contents->object, (int32_t)i)});
        return elements;
    }
    Context outside = sandbox_enter(vm);
    Object *iterator = iterator_at(vm, contents, start);
    for (Value next; elements.count < count && take_next(vm, iterator, &next);) {
        GC_PUSH(&elements, contents->shape == SHAPE_MAP ? entry_element(vm, next.first.object)
                                                        : (Element){.value = typed_object(next.first.object)});
    }
    sandbox_leave(vm, &outside);
    return elements;
}

const char *field_label(const Field *field) {
    return strncmp(field->name, "val$", strlen("val$")) == 0 ? field->name + strlen("val$") : field->name;
}

static bool is_shown(const Field *field, Shape shape) {
    if (field->access & ACC_STATIC || strcmp(field->name, FUNCTION_FIELD) == 0) return false;
    if (field->owner->origin != ORIGIN_JDK) return true;
    if (strcmp(field->owner->name, "java/lang/Throwable") == 0)
        return strcmp(field->name, "detailMessage") == 0 || strcmp(field->name, "cause") == 0;
    return shape == SHAPE_OBJECT;
}

Fields contents_fields(const Contents *contents) {
    Fields fields = {0};
    for (uint32_t depth = 0; !contents->open.count && depth <= contents->object->class->depth; depth++) {
        const Class *class = contents->object->class;
        while (class->depth > depth) class = class->super;
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (is_shown(field, contents->shape)) GC_PUSH(&fields, field);
        }
    }
    return fields;
}

Object *text_as_known(Vm *vm, Object *text) {
    if (!text_is_symbolic(vm, text)) return text;
    TextTerms terms = {0};
    text_terms(vm, text, &terms);
    Bits bits;
    for (size_t i = 0; i < terms.count && i < MOST_TERMS_TO_FIX; i++) {
        if (path_fixes(vm, terms.items[i], &bits)) terms.items[i] = term_constant(terms.items[i]->type, bits);
    }
    Context outside = sandbox_enter(vm);
    Object *known = text_with(vm, text, terms.items);
    sandbox_leave(vm, &outside);
    return known ? known : text;
}

Typed text_open_length(Vm *vm, Object *text) {
    if (!text_is_symbolic(vm, text) || text->class != vm->known.string) return (Typed){0};
    Context outside = sandbox_enter(vm);
    vm->in_search = true;
    Value length;
    Outcome outcome =
        sandbox_call(vm, class_method(text->class, "length", "()I"), &(Slot){.object = text}, FUEL_FOR_A_LOOK, &length);
    sandbox_leave(vm, &outside);
    return outcome == OUTCOME_RETURNED && is_symbolic(length.first) ? (Typed){length, 'I'} : (Typed){0};
}

static bool has_open_part(Vm *vm, Object *object) {
    if (!vm->free) return false;
    Fields fields = contents_fields(&(Contents){object});
    VECTOR_EACH (field, &fields) {
        if (typed_is_unmade(vm, typed_field(vm, object, *field))) return true;
    }
    return open_members(vm, object).count;
}

Object *own_text(Vm *vm, Object *object) {
    Method *inherited = class_declared_method(vm->known.object, "toString", NULL);
    if (class_select(object->class, inherited) == inherited || has_open_part(vm, object)) return NULL;
    uint64_t made = open_made_count(vm);
    Context outside = sandbox_enter(vm);
    vm->in_search = true;
    vm->loose_pins = NULL;
    Object *text = ask_for_object(vm, "java/lang/Object", "toString", "()Ljava/lang/String;", object);
    text = vm->loose_pins || open_made_count(vm) != made ? NULL : text_as_known(vm, text);
    sandbox_leave(vm, &outside);
    return text_is_symbolic(vm, text) && !class_is_builder(object->class) ? NULL : text;
}
