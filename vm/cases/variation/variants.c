#include "vm/cases/variation/variants.h"

Call *call_with_strings_apart(const Call *call) {
    Call *apart = call_copy(call);
    Sample **arguments = apart->arguments.items;
    bool differs = false;
    for (size_t i = 0; i < apart->arguments.count; i++) {
        for (size_t k = 0; k < i && arguments[i]->kind == SAMPLE_STRING; k++) {
            if (arguments[k] != arguments[i] && samples_are_alike(arguments[k], arguments[i]))
                differs = arguments[i]->is_unshared = true;
        }
    }
    return differs ? apart : NULL;
}

static bool vary(Sample *element, size_t position) {
    if (element->kind != SAMPLE_PRIMITIVE || element->type == TYPE_BOOLEAN || element->bits) return false;
    sample_set_number(element, (int)(position % 26) + (element->type == TYPE_CHAR ? 'a' : 1));
    return true;
}

Call *call_with_varied_elements(const Call *call) {
    Call *other = call_copy(call);
    bool differs = false;
    VECTOR_EACH (argument, &other->arguments) {
        for (size_t i = 0; (*argument)->kind == SAMPLE_ARRAY && i < (*argument)->members.count; i++)
            differs |= vary((*argument)->members.items[i], i);
    }
    return differs ? other : NULL;
}

Call *call_with_nulls_filled(const Call *call, const Call *other) {
    Call *filled = call_copy(call);
    bool differs = false;
    for (size_t i = 0; i < filled->arguments.count; i++) {
        if (filled->arguments.items[i]->kind != SAMPLE_NULL || other->arguments.items[i]->kind == SAMPLE_NULL) continue;
        filled->arguments.items[i] = sample_copy(other->arguments.items[i]);
        differs = true;
    }
    return differs ? filled : NULL;
}
