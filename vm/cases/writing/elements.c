#include "vm/cases/writing/elements.h"

#include "vm/cases/writing/literals.h"

typedef struct Element {
    Value value;
    const char *text;
} Element;

/* So that 9 comes before 10. */
static int by_text(const void *one, const void *other) {
    return strverscmp(((const Element *)one)->text, ((const Element *)other)->text);
}

static const Array *sorted(Script *script, const Array *array) {
    Element *elements = gc_allocate((size_t)array->length * sizeof *elements);
    for (int32_t i = 0; i < array->length; i++) {
        elements[i] =
            (Element){array_get(array, i), literal_of_object(script->names, array_get(array, i).first.object)};
        if (!elements[i].text) return array;
    }
    qsort(elements, (size_t)array->length, sizeof *elements, by_text);
    Array *copy = array_new(script->vm, array->class, array->length);
    for (int32_t i = 0; copy && i < array->length; i++) array_set(script->vm, copy, i, elements[i].value);
    return copy;
}

const Array *elements_of(Script *script, Slot collection, bool is_set) {
    Method *method = class_method(class_find(script->vm, "java/util/Collection"), "toArray", "()[Ljava/lang/Object;");
    Value array;
    if (script_call(script, method, &collection, &array) != OUTCOME_RETURNED || !array.first.array) return NULL;
    return is_set ? sorted(script, array.first.array) : array.first.array;
}

const char *elements_list(Script *script, const Array *elements) {
    const char *whole = literal_of_object(script->names, (Object *)elements);
    for (int32_t i = 0; whole && i < elements->length; i++) {
        const Object *element = array_get(elements, i).first.object;
        if (element ? element->class->component != NULL : elements->length == 1) return NULL;
    }
    const char *brace = whole ? strchr(whole, '{') : NULL;
    return brace ? gc_string(brace + 1, strlen(brace) - 2) : NULL;
}
