/* Deferred text: a string or a builder that holds a recipe in the place of its characters, so that making it, storing
 * it and appending to it cost no choice. look.h works it out when the program reads one of its fields.
 *
 * Its `value` is an empty array whose `symbols` lead to the recipe. Recipes never change, and may be shared. */
#pragma once

#include "vm/runtime/text/characters.h"

typedef enum RecipeKind {
    RECIPE_JOIN,       /* the strings of `earlier`, then `text` */
    RECIPE_CHARACTERS, /* those of `text`, which has a length, before anyone has asked which have one value left */
    RECIPE_BOOLEAN,    /* `term` */
    RECIPE_INTEGER,    /* `term` in `radix` */
    RECIPE_CALL,       /* what `method` gives for `term`; it is static, or has a `receiver` that nobody else has */
    RECIPE_FORMAT,     /* what String.format gives for `locale`, `format` and either `term` or `text` */
    RECIPE_CASE,       /* what the static `method` gives for `text`, which has a length, and `locale` */
    RECIPE_DERIVED,    /* what the static `method` gives for `text` */
    RECIPE_FREE,       /* the free string `name` of the length `term`, with its `reads` so far */
} RecipeKind;

typedef struct Read Read;

typedef struct Recipe {
    uint8_t kind; /* RecipeKind */
    uint8_t type; /* of `term`, as the program has it */
    uint8_t radix;
    bool is_unsigned;
    /* What choices have settled about an integer so far: its sign, or 0, and how many digits it has at least. */
    int8_t sign;
    uint8_t digits;
    int32_t capacity; /* of a join that a builder has begun: its capacity then */
    Term *term;
    Object *text;
    union {
        const struct Recipe *earlier;
        Method *method;
        Object *format;
        const char *name;
    };
    union {
        Object *locale, *receiver;
        const Read *reads;
    };
} Recipe;

/* The capacity of a builder that was made from its first string. */
enum { CAPACITY_FROM_TEXT = -1 };

static inline bool text_is_deferred(const Object *text) {
    return text_has_symbols(text) && text_bytes(text)->length == 0;
}

/* Of a string or a builder; NULL if it is not deferred. */
static inline const Recipe *text_recipe(const Object *text) {
    return text_is_deferred(text) ? (const Recipe *)(const void *)text_bytes(text)->symbols : NULL;
}

/* A new string. Characters, booleans and integers that are constant give a concrete one at once. */
Object *string_of_recipe(Vm *vm, Recipe recipe);

/* What String.valueOf() gives for a primitive, and for the chars of a list. Either may be concrete. */
Object *string_of_value(Vm *vm, Value value, PrimitiveType type);
Object *string_deferring(Vm *vm, const CharacterList *list);

/* For `==`: the boolean whose text the string is, if it is what String.valueOf() gives for one. Otherwise NULL. */
Term *string_truth(Vm *vm, const Object *string);

/* A string that has each `%d` of the pattern replaced by the next of these ints, which may be symbolic. */
Object *string_with_numbers(Vm *vm, const char *pattern, const Slot *numbers);

/* Replaces the contents of a string or a builder. */
void text_defer(Vm *vm, Object *text, Recipe recipe);

/* Appends to a string or a builder without looking into either. A string must be one that nobody has seen yet. */
void text_append(Vm *vm, Object *text, Object *string);

/* A new string with the present contents of a string or a builder. */
Object *text_snapshot(Vm *vm, Object *text);

/* Gives a string, or a builder with at least that capacity, the contents of another string. */
void text_assign(Vm *vm, Object *text, Object *string, int32_t capacity);

/* On the collected heap. */
typedef VECTOR(Object *) Parts;

/* The strings that a text is joined from, in order, none of which is a join. Any other text is its own part. */
Parts text_parts(Object *text);

/* Its one part that is not empty, if that is deferred. Otherwise NULL. */
Object *text_sole_part(const Vm *vm, Object *text);

/* Whether its length depends on a free string. */
bool text_has_free_part(Object *text);

/* The recipe of a text that is a signed integer and nothing else, or NULL. */
const Recipe *text_sole_integer(const Vm *vm, Object *text);
