#include "vm/runtime/text/characters.h"

#include "vm/runtime/strings.h"

bool class_is_builder(const Class *class) {
    return class->origin == ORIGIN_JDK && class->depth >= 1 && class->depth <= 2 &&
           strcmp(class->display[1]->name, "java/lang/AbstractStringBuilder") == 0;
}

Characters characters_of(const Vm *vm, const Object *text) {
    const Array *bytes = text_bytes(text);
    bool is_wide = text->fields[TEXT_CODER].as_int;
    if (!bytes) return (Characters){0};
    bool is_string = text->class == vm->known.string;
    return (Characters){bytes, is_string ? bytes->length >> is_wide : object_get(text, "count").first.as_int, is_wide};
}

static Term *unsigned_byte(const Array *bytes, int32_t index) {
    if (!bytes->symbols[index]) return term_constant(TYPE_INT, bytes->data[index]);
    return term_binary(TERM_AND, TYPE_INT, bytes->symbols[index], term_constant(TYPE_INT, UINT8_MAX));
}

/* The term that character_put() has split into these two, or NULL. */
static Term *split_term(const Term *low, const Term *high) {
    if (!low || !high || high->operation != TERM_CONVERT || high->left->operation != TERM_SHIFT_RIGHT) return NULL;
    Term *whole = high->left->left;
    const Term *distance = high->left->right;
    bool is_low_half = low == whole || (low->operation == TERM_CONVERT && low->left == whole);
    return is_low_half && distance->operation == TERM_CONSTANT && distance->constant == 8 ? whole : NULL;
}

static Term *symbolic_character(Characters characters, int32_t index) {
    const Array *bytes = characters.bytes;
    if (!characters.is_wide) return bytes->symbols[index] ? unsigned_byte(bytes, index) : NULL;
    const Term *low = bytes->symbols[2 * index], *high = bytes->symbols[2 * index + 1];
    Term *whole = split_term(low, high);
    if (whole || (!low && !high)) return whole;
    if (!high && !bytes->data[2 * index + 1]) return unsigned_byte(bytes, 2 * index);
    Term *upper =
        term_binary(TERM_MULTIPLY, TYPE_INT, unsigned_byte(bytes, 2 * index + 1), term_constant(TYPE_INT, 256));
    return term_binary(TERM_ADD, TYPE_INT, upper, unsigned_byte(bytes, 2 * index));
}

Slot character_of_term(Term *term) {
    if (term->operation == TERM_CONSTANT) return int_slot((uint16_t)term->constant);
    return term_slot(term_unary(TERM_CONVERT, TYPE_CHAR, term));
}

Slot character_at(Characters characters, int32_t index) {
    const Array *bytes = characters.bytes;
    Term *term = bytes->symbols ? symbolic_character(characters, index) : NULL;
    if (term) return character_of_term(term);
    return int_slot(characters.is_wide ? ARRAY_DATA(const uint16_t, bytes)[index] : bytes->data[index]);
}

Term *character_term(Characters characters, int32_t index) {
    return value_term((Value){.first = character_at(characters, index)}, TYPE_INT);
}

void character_put(Vm *vm, Array *bytes, int32_t index, Slot character) {
    Value low = int_value(character.as_int), high = int_value(character.as_int >> 8);
    if (is_symbolic(character)) {
        low.first = character;
        high = term_value(term_binary(TERM_SHIFT_RIGHT, TYPE_INT, slot_term(character), term_constant(TYPE_INT, 8)));
    }
    array_set(vm, bytes, 2 * index, low);
    array_set(vm, bytes, 2 * index + 1, high);
}

void characters_copy(CharacterList *list, Characters characters, int32_t from, int32_t to) {
    for (int32_t i = from; i < to; i++) GC_PUSH(list, character_at(characters, i));
}

Object *string_of_characters(Vm *vm, const CharacterList *list) {
    /* Any char beyond Latin-1 in the place of a symbolic one makes the string a wide one. */
    uint16_t *units = memory_allocate(list->count * sizeof *units);
    for (size_t i = 0; i < list->count; i++)
        units[i] = is_symbolic(list->items[i]) ? UINT16_MAX : (uint16_t)list->items[i].as_int;
    Object *string = string_from_utf16(vm, units, list->count);
    free(units);
    for (size_t i = 0; i < list->count; i++) {
        if (is_symbolic(list->items[i])) character_put(vm, text_bytes(string), (int32_t)i, list->items[i]);
    }
    return string;
}
