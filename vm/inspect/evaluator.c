#include "vm/inspect/function.h"

Evaluator evaluator_begin(const Scope *scope) {
    Evaluator evaluator = {.vm = scope->vm, .scope = scope, .outside = sandbox_enter(scope->vm)};
    scope->vm->in_search = true;
    scope->vm->loose_pins = NULL;
    return evaluator;
}

void evaluator_end(Evaluator *evaluator) {
    for (Function *each = evaluator->functions; each; each = each->older) each->evaluator = NULL;
    sandbox_leave(evaluator->vm, &evaluator->outside);
}

bool evaluator_has_guessed(const Evaluator *evaluator) {
    return evaluator->vm->loose_pins;
}

Typed evaluator_fail(Evaluator *evaluator, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&text, format, arguments);
    va_end(arguments);
    if (!evaluator->error) evaluator->error = gc_string(buffer_text(&text), text.length);
    buffer_free(&text);
    return (Typed){0};
}
