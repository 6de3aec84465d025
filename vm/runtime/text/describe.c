#include "vm/runtime/text/describe.h"

#include "base/unicode.h"
#include "vm/runtime/text/recipe.h"

static void describe_term(const Term *term, Buffer *out, Namer namer) {
    buffer_add_char(out, '{');
    term_format_named(out, term, namer);
    buffer_add_char(out, '}');
}

static void describe_characters(Characters characters, Buffer *out, Namer namer) {
    for (int32_t i = 0; i < characters.length; i++) {
        Slot character = character_at(characters, i);
        Slot next = i + 1 < characters.length ? character_at(characters, i + 1) : int_slot(0);
        uint32_t unit = (uint32_t)character.as_int;
        if (is_symbolic(character)) {
            describe_term(slot_term(character), out, namer);
        } else if (is_high_surrogate(unit) && !is_symbolic(next) && is_low_surrogate((uint32_t)next.as_int)) {
            utf8_encode(out, join_surrogates(unit, (uint32_t)next.as_int));
            i++;
        } else {
            utf8_encode(out, unit);
        }
    }
}

void text_describe_named(const Vm *vm, const Object *text, Buffer *out, Namer namer) {
    Parts parts = text_parts((Object *)text);
    VECTOR_EACH (part, &parts) {
        const Recipe *recipe = text_recipe(*part);
        if (!recipe)
            describe_characters(characters_of(vm, *part), out, namer);
        else if (recipe->kind == RECIPE_FREE)
            buffer_format(out, "{%s}", recipe->name);
        else if (recipe->term)
            describe_term(recipe->term, out, namer);
        else
            text_describe_named(vm, recipe->text, out, namer);
    }
}

void text_describe(const Vm *vm, const Object *text, Buffer *out) {
    text_describe_named(vm, text, out, (Namer){0});
}

const char *text_description(const Vm *vm, const Object *text) {
    Buffer out = {0};
    text_describe(vm, text, &out);
    const char *copy = gc_string(buffer_text(&out), out.length);
    buffer_free(&out);
    return copy;
}
