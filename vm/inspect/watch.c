/* Expressions that the user types: their values, and what could come next in them. */
#include "vm/inspect/debugger.h"
#include "vm/inspect/display.h"
#include "vm/inspect/open.h"

typedef VECTOR(MuliCompletion) Completions;

typedef struct Completer {
    const char *prefix;
    Completions found;
} Completer;

/* A frame without code of its own, such as a search's border, speaks for the top one. */
static bool scope_for(MuliDebugger *debugger, MuliHandle handle, Scope *scope, char **error) {
    const Activation *frame;
    if (!frame_find(debugger, handle, &frame, error)) return false;
    if (frame && !frame->site.method) frame = debugger->view.frames.items;
    *scope = frame_scope(debugger, frame);
    if (!scope->site.method) *error = string_copy("the program has not begun yet, so nothing can be evaluated");
    return scope->site.method;
}

static const char *answer(MuliDebugger *debugger, const Scope *scope, const Expression *expression,
                          MuliVariable *result) {
    Evaluator evaluator = evaluator_begin(scope);
    Typed typed = evaluate_as_it_is(&evaluator, expression);
    if (typed.letter) {
        bool is_postfix = expression->kind >= EXPRESSION_NAME && expression->kind <= EXPRESSION_NEW;
        const char *text = gc_format(is_postfix ? "%.*s" : "(%.*s)", expression->length, expression->text);
        *result = variable_of(debugger, text, text, typed, display_answer(&evaluator, expression, typed, DISPLAY_LONG));
    }
    evaluator_end(&evaluator);
    return typed.letter ? NULL : evaluator.error;
}

bool muli_evaluate(MuliDebugger *debugger, MuliHandle frame, const char *text, MuliVariable *result, char **error) {
    Scope scope;
    if (!scope_for(debugger, frame, &scope, error)) return false;
    Arena arena = {0};
    const Expression *expression = expression_parse(&arena, text, strlen(text), error);
    MuliVariable *kept = gc_allocate(sizeof *kept);
    bool succeeded = expression;
    if (expression) {
        engine_inquire(debugger->engine, true);
        const char *problem = answer(debugger, &scope, expression, kept);
        succeeded = inquiry_end(debugger, error);
        if (succeeded && problem) *error = string_copy(problem);
        succeeded &= !problem;
    }
    arena_free(&arena);
    if (succeeded) *result = *(const MuliVariable *)view_keep(debugger, kept);
    return succeeded;
}

static void offer(Completer *completer, const char *label, const char *kind, const char *detail) {
    if (strncasecmp(label, completer->prefix, strlen(completer->prefix)) != 0) return;
    VECTOR_EACH (known, &completer->found) {
        if (strcmp(known->label, label) == 0 && (strcmp(kind, "method") == 0) == (strcmp(known->kind, "method") == 0))
            return;
    }
    GC_PUSH(&completer->found, (MuliCompletion){label, kind, detail});
}

static void offer_members(Completer *completer, const Class *class, bool only_static) {
    if (class->component) offer(completer, "length", "field", "int");
    for (const Class *in = class; in; in = in->super) {
        for (const Field *field = in->fields; field < in->fields + in->field_count; field++) {
            bool is_visible =
                in->origin == ORIGIN_PROGRAM ? !(field->access & ACC_SYNTHETIC) : field->access & ACC_PUBLIC;
            if (is_visible && (!only_static || field->access & ACC_STATIC))
                offer(completer, field->name, "field", descriptor_name(field->descriptor));
        }
    }
    Methods methods = callable_methods(class, NULL);
    VECTOR_EACH (each, &methods) {
        const Method *method = *each;
        if (only_static && !(method->access & ACC_STATIC)) continue;
        offer(completer, method->name, "method",
              gc_format("%s %s(%s)", descriptor_name(descriptor_result(method->descriptor)), method->name,
                        parameter_list(method->descriptor)));
    }
}

static void offer_names(Completer *completer, const Scope *scope) {
    static const char *const keywords[] = {"true", "false", "null", "new", "instanceof"};
    enum { MOST_FREE_VARIABLES = 200 };
    Names locals = scope_locals(scope);
    VECTOR_EACH (local, &locals) offer(completer, local->name, "variable", typed_type_name(local->typed));
    for (const Object *object = scope_this(scope); object; object = enclosing_object(scope->vm, object))
        offer_members(completer, object->class, false);
    ClassList classes = scope_classes(scope);
    VECTOR_EACH (class, &classes) offer_members(completer, *class, true);
    Term *variable = scope->vm->variables;
    for (int i = 0; variable && i < MOST_FREE_VARIABLES; i++, variable = variable->variable.previous)
        offer(completer, variable_text(variable), "variable", typed_type_name(typed_term(variable)));
    for (const char *const *name = search_variable_names; *name; name++) offer(completer, *name, "variable", NULL);
    VECTOR_EACH (file, &scope->sources->files) {
        const char *name = descriptor_name(gc_format("L%s;", (*file)->name));
        if (*name > '9') offer(completer, name, "class", NULL);
    }
    for (size_t i = 0; i < COUNT_OF(keywords); i++) offer(completer, keywords[i], "keyword", NULL);
}

/* Where the operand begins that ends at `end`: names, dots, quotations and whatever stands in brackets. */
static const char *operand_start(const char *text, const char *end) {
    int depth = 0;
    for (bool is_quoted = false; end > text; end--) {
        char byte = end[-1];
        if (byte == '"' && (end - 1 == text || end[-2] != '\\')) is_quoted = !is_quoted;
        if (is_quoted || byte == '"') continue;
        depth += (byte == ')' || byte == ']') - (byte == '(' || byte == '[');
        if (depth < 0 || (!depth && !is_name_part(byte) && !strchr(".#([", byte))) break;
    }
    return end;
}

static void offer_after(Completer *completer, const Scope *scope, const char *text, const char *dot) {
    Arena arena = {0};
    char *error = NULL;
    const char *start = operand_start(text, dot);
    const Expression *operand = expression_parse(&arena, start, (size_t)(dot - start), &error);
    free(error);
    Evaluator evaluator = evaluator_begin(scope);
    Typed target = operand ? evaluate_target(&evaluator, operand) : (Typed){0};
    evaluator_end(&evaluator);
    arena_free(&arena);
    const Class *class = typed_reference(target) && !typed_is_unmade(scope->vm, target) ? typed_reference(target)->class
                                                                                        : target.declared;
    if (class) offer_members(completer, class, target.letter == LETTER_CLASS);
}

const MuliCompletion *muli_completions(MuliDebugger *debugger, MuliHandle frame, const char *text, size_t *count,
                                       size_t *replaced) {
    Completer completer = {text + strlen(text)};
    while (completer.prefix > text && (is_name_part(completer.prefix[-1]) || completer.prefix[-1] == '#'))
        completer.prefix--;
    Scope scope;
    char *error = NULL;
    if (scope_for(debugger, frame, &scope, &error)) {
        engine_inquire(debugger->engine, true);
        if (completer.prefix > text && completer.prefix[-1] == '.')
            offer_after(&completer, &scope, text, completer.prefix - 1);
        else
            offer_names(&completer, &scope);
        engine_inquire(debugger->engine, false);
    }
    free(error);
    *count = completer.found.count;
    *replaced = strlen(completer.prefix);
    return view_keep(debugger, completer.found.items);
}
