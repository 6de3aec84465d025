#include "vm/runtime/text/recipe.h"

#include "vm/runtime/identity.h"
#include "vm/runtime/strings.h"
#include "vm/runtime/text/digits.h"

static Array *recipe_bytes(Vm *vm, Recipe recipe) {
    Array *bytes = heap_allocate(&vm->heap, sizeof(Array) + sizeof recipe);
    bytes->class = vm->known.primitive_arrays[TYPE_BYTE];
    bytes->header = vm->epoch;
    bytes->symbols = memcpy(bytes->data, &recipe, sizeof recipe);
    return bytes;
}

void text_defer(Vm *vm, Object *text, Recipe recipe) {
    object_set(vm, text, "value", object_value(recipe_bytes(vm, recipe)));
}

static Slot *beyond_fields(const Object *string) {
    return (Slot *)&string->fields[string->class->field_slots];
}

/* On a JVM it is one of two literals, so it is marked like a box that may be cached, and remembers its term. */
static Object *new_truth_text(Vm *vm, Term *term) {
    Object *string = heap_allocate(&vm->heap, vm->known.string->instance_size + sizeof(Slot));
    *string = (Object){vm->known.string, vm->epoch};
    box_note_may_be_cached(string);
    beyond_fields(string)->pointer = term;
    return string;
}

Term *string_truth(Vm *vm, const Object *string) {
    if (box_may_be_cached(string)) return beyond_fields(string)->pointer;
    bool is_true = string == string_literal(vm, "true");
    return is_true || string == string_literal(vm, "false") ? term_constant(TYPE_INT, is_true) : NULL;
}

Object *string_of_recipe(Vm *vm, Recipe recipe) {
    bool is_constant = recipe.term && recipe.term->operation == TERM_CONSTANT;
    if (recipe.kind == RECIPE_CHARACTERS && !text_has_symbols(recipe.text)) return recipe.text;
    if (recipe.kind == RECIPE_BOOLEAN && is_constant)
        return string_literal(vm, recipe.term->constant ? "true" : "false");
    if (recipe.kind == RECIPE_INTEGER && is_constant)
        return digits_of_constant(vm, recipe.term->constant, recipe.type, recipe.radix, recipe.is_unsigned);
    Object *string = recipe.kind == RECIPE_BOOLEAN ? new_truth_text(vm, recipe.term) : object_new(vm, vm->known.string);
    string->fields[TEXT_VALUE].array = recipe_bytes(vm, recipe);
    return string;
}

Object *string_deferring(Vm *vm, const CharacterList *list) {
    return string_of_recipe(vm, (Recipe){.kind = RECIPE_CHARACTERS, .text = string_of_characters(vm, list)});
}

Object *string_of_value(Vm *vm, Value value, PrimitiveType type) {
    if (type == TYPE_CHAR) return string_deferring(vm, &(CharacterList){.items = &value.first, .count = 1});
    if (type >= TYPE_FLOAT) {
        const char *descriptor = type == TYPE_FLOAT ? "(F)Ljava/lang/String;" : "(D)Ljava/lang/String;";
        Method *method = class_declared_method(vm->known.boxes[type], "toString", descriptor);
        return string_of_recipe(
            vm, (Recipe){.kind = RECIPE_CALL, .type = type, .term = value_term(value, type), .method = method});
    }
    PrimitiveType computed = type == TYPE_LONG ? TYPE_LONG : TYPE_INT;
    return string_of_recipe(vm, (Recipe){.kind = type == TYPE_BOOLEAN ? RECIPE_BOOLEAN : RECIPE_INTEGER,
                                         .type = computed,
                                         .radix = 10,
                                         .term = value_term(value, computed)});
}

Object *string_with_numbers(Vm *vm, const char *pattern, const Slot *numbers) {
    Object *string = string_new(vm, "");
    for (const char *mark; (mark = strstr(pattern, "%d")); pattern = mark + strlen("%d")) {
        text_append(vm, string, string_from_utf8(vm, pattern, (size_t)(mark - pattern)));
        text_append(vm, string, string_of_value(vm, (Value){.first = *numbers++}, TYPE_INT));
    }
    text_append(vm, string, string_new(vm, pattern));
    return string;
}

