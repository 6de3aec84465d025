#include "vm/runtime/text/guess.h"

#include "vm/runtime/identity.h"
#include "vm/runtime/pin.h"
#include "vm/runtime/text/text.h"

typedef struct Guess {
    const struct Guess *earlier;
    Characters guessed;
    Object *exact;
} Guess;

void guess_note(Vm *vm, const Object *guessed, Object *exact) {
    Slot *guesses = &text_state(vm)->guesses;
    Guess *guess = gc_allocate(sizeof *guess);
    *guess = (Guess){guesses->pointer, characters_of(vm, guessed), exact};
    vm_write(vm, &guesses->bits, (uintptr_t)guess);
    text_note_symbolic(vm);
}

/* The oldest first, since a later one may be about its text. */
static bool settle(Vm *vm, const Guess *guess) {
    if (!guess || !object_is_own(vm, guess->exact)) return true;
    TextTerms terms = {0};
    text_terms(vm, guess->exact, &terms);
    if (!settle(vm, guess->earlier) || !keep_to_label(vm, terms.items, terms.count)) return false;
    const Object *exact = text_with(vm, guess->exact, terms.items);
    if (text_is_deferred(exact)) return false;
    for (int32_t i = 0; i < guess->guessed.length; i++)
        vm->condition = condition_extend(vm->condition, RELATION_EQUAL, character_term(guess->guessed, i),
                                         character_term(characters_of(vm, exact), i));
    return solver_check(vm->solver, vm->condition) == VERDICT_CONSISTENT;
}

bool guesses_settle(Vm *vm) {
    Condition *condition = vm->condition;
    if (settle(vm, text_state(vm)->guesses.pointer)) return true;
    vm->condition = condition;
    vm->error = "telling whether a sigma among symbolic characters ends a word is not supported by Muli";
    return false;
}
