#include "vm/runtime/text/text.h"

#include "vm/runtime/native.h"
#include "vm/runtime/sandbox.h"
#include "vm/runtime/text/describe.h"
#include "vm/runtime/text/free.h"

static void character_terms(Characters characters, TextTerms *terms) {
    for (int32_t i = 0; characters.length && characters.bytes->symbols && i < characters.length; i++) {
        Slot character = character_at(characters, i);
        if (is_symbolic(character)) GC_PUSH(terms, slot_term(character));
    }
}

void text_terms(const Vm *vm, Object *text, TextTerms *terms) {
    Parts parts = text_parts(text);
    VECTOR_EACH (part, &parts) {
        const Recipe *recipe = text_recipe(*part);
        if (!recipe)
            character_terms(characters_of(vm, *part), terms);
        else if (recipe->term)
            GC_PUSH(terms, recipe->term);
        else
            text_terms(vm, recipe->text, terms);
        for (const Read *read = recipe && recipe->kind == RECIPE_FREE ? recipe->reads : NULL; read;
             read = read->earlier) {
            GC_PUSH(terms, read->index);
            GC_PUSH(terms, read->character);
        }
    }
}

static void copy_replacing(CharacterList *list, Characters characters, Term *const **next) {
    for (int32_t i = 0; i < characters.length; i++) {
        Slot character = character_at(characters, i);
        GC_PUSH(list, is_symbolic(character) ? character_of_term(*(*next)++) : character);
    }
}

static Object *replaced(Vm *vm, Object *text, Term *const **next);

/* One that keeps a symbolic length belongs to an outer path, and must stay one string. */
static Object *replaced_free(Vm *vm, Object *part, Term *const **next) {
    Recipe recipe = *text_recipe(part);
    recipe.term = *(*next)++;
    for (const Read **link = &recipe.reads; *link; *next += 2) {
        Read *copy = gc_allocate(sizeof *copy);
        *copy = (Read){(*link)->earlier, (*next)[0], (*next)[1]};
        *link = copy;
        link = &copy->earlier;
    }
    return recipe.term->horizon ? part : free_labelled(vm, &recipe);
}

static Object *replaced_recipe(Vm *vm, Object *part, Term *const **next) {
    if (text_is_free(part)) return replaced_free(vm, part, next);
    Recipe recipe = *text_recipe(part);
    recipe.sign = 0;
    if (recipe.term)
        recipe.term = *(*next)++;
    else
        recipe.text = replaced(vm, recipe.text, next);
    return string_of_recipe(vm, recipe);
}

/* A string. Parts that come out with a length are joined at once. */
static Object *replaced(Vm *vm, Object *text, Term *const **next) {
    Parts parts = text_parts(text);
    if (parts.items[0] == text && text_is_deferred(text)) return replaced_recipe(vm, text, next);
    Object *joined = NULL;
    CharacterList list = {0};
    VECTOR_EACH (part, &parts) {
        Object *string = text_is_deferred(*part) ? replaced_recipe(vm, *part, next) : NULL;
        if (!string) {
            copy_replacing(&list, characters_of(vm, *part), next);
        } else if (!text_is_deferred(string)) {
            characters_copy(&list, characters_of(vm, string), 0, string_length(vm, string));
        } else {
            if (!joined) joined = string_new(vm, "");
            text_append(vm, joined, string_of_characters(vm, &list));
            text_append(vm, joined, string);
            list.count = 0;
        }
    }
    if (joined) text_append(vm, joined, string_of_characters(vm, &list));
    return joined ? joined : string_of_characters(vm, &list);
}

static bool has_variables(const Vm *vm, Object *text) {
    TextTerms terms = {0};
    text_terms(vm, text, &terms);
    VECTOR_EACH (term, &terms) {
        if ((*term)->operation != TERM_CONSTANT) return true;
    }
    return false;
}

/* The digits of a floating-point number differ between JDKs, so only the JDK's own code can give them. */
static Object *worked_out(Vm *vm, Object *string) {
    CharacterList list = {0};
    Context outside = sandbox_enter(vm);
    sandbox_call(vm, text_working_out(vm), &(Slot){.object = string}, INT32_MAX, &(Value){0});
    bool is_done = !text_is_deferred(string);
    if (is_done) characters_copy(&list, characters_of(vm, string), 0, string_length(vm, string));
    sandbox_leave(vm, &outside);
    return is_done ? string_of_characters(vm, &list) : string;
}

static int32_t capacity_of(const Object *builder) {
    const Recipe *recipe = text_recipe(builder);
    while (recipe && recipe->kind == RECIPE_JOIN && recipe->earlier) recipe = recipe->earlier;
    return recipe ? recipe->capacity : text_bytes(builder)->length >> builder->fields[TEXT_CODER].as_int;
}

Object *text_with(Vm *vm, Object *text, Term *const *terms) {
    Object *string = replaced(vm, text, &terms);
    if (text_is_deferred(string) && !has_variables(vm, string)) string = worked_out(vm, string);
    if (text->class == vm->known.string) return string;
    Object *builder = object_new(vm, text->class);
    text_assign(vm, builder, string, capacity_of(text));
    return builder;
}

static void replace_in_place(Vm *vm, Object *text, Term *const *terms) {
    text_assign(vm, text, replaced(vm, text, &terms), capacity_of(text));
}

/* So that no character is left to be read later. */
static bool pin_free_parts(Vm *vm, Object *text) {
    Parts parts = text_parts(text);
    VECTOR_EACH (part, &parts) {
        const Recipe *recipe = text_recipe(*part);
        if (recipe && recipe->text && !pin_free_parts(vm, recipe->text)) return false;
        if (!recipe || !text_is_free(*part)) continue;
        Value length = term_value(recipe->term);
        Object *string = pin_value(vm, &length, TYPE_INT) ? free_characters(vm, *part, length.first.as_int) : NULL;
        if (!string) return false;
        text_assign(vm, *part, string, 0);
    }
    return true;
}

bool text_pin(Vm *vm, Object *text) {
    if (!pin_free_parts(vm, text)) return false;
    TextTerms terms = {0};
    text_terms(vm, text, &terms);
    VECTOR_EACH (term, &terms) {
        PrimitiveType type = (*term)->type;
        Value value = term_value(*term);
        if (!pin_value(vm, &value, type)) return false;
        *term = term_constant(type, value_bits(value, type));
    }
    replace_in_place(vm, text, terms.items);
    return true;
}

bool make_text_concrete(Vm *vm, Object *text) {
    if (!text || !text_has_symbols(text)) return true;
    if (text_has_free_part(text)) return text_look_into(vm, text);
    TextTerms terms = {0};
    text_terms(vm, text, &terms);
    Bits *values = gc_allocate(terms.count * sizeof *values);
    if (!make_concrete(vm, terms.items, terms.count, values)) return false;
    VECTOR_EACH (term, &terms) *term = term_constant((*term)->type, *values++);
    replace_in_place(vm, text, terms.items);
    return text_look_into(vm, text);
}

Object *text_peek_at_label(Vm *vm, Object *string) {
    TextTerms terms = {0};
    text_terms(vm, string, &terms);
    if (!peek_at_label(vm, terms.items, terms.count)) return NULL;
    Object *labelled = replaced(vm, string, &(Term *const *){terms.items});
    return has_variables(vm, labelled) ? string_new(vm, text_description(vm, string)) : labelled;
}
