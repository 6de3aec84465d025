/* Symbolic strings and builders as wholes: their terms, and copies in which those have values. Whoever walks objects
 * treats one as a leaf, and goes through these functions. */
#pragma once

#include "vm/runtime/text/look.h"

/* On the collected heap. */
typedef VECTOR(Term *) TextTerms;

/* Whether the object, which may be null, is a string that may be symbolic or a builder that is deferred. Any other
 * builder is an ordinary object, whose array may hold terms. */
static inline bool text_is_symbolic(const Vm *vm, const Object *object) {
    if (!object) return false;
    return object->class == vm->known.string ? text_has_symbols(object)
                                             : class_is_builder(object->class) && text_is_deferred(object);
}

/* Appends its terms, of which there may be none. */
void text_terms(const Vm *vm, Object *text, TextTerms *terms);

/* A copy with other terms in the place of those, in their order. If all are constants, it is concrete. The interpreter
 * must not be running. */
Object *text_with(Vm *vm, Object *text, Term *const *terms);

/* These three are for natives, and give false or NULL after signalling. The first is Muli.label(). The second follows
 * make_concrete(). Both change the text itself. */
bool text_pin(Vm *vm, Object *text);
bool make_text_concrete(Vm *vm, Object *text);

/* A string with the present label, for output alone. It may still have to be looked into, which makes no choice. */
Object *text_peek_at_label(Vm *vm, Object *string);
