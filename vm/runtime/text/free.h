/* A free string: deferred text whose length is a variable, and whose characters become variables as they are read.
 * Looking into it enumerates its length. vm/natives/text/unbounded.c has the methods that need not. */
#pragma once

#include "vm/runtime/text/recipe.h"

/* Where two reads have the same index, the earlier one holds the character. */
struct Read {
    const Read *earlier;
    Term *index, *character;
};

/* What a solution has for a character that was never read. */
enum { UNREAD_CHARACTER = 'a' };

/* `name` outlives the string, and `length` is not negative. */
Object *string_free(Vm *vm, const char *name, Term *length);

static inline bool text_is_free(const Object *text) {
    return text && text_is_deferred(text) && text_recipe(text)->kind == RECIPE_FREE;
}

/* The character of a free string at an index, which means nothing unless that is within its length. */
Term *free_character(Vm *vm, Object *string, Term *index);

/* All its characters, given its length. NULL after signalling. */
Object *free_characters(Vm *vm, Object *string, int32_t length);

/* The string that its recipe stands for once its length is a constant. After signalling it is empty. */
Object *free_labelled(Vm *vm, const Recipe *recipe);
