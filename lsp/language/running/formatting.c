#include "lsp/language/running/formatting.h"

#include <string.h>
#include <unistd.h>

#include "lsp/compiler/installation.h"
#include "lsp/language/documents/syntax.h"
#include "lsp/language/running/child.h"

enum { PATIENCE_MILLISECONDS = 20000, DEFAULT_TAB_SIZE = 4, WIDEST_TAB = 16 };

static const char FORMATTER[] = "clang-format";

typedef struct Formatting {
    Request *request;
    Spans tokens;  /* in the request's text */
    Buffer masked; /* what the formatter gets: that text, with one lexeme for each token */
    Buffer result;
} Formatting;

bool formatting_is_available(void) {
    char *path = program_on_path(FORMATTER);
    bool is_there = path;
    free(path);
    return is_there;
}

/* clang-format breaks up text blocks and `non-sealed`, so it sees something plainer in their place. */
static void mask(Formatting *formatting) {
    const Text *text = formatting->request->text;
    Lexemes lexemes = text_lexemes(text);
    uint32_t done = 0;
    for (const Lexeme *lexeme = lexemes.items + 1; lexeme->kind != LEXEME_END; lexeme++) {
        Span span = lexeme_span(text, lexeme);
        const char *stand_in = strncmp(lexeme->start, "\"\"\"", 3) == 0 ? "\"\"" : NULL;
        if (lexeme_is(lexeme, "non") && strncmp(lexeme->start, "non-", 4) == 0 && lexeme_is(lexeme + 2, "sealed")) {
            stand_in = "non_sealed";
            span.end = lexeme_span(text, lexeme += 2).end;
        }
        buffer_append(&formatting->masked, text->bytes.data + done, (stand_in ? span.start : span.end) - done);
        if (stand_in) buffer_add(&formatting->masked, stand_in);
        VECTOR_PUSH(&formatting->tokens, span);
        done = span.end;
    }
    buffer_append(&formatting->masked, text->bytes.data + done, text->bytes.length - done);
    VECTOR_FREE(&lexemes);
}

static bool has_same_lexemes(const Formatting *formatting, const Lexemes *result) {
    Lexemes given = java_lex(formatting->masked.data, formatting->masked.length);
    bool is_same = given.count == result->count && given.count == formatting->tokens.count + 2;
    for (size_t i = 0; is_same && i < given.count; i++) {
        const Lexeme *one = &given.items[i], *other = &result->items[i];
        is_same = one->length == other->length && memcmp(one->start, other->start, one->length) == 0;
    }
    VECTOR_FREE(&given);
    return is_same;
}

/* A lexeme is one character of an operator, and a blank between two would make other operators of them. */
static bool is_inside_operator(const Text *text, Span gap) {
    static const char pairs[] = "-> :: ++ -- && || << >> == != <= >= += -= *= /= %= &= |= ^= ..";
    if (gap.start != gap.end || gap.start == 0 || gap.start == text->bytes.length) return false;
    return memmem(pairs, strlen(pairs), text->bytes.data + gap.start - 1, 2);
}

static json_t *changed_gaps(const Formatting *formatting, const Lexemes *result, Span wanted) {
    const Request *request = formatting->request;
    const Spans *tokens = &formatting->tokens;
    json_t *edits = json_array();
    for (size_t i = 0; i <= tokens->count; i++) {
        Span gap = {i ? tokens->items[i - 1].end : 0,
                    i < tokens->count ? tokens->items[i].start : request->text->bytes.length};
        const char *start = result->items[i].start + result->items[i].length;
        size_t length = result->items[i + 1].start - start;
        bool is_same =
            length == gap.end - gap.start && memcmp(start, request->text->bytes.data + gap.start, length) == 0;
        if (is_same || !span_touches(wanted, gap.end) || is_inside_operator(request->text, gap)) continue;
        json_array_append_new(edits,
                              json_pack("{so ss%}", "range", request_range(request, gap), "newText", start, length));
    }
    return edits;
}

static void reply(const Formatting *formatting) {
    Request *request = formatting->request;
    Span wanted;
    if (!text_read_range(request->text, json_object_get(request->parameters, "range"), request->session->encoding,
                         &wanted))
        wanted = (Span){0, UINT32_MAX};
    Lexemes result = java_lex(buffer_text(&formatting->result), formatting->result.length);
    if (has_same_lexemes(formatting, &result))
        request_reply(request, changed_gaps(formatting, &result, wanted));
    else
        request_fail(request, ERROR_FAILED, "%s would change more than the layout of this file, so it is left as it is",
                     FORMATTER);
    VECTOR_FREE(&result);
}

static void on_output(void *context, const char *bytes, size_t length) {
    buffer_append(&((Formatting *)context)->result, bytes, length);
}

static void free_formatting(Formatting *formatting) {
    VECTOR_FREE(&formatting->tokens);
    buffer_free(&formatting->masked);
    buffer_free(&formatting->result);
    free(formatting);
}

static void on_ended(void *context, int status, const char *errors) {
    Formatting *formatting = context;
    if (status != 0)
        request_fail(formatting->request, ERROR_FAILED, "%s ended with status %d. %.500s", FORMATTER, status, errors);
    else if (!request_is_overtaken(formatting->request))
        reply(formatting);
    free_formatting(formatting);
}

static bool has_own_style(const char *path) {
    bool has = false;
    for (const char *slash = path; !has && (slash = strchr(slash, '/')); slash++) {
        for (const char *initial = "._"; *initial; initial++) {
            char *file = string_format("%.*s/%cclang-format", (int)(slash - path), path, *initial);
            has |= access(file, R_OK) == 0;
            free(file);
        }
    }
    return has;
}

static char *style_option(const Request *request) {
    if (has_own_style(request->document->path)) return string_copy("--style=file");
    const json_t *options = json_object_get(request->parameters, "options");
    json_int_t given = json_integer_value(json_object_get(options, "tabSize"));
    int size = given > 0 && given <= WIDEST_TAB ? (int)given : DEFAULT_TAB_SIZE;
    return string_format("--style={BasedOnStyle: Google, ColumnLimit: 120, IndentWidth: %d, TabWidth: %d, "
                         "ContinuationIndentWidth: %d, UseTab: %s, BreakStringLiterals: false, "
                         "AllowShortIfStatementsOnASingleLine: WithoutElse, AllowShortLoopsOnASingleLine: true}",
                         size, size, 2 * size,
                         json_is_false(json_object_get(options, "insertSpaces")) ? "Always" : "Never");
}

void handle_formatting(Request *request) {
    Formatting *formatting = memory_allocate(sizeof *formatting);
    formatting->request = request;
    buffer_add(&formatting->result, "");
    mask(formatting);
    char *program = program_on_path(FORMATTER), *style = style_option(request), *error = NULL;
    char *name = string_format("--assume-filename=%s.java", request->document->path);
    ChildCommand command = {(char *[]){program, style, name, "--sort-includes=false", NULL}};
    ChildListener listener = {.output = on_output, .ended = on_ended, .context = formatting};
    Child *child = program ? child_start(request->session->loop, command, listener, &error) : NULL;
    if (child) {
        child_write(child, formatting->masked.data, formatting->masked.length);
        child_close_input(child);
        child_set_deadline(child, PATIENCE_MILLISECONDS);
    } else {
        request_fail(request, ERROR_FAILED, "%s",
                     error ? error : "formatting needs clang-format, which is not on the path");
        free_formatting(formatting);
    }
    free(error);
    free(name);
    free(style);
    free(program);
}
