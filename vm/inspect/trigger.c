#include "vm/inspect/trigger.h"

#include <errno.h>

#include "vm/explain/label.h"
#include "vm/inspect/contents.h"
#include "vm/inspect/display.h"

static bool is_blank(const char *text) {
    return !text || !text[strspn(text, " \t\r\n")];
}

static const char *parse(Trigger *trigger, const char *what, const char *text, size_t length, const Expression **out) {
    char *error = NULL;
    *out = expression_parse(&trigger->arena, text, length, &error);
    const char *problem = error ? gc_format("%s does not parse: %s", what, error) : NULL;
    free(error);
    return problem;
}

static const char *parse_hit_condition(Trigger *trigger, const char *text) {
    static const char problem[] = "a hit count is a number from 1, alone or after one of == > >= < <= %";
    text += strspn(text, " ");
    trigger->comparison = (char)(*text && strchr("=<>%", *text) ? *text++ : '=');
    bool or_equal = *text == '=' && trigger->comparison != '%';
    text += or_equal;
    text += strspn(text, " ");
    if (*text < '0' || *text > '9') return problem;
    char *rest;
    errno = 0;
    long long number = strtoll(text, &rest, 10);
    if (errno || !is_blank(rest) || (!number && trigger->comparison != '>')) return problem;
    trigger->operand = (uint64_t)number;
    if (or_equal && trigger->comparison == '<') trigger->operand++;
    if (or_equal && trigger->comparison == '>' && number) trigger->operand--;
    return NULL;
}

/* The brace that closes the one at `open`, or NULL. Braces in quotes do not count. */
static const char *closing_brace(const char *open) {
    int depth = 0;
    char quote = 0;
    for (const char *at = open; *at; at++) {
        if (quote && *at == '\\' && at[1])
            at++;
        else if (quote ? *at == quote : *at == '"' || *at == '\'')
            quote = (char)(quote ? 0 : *at);
        else if (!quote && (depth += (*at == '{') - (*at == '}')) == 0)
            return at;
    }
    return NULL;
}

static const char *parse_log(Trigger *trigger, const char *text) {
    const char *problem = NULL;
    while (*text && !problem) {
        const char *open = strchr(text, '{'), *close = open ? closing_brace(open) : NULL;
        LogPart part = {gc_string(text, close ? (size_t)(open - text) : strlen(text))};
        if (close) problem = parse(trigger, "the log message", open + 1, (size_t)(close - open - 1), &part.expression);
        GC_PUSH(&trigger->log, part);
        text = close ? close + 1 : "";
    }
    return problem;
}

const char *trigger_parse(Trigger *trigger, const char *condition, const char *hit_condition, const char *log_message) {
    const char *problem = NULL;
    if (!is_blank(condition))
        problem = parse(trigger, "the condition", condition, strlen(condition), &trigger->condition);
    if (!problem && !is_blank(hit_condition)) problem = parse_hit_condition(trigger, hit_condition);
    return !problem && log_message ? parse_log(trigger, log_message) : problem;
}

void trigger_free(Trigger *trigger) {
    arena_free(&trigger->arena);
    *trigger = (Trigger){0};
}

Judgement trigger_judge(const Trigger *trigger, const Scope *scope) {
    if (!trigger->condition) return (Judgement){.holds = true};
    Evaluator evaluator = evaluator_begin(scope);
    Typed truth = evaluate_condition(&evaluator, trigger->condition);
    bool holds = typed_symbol(truth) ? path_allows(scope->vm, typed_symbol(truth), true) != VERDICT_INCONSISTENT
                                     : truth.value.first.as_int;
    evaluator_end(&evaluator);
    return (Judgement){holds, evaluator.error, evaluator.lacks_name};
}

bool trigger_count(Trigger *trigger) {
    trigger->hits++;
    switch (trigger->comparison) {
    case '=': return trigger->hits == trigger->operand;
    case '<': return trigger->hits < trigger->operand;
    case '>': return trigger->hits > trigger->operand;
    case '%': return trigger->hits % trigger->operand == 0;
    default: return true;
    }
}

const char *display_answer(const Evaluator *evaluator, const Expression *expression, Typed answer, size_t limit) {
    Vm *vm = evaluator->vm;
    Typed open = typed_unboxed(vm, answer);
    ExpressionKind kind = expression->kind;
    bool is_variable = kind == EXPRESSION_NAME || kind == EXPRESSION_FIELD || kind == EXPRESSION_INDEX;
    const char *text;
    if (!typed_symbol(open) || kind == EXPRESSION_NAME || kind == EXPRESSION_FIELD)
        text = display(vm, answer, limit);
    else if (open.letter == 'Z' && !is_variable)
        text = display_condition(vm, typed_symbol(open));
    else
        text = display_range(vm, open,
                             evaluator->has_joined ? gc_string(expression->text, (size_t)expression->length) : NULL);
    return evaluator_has_guessed(evaluator) ? gc_format("%s (one of several possibilities)", text) : text;
}

static void write_part(Buffer *out, const Expression *expression, const Scope *scope) {
    Evaluator evaluator = evaluator_begin(scope);
    Typed answer = evaluate_as_it_is(&evaluator, expression);
    Object *object = typed_reference(answer);
    if (!answer.letter)
        buffer_format(out, "<%s>", evaluator.error);
    else if (object && object->class == scope->vm->known.string && !evaluator_has_guessed(&evaluator))
        label_format_text(out, scope->vm, text_as_known(scope->vm, object));
    else
        buffer_add(out, display_answer(&evaluator, expression, answer, DISPLAY_LONG));
    evaluator_end(&evaluator);
}

const char *trigger_message(const Trigger *trigger, const Scope *scope) {
    Buffer out = {0};
    VECTOR_EACH (part, &trigger->log) {
        buffer_add(&out, part->text);
        if (part->expression) write_part(&out, part->expression, scope);
    }
    return text_keep(&out);
}
