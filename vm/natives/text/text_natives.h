/* The natives that let symbolic characters and deferred text pass through the class library. The JDK's own code does
 * most of that by itself. A method is replaced where it would look into text that it only hands on, where it relies on
 * a concrete string's encoding, or where it would take a path for each character. */
#pragma once

#include "vm/natives/natives.h"
#include "vm/runtime/decide.h"
#include "vm/runtime/text/free.h"
#include "vm/runtime/text/text.h"
#include "vm/solver/logic.h"

extern const NativeClass builder_natives[], casing_natives[], character_natives[], comparing_natives[],
    folding_natives[], formatter_natives[], hashing_natives[], making_natives[], number_text_natives[],
    printing_natives[], regex_natives[], unbounded_natives[];

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, LAST_SURROGATE = 0xDFFF };

#define JAVA_STRING "Ljava/lang/String;"

/* Entries for a native that takes whatever comes, and for one that is only called for a symbolic primitive. */
// clang-format off
#define ALWAYS(name, descriptor, function) {name, descriptor, function, NATIVE_SYMBOLIC}
#define IF_SYMBOLIC(name, descriptor, function) {name, descriptor, function, NATIVE_IF_SYMBOLIC}
// clang-format on

static inline bool is_symbolic_string(const Vm *vm, const Object *object) {
    return object && object->class == vm->known.string && text_has_symbols(object);
}

static inline Value answer_value(Answer answer) {
    return int_value(answer == ANSWER_YES);
}

/* The value of an integer term, which is concrete if the term is a constant. */
static inline Value value_of_term(Term *term) {
    return term->operation == TERM_CONSTANT ? bits_value(term->constant, term->type) : term_value(term);
}

static inline bool term_is_false(const Term *term) {
    return term->operation == TERM_CONSTANT && !term->constant;
}

/* As term_relation(), but an integer is known to equal itself. */
static inline Term *relation_of(Relation relation, Term *one, Term *other) {
    return one == other && relation == RELATION_EQUAL ? term_boolean(true) : term_relation(relation, one, other);
}

/* The field `count`, which means nothing while the builder is deferred. */
Slot *builder_count(Vm *vm, Object *builder);

/* Makes the length of a builder concrete, unless it is deferred. False after signalling. */
bool builder_has_length(Vm *vm, Object *builder);

/* The entry, or one that first makes the method's strings and files concrete. */
const NativeEntry *taking_concrete_strings(const Method *method, const NativeEntry *entry);

/* Makes concrete those primitive arguments, and those elements of array arguments, that have one value left. */
bool arguments_take_only_values(Vm *vm, Slot *arguments);

/* That, and then the JDK's code. */
Value native_with_only_values(Vm *vm, Slot *arguments);

/* Whether two strings have the same characters: one choice at most, after those of looking into them. */
Answer decide_equal(Vm *vm, Object *one, Object *other);

/* The boolean that `count` characters are the same. */
Term *characters_equal(Characters one, int32_t one_start, Characters other, int32_t other_start, int32_t count);

/* The boolean that a char is between these bounds, both included. It is a constant for a constant. */
Term *character_between(Term *character, int32_t least, int32_t most);

/* The boolean that any of the characters is. */
Term *characters_have(Characters characters, int32_t least, int32_t most);

/* The boolean that a surrogate pair begins at this index, and the code point that it then stands for. */
Term *is_surrogate_pair(Characters characters, int32_t index);
Term *code_point_of_pair(Characters characters, int32_t index);

/* The boolean that a deferred conversion of case gives, or begins with, a concrete string. NULL for any other text. */
Term *case_match(Vm *vm, Object *converted, const Object *wanted, bool is_prefix);

/* The length of a string, without enumerating that of a free part. NULL after signalling. */
Term *length_of(Vm *vm, Object *string);

/* The free string that is all of this one, which may be null; or NULL. */
Object *free_part_of(const Vm *vm, Object *string);

/* The boolean that a free string has these characters from `start` on. */
Term *free_region_equal(Vm *vm, Object *string, Term *start, Characters other, int32_t other_start, int32_t count);

/* No if a string with a free part is longer than that, which may be a choice. Looking into it then comes to an end. */
Answer free_fits_within(Vm *vm, Object *string, int32_t most);

/* Takes a string that is free or has a length, and an index that is not in it. */
Value throw_outside_string(Vm *vm, const Slot *arguments);

/* String.charAt() for a free string. */
Value free_char_at(Vm *vm, Slot *arguments);

/* The entry for a character class of java.util.regex, or NULL. */
const NativeEntry *regex_find_native(const Method *method);
