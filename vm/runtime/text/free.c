#include "vm/runtime/text/free.h"

#include "vm/runtime/free/part.h"
#include "vm/runtime/native.h"
#include "vm/solver/logic.h"

/* What a symbolic character takes, with its name and its terms. */
enum { BYTES_OF_A_READ = 256 };

Object *string_free(Vm *vm, const char *name, Term *length) {
    return string_of_recipe(vm, (Recipe){.kind = RECIPE_FREE, .type = TYPE_INT, .term = length, .name = name});
}

static Term *new_character(Vm *vm, const Object *string, const Term *index) {
    Buffer text = {0};
    buffer_format(&text, "%s.charAt(", text_recipe(string)->name);
    term_format(&text, index);
    buffer_add_char(&text, ')');
    Term *character = variable_declare(vm, TYPE_CHAR, buffer_text(&text));
    buffer_free(&text);
    character->notation = NOTATION_PRINTABLE;
    free_note_made(vm, string->header);
    return character;
}

/* A program computes an index such as `length() - 1` anew each time. */
static bool are_same_index(const Term *one, const Term *other) {
    if (one == other) return true;
    if (one->operation != other->operation) return false;
    if (one->operation == TERM_CONSTANT) return one->constant == other->constant;
    return (one->operation == TERM_ADD || one->operation == TERM_SUBTRACT) && one->left == other->left &&
           one->right->operation == TERM_CONSTANT && are_same_index(one->right, other->right);
}

Term *free_character(Vm *vm, Object *string, Term *index) {
    Recipe recipe = *text_recipe(string);
    const Read *read = recipe.reads;
    while (read && !are_same_index(read->index, index)) read = read->earlier;
    if (!read) {
        Read *first = gc_allocate(sizeof *first);
        *first = (Read){recipe.reads, index, new_character(vm, string, index)};
        read = recipe.reads = first;
        text_defer(vm, string, recipe);
    }
    Term *character = read->character;
    while ((read = read->earlier))
        character =
            term_conditional(TYPE_CHAR, term_relation(RELATION_EQUAL, index, read->index), read->character, character);
    return character;
}

/* Once the length is known, so is an index that was counted from the end. */
static bool settle_indexes(Vm *vm, Object *string) {
    Recipe recipe = *text_recipe(string);
    VECTOR(Term *) indexes = {0};
    for (const Read *read = recipe.reads; read; read = read->earlier) GC_PUSH(&indexes, read->index);
    if (!take_only_values(vm, indexes.items, indexes.count)) return false;
    Read *copies = gc_allocate(indexes.count * sizeof *copies);
    size_t i = 0;
    for (const Read *read = recipe.reads; read && i < indexes.count; read = read->earlier, i++)
        copies[i] = (Read){read->earlier ? &copies[i + 1] : NULL, indexes.items[i], read->character};
    recipe.reads = indexes.count ? copies : NULL;
    text_defer(vm, string, recipe);
    return true;
}

Object *free_characters(Vm *vm, Object *string, int32_t length) {
    if (!vm_make_room(vm, (size_t)length * BYTES_OF_A_READ) || !settle_indexes(vm, string)) return NULL;
    const Recipe *recipe = text_recipe(string);
    CharacterList list = {0};
    for (int32_t i = 0; i < length; i++) {
        Term *index = term_constant(TYPE_INT, i), *character = NULL;
        for (const Read *read = recipe->reads; read; read = read->earlier) {
            Term *is_here = term_relation(RELATION_EQUAL, index, read->index);
            if (is_here == term_boolean(false)) continue;
            if (!character && is_here != term_boolean(true)) character = new_character(vm, string, index);
            character = character ? term_conditional(TYPE_CHAR, is_here, read->character, character) : read->character;
        }
        GC_PUSH(&list, character_of_term(character ? character : new_character(vm, string, index)));
    }
    return string_of_characters(vm, &list);
}

Object *free_labelled(Vm *vm, const Recipe *recipe) {
    size_t length = (size_t)recipe->term->constant;
    if (!vm_make_room(vm, 2 * length * sizeof(Slot))) length = 0;
    CharacterList list = {.items = gc_allocate(length * sizeof(Slot)), .count = length};
    for (size_t i = 0; i < length; i++) list.items[i] = int_slot(UNREAD_CHARACTER);
    for (const Read *read = recipe->reads; read; read = read->earlier) {
        if (!read->index->horizon && (uint64_t)read->index->constant < length)
            list.items[read->index->constant] = character_of_term(read->character);
        for (size_t i = 0; read->index->horizon && i < length; i++) {
            Term *is_here = term_relation(RELATION_EQUAL, read->index, term_constant(TYPE_INT, (Bits)i));
            Term *otherwise = value_term((Value){.first = list.items[i]}, TYPE_INT);
            list.items[i] = character_of_term(term_conditional(TYPE_CHAR, is_here, read->character, otherwise));
        }
    }
    return string_of_characters(vm, &list);
}
