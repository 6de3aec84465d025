/* Looking into deferred text. The recipe gives way to characters in the object itself, by a write that is undone with
 * the path, after the choices and the calls that it needs. */
#pragma once

#include "vm/runtime/text/recipe.h"

/* In Vm.text_data. */
typedef struct TextState {
    Method *work_out, *work_out_then_retry;
    Slot guesses; /* see guess.h; trailed */
} TextState;

TextState *text_state(Vm *vm);

/* True if the string or builder, which may be null, is not deferred. Otherwise it is worked out, and then the same
 * instruction or the same function of a native runs again. */
bool text_look_into(Vm *vm, Object *text);

/* The static method that works out its argument. */
Method *text_working_out(Vm *vm);

/* Whether the running native serves a call that a recipe has asked for, and so must not defer it again. */
bool text_is_being_worked_out(Vm *vm);

/* Makes concrete those parts of a deferred text that have one value left, so that they cost no choice. False after
 * signalling. */
bool text_take_only_values(Vm *vm, Object *text);

/* Notes that the path has looked into symbolic text. See vm/natives/text/tables.c for what that changes. */
void text_note_symbolic(Vm *vm);