Object *text_snapshot(Vm *vm, Object *text) {
    bool is_string = text->class == vm->known.string;
    if (!is_string && !text_is_deferred(text)) {
        CharacterList list = {0};
        Characters characters = characters_of(vm, text);
        characters_copy(&list, characters, 0, characters.length);
        return string_of_characters(vm, &list);
    }
    Object *copy = object_new(vm, vm->known.string);
    if (is_string)
        text_assign(vm, copy, text, 0);
    else
        copy->fields[TEXT_VALUE] = text->fields[TEXT_VALUE];
    return copy;
}

void text_append(Vm *vm, Object *text, Object *string) {
    if (text->class == vm->known.string && !text_has_symbols(text) && !text_has_symbols(string)) {
        CharacterList list = {0};
        characters_copy(&list, characters_of(vm, text), 0, string_length(vm, text));
        characters_copy(&list, characters_of(vm, string), 0, string_length(vm, string));
        text_assign(vm, text, string_of_characters(vm, &list), 0);
        return;
    }
    const Recipe *earlier = text_recipe(text);
    if (!earlier || earlier->kind != RECIPE_JOIN) {
        Object *first = text->class == vm->known.string ? object_clone(vm, text) : text_snapshot(vm, text);
        int32_t capacity = text_bytes(text)->length >> text->fields[TEXT_CODER].as_int;
        text_defer(vm, text, (Recipe){.kind = RECIPE_JOIN, .text = first, .capacity = capacity});
        earlier = text_recipe(text);
    }
    text_defer(vm, text, (Recipe){.kind = RECIPE_JOIN, .text = string, .earlier = earlier});
}

static void fill_builder(Vm *vm, Object *builder, Characters characters, int32_t capacity) {
    if (capacity < characters.length) capacity = characters.length;
    Array *bytes = array_new(vm, vm->known.primitive_arrays[TYPE_BYTE], capacity << characters.is_wide);
    if (!bytes) return;
    array_copy(vm, characters.bytes, 0, bytes, 0, characters.length << characters.is_wide);
    object_set(vm, builder, "value", object_value(bytes));
    object_set(vm, builder, "count", int_value(characters.length));
}

void text_assign(Vm *vm, Object *text, Object *string, int32_t capacity) {
    if (text_is_deferred(string)) {
        text_defer(vm, text, (Recipe){.kind = RECIPE_JOIN, .text = string, .capacity = capacity});
        return;
    }
    if (text->class == vm->known.string)
        object_set(vm, text, "value", object_value(text_bytes(string)));
    else
        fill_builder(vm, text, characters_of(vm, string), capacity);
    object_set(vm, text, "coder", (Value){.first = string->fields[TEXT_CODER]});
}

Parts text_parts(Object *text) {
    Parts parts = {0}, waiting = {0};
    GC_PUSH(&waiting, text);
    while (waiting.count) {
        Object *next = VECTOR_POP(&waiting);
        const Recipe *recipe = text_recipe(next);
        if (!recipe || recipe->kind != RECIPE_JOIN) GC_PUSH(&parts, next);
        for (; recipe && recipe->kind == RECIPE_JOIN; recipe = recipe->earlier) GC_PUSH(&waiting, recipe->text);
    }
    return parts;
}

Object *text_sole_part(const Vm *vm, Object *text) {
    Object *sole = NULL;
    Parts parts = text_parts(text);
    VECTOR_EACH (part, &parts) {
        if (!text_is_deferred(*part) && !string_length(vm, *part)) continue;
        if (sole || !text_is_deferred(*part)) return NULL;
        sole = *part;
    }
    return sole;
}

bool text_has_free_part(Object *text) {
    Parts parts = text_is_deferred(text) ? text_parts(text) : (Parts){0};
    VECTOR_EACH (part, &parts) {
        const Recipe *recipe = text_recipe(*part);
        if (recipe && (recipe->kind == RECIPE_FREE || (recipe->text && text_has_free_part(recipe->text)))) return true;
    }
    return false;
}

const Recipe *text_sole_integer(const Vm *vm, Object *text) {
    const Object *part = text_sole_part(vm, text);
    const Recipe *recipe = part ? text_recipe(part) : NULL;
    return recipe && recipe->kind == RECIPE_INTEGER && !recipe->is_unsigned ? recipe : NULL;
}
