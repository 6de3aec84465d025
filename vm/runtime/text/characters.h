/* Strings and builders of a known length, whose characters may be symbolic.
 *
 * A symbolic char lies in the JDK's own UTF-16 array as the terms of its two bytes, so the JDK's code copies and reads
 * it like any other. The JDK keeps a string in UTF-16 only if Latin-1 cannot hold it. That stays true of concrete
 * strings, but cannot be known of symbolic ones: vm/natives/text replaces the few methods that rely on it. */
#pragma once

#include "vm/runtime/vm.h"

/* String and AbstractStringBuilder begin with the same two fields. */
enum { TEXT_VALUE, TEXT_CODER };
enum { LATIN1_MAX = 0xFF };

/* NULL until a constructor has run. */
static inline Array *text_bytes(const Object *text) {
    return text->fields[TEXT_VALUE].array;
}

/* For a string or a builder: false if it is certain to be concrete. */
static inline bool text_has_symbols(const Object *text) {
    return text_bytes(text) && text_bytes(text)->symbols;
}

/* Whether the class is AbstractStringBuilder or one of its two subclasses. */
bool class_is_builder(const Class *class);

typedef struct Characters {
    const Array *bytes;
    int32_t length;
    bool is_wide;
} Characters;

/* Of a string or a builder that is not deferred. A builder's count must be concrete. */
Characters characters_of(const Vm *vm, const Object *text);

/* A char, which may be symbolic; and the same as a term, which may be constant. */
Slot character_at(Characters characters, int32_t index);
Term *character_term(Characters characters, int32_t index);

/* Writes a char into a UTF-16 array. */
void character_put(Vm *vm, Array *bytes, int32_t index, Slot character);

/* The char that an integer term stands for: concrete if it is a constant. */
Slot character_of_term(Term *term);

/* On the collected heap. */
typedef VECTOR(Slot) CharacterList;

void characters_copy(CharacterList *list, Characters characters, int32_t from, int32_t to);
Object *string_of_characters(Vm *vm, const CharacterList *list);
