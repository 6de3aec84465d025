/* Completion: what javac finds in scope, and the classes, packages, keywords and snippets that are known without it. */
#include <ctype.h>
#include <string.h>

#include "lsp/language/documents/syntax.h"
#include "lsp/language/features/candidates.h"
#include "lsp/language/features/features.h"
#include "lsp/language/features/imports.h"

enum { KIND_CLASS = 7, KIND_PACKAGE = 9, KIND_KEYWORD = 14, KIND_SNIPPET = 15, FORMAT_SNIPPET = 2, MOST_TYPES = 100 };

static const char *const KEYWORDS[] = {
    "abstract", "assert",  "boolean", "break",   "byte",         "case",      "catch",      "char",   "class",
    "continue", "default", "do",      "double",  "else",         "enum",      "extends",    "false",  "final",
    "finally",  "float",   "for",     "if",      "implements",   "import",    "instanceof", "int",    "interface",
    "long",     "new",     "null",    "package", "private",      "protected", "public",     "record", "return",
    "short",    "static",  "super",   "switch",  "this",         "throw",     "throws",     "true",   "try",
    "var",      "void",    "while",   "yield",   "synchronized", "volatile",  "transient",  "sealed", "permits"};

static const struct {
    const char *label, *detail, *body;
} SNIPPETS[] = {
    {"region", "A method that is a search region",
     "static int ${1:region}() {\n\tint ${2:x} free;\n\tif (${3:$2 < 0}) throw Muli.fail();\n\treturn $2;$0\n}"},
    {"search", "A search over a lambda",
     "Muli.muli(() -> {\n\tint ${1:x} free;\n\t$0\n\treturn $1;\n}).forEach(solution -> "
     "System.out.println(solution.value));"},
};

typedef struct Completion {
    Request *request;
    json_t *items;
    Span typed; /* the name up to the cursor */
    bool is_incomplete, has_snippets;
} Completion;

static json_t *add_item(Completion *completion, const char *label, int kind, const char *detail, const char *inserted) {
    json_t *item =
        json_pack("{ss si ss* so s{so ss}}", "label", label, "kind", kind, "detail", detail, "sortText",
                  json_sprintf("%05zu", json_array_size(completion->items)), "textEdit", "range",
                  request_range(completion->request, completion->typed), "newText", inserted ? inserted : label);
    if (inserted && strchr(inserted, '$')) json_object_set_new(item, "insertTextFormat", json_integer(FORMAT_SNIPPET));
    json_array_append_new(completion->items, item);
    return item;
}

static void mark_deprecated(const Session *session, json_t *item) {
    enum { TAG_DEPRECATED = 1, NO_TAG = -1 };
    if (client_kind(session, "textDocument.completion.completionItem.tagSupport.valueSet", TAG_DEPRECATED, NO_TAG) !=
        NO_TAG)
        json_object_set_new(item, "tags", json_pack("[i]", TAG_DEPRECATED));
    else if (client_can(session, "textDocument.completion.completionItem.deprecatedSupport"))
        json_object_set_new(item, "deprecated", json_true());
}

static void add_candidate(Completion *completion, const json_t *candidate, bool wants_call, bool wants_class) {
    const char *name = json_string_value(json_object_get(candidate, "name"));
    const SymbolKind *kind = symbol_kind_named(json_string_value(json_object_get(candidate, "kind")));
    const json_t *parameters = json_object_get(candidate, "parameters");
    if (strcmp(kind->name, "constructor") == 0) return;
    if (wants_class && !kind->is_type) return;
    bool is_call = parameters && wants_call && completion->has_snippets;
    char *call = is_call ? string_format("%s(%s)", name, json_array_size(parameters) > 0 ? "$0" : "") : NULL;
    const Session *session = completion->request->session;
    int number = client_kind(session, "textDocument.completion.completionItemKind.valueSet", kind->completion_kind,
                             kind->older_completion_kind);
    json_t *item = add_item(completion, name, number, json_string_value(json_object_get(candidate, "signature")), call);
    if (json_is_true(json_object_get(candidate, "deprecated"))) mark_deprecated(session, item);
    free(call);
}

/* There are too many classes to send them all, so the client asks again as the name grows. */
static void add_types(Completion *completion, const json_t *types) {
    char *typed = span_copy(completion->request->text, completion->typed);
    size_t count = 0, i;
    const json_t *entry;
    for (int wants_prefix = 1; wants_prefix >= 0 && *typed; wants_prefix--) {
        json_array_foreach (types, i, entry) {
            const char *type = json_string_value(entry), *name = simple_name(type);
            bool is_prefix = strncasecmp(name, typed, strlen(typed)) == 0;
            bool fits = wants_prefix ? is_prefix : !is_prefix && *name == *typed && name_matches(typed, name);
            if (!fits || ++count > MOST_TYPES) continue;
            json_t *item = add_item(completion, name, KIND_CLASS, type, NULL);
            json_object_set_new(item, "additionalTextEdits", import_edits(completion->request, type));
        }
    }
    completion->is_incomplete = count > MOST_TYPES || !*typed;
    free(typed);
}

/* What stands before the qualified name whose last part follows `before`. */
static const Lexeme *introducer(const Lexeme *before) {
    while (lexeme_is(before, ".") && before[-1].kind == LEXEME_NAME) before -= 2;
    return before;
}

/* After `java.util.`: the classes and packages inside it. */
static void add_package_members(Completion *completion, const json_t *types, const Lexeme *dot) {
    const Lexeme *first = introducer(dot);
    char *prefix = first == dot && lexeme_is(dot, ".")
                       ? string_copy(".")
                       : string_copy_length(first[1].start, first == dot ? 0 : dot->start + 1 - first[1].start);
    Map seen = {0};
    size_t i;
    const json_t *entry;
    json_array_foreach (types, i, entry) {
        const char *type = json_string_value(entry);
        if (strncmp(type, prefix, strlen(prefix)) != 0) continue;
        const char *rest = type + strlen(prefix);
        char *name = string_copy_length(rest, strcspn(rest, "."));
        if (!map_put(&seen, name, completion))
            add_item(completion, name, strchr(rest, '.') ? KIND_PACKAGE : KIND_CLASS, NULL, NULL);
        free(name);
    }
    map_free(&seen, NULL);
    free(prefix);
}

static void add_words(Completion *completion, const Lexeme *before) {
    if (before->kind == LEXEME_NAME && lexeme_is(before - 1, ","))
        add_item(completion, "free", KIND_KEYWORD, "a logic variable", NULL);
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++) add_item(completion, KEYWORDS[i], KIND_KEYWORD, NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(SNIPPETS) && completion->has_snippets && lexeme_among(before, ";{}"); i++) {
        json_t *item = add_item(completion, SNIPPETS[i].label, KIND_SNIPPET, SNIPPETS[i].detail, SNIPPETS[i].body);
        json_object_set_new(item, "additionalTextEdits", import_edits(completion->request, "de.wwu.muli.Muli"));
    }
}

static void add_primitive_types(Completion *completion) {
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++) {
        Lexeme word = {KEYWORDS[i], strlen(KEYWORDS[i]), LEXEME_KEYWORD};
        if (lexeme_is_primitive_type(&word)) add_item(completion, KEYWORDS[i], KIND_KEYWORD, NULL, NULL);
    }
}

/* After the name of a type. */
static void add_type_words(Completion *completion, bool is_reference, bool is_enclosing) {
    add_item(completion, is_reference ? "new" : "class", KIND_KEYWORD, NULL, NULL);
    if (is_enclosing && !is_reference) add_item(completion, "this", KIND_KEYWORD, NULL, NULL);
}

static Completion begin_completion(Request *request) {
    Span name = name_around(request->text, request->offset);
    bool has_snippets = client_can(request->session, "textDocument.completion.completionItem.snippetSupport");
    return (Completion){request, json_array(), {name.start, request->offset}, false, has_snippets};
}

static void end_completion(Completion *completion) {
    request_reply(completion->request,
                  json_pack("{sb so}", "isIncomplete", completion->is_incomplete, "items", completion->items));
}

static void on_completions(Session *session, void *context, const json_t *answer) {
    Request *request = context;
    (void)session;
    if (request_is_overtaken(request)) return;
    const Text *text = request->text;
    Completion completion = begin_completion(request);
    Lexemes lexemes = text_lexemes(text);
    const Lexeme *before = lexeme_before(text, &lexemes, completion.typed.start);
    bool is_reference = lexeme_is(before, ":") && lexeme_is(before - 1, ":");
    const Lexeme *lead = introducer(before);
    bool is_import = lexeme_is(lead, "import") || (lexeme_is(lead, "static") && lexeme_is(lead - 1, "import"));
    bool wants_class = lexeme_is(lead, "import") || lexeme_is(lead, "new") || lexeme_is(lead, "instanceof") ||
                       lexeme_is(lead, "extends") || lexeme_is(lead, "implements") || lexeme_is(lead, "throws");
    bool wants_call = !is_reference && !is_import && text->bytes.data[name_around(text, request->offset).end] != '(';
    size_t i;
    const json_t *candidate;
    json_array_foreach (json_object_get(answer, "candidates"), i, candidate)
        add_candidate(&completion, candidate, wants_call, wants_class);
    if (json_is_true(json_object_get(answer, "followsType")) && !wants_class && !is_import)
        add_type_words(&completion, is_reference, json_is_true(json_object_get(answer, "followsEnclosingType")));
    /* Across a line break it is more likely that the line before is unfinished. */
    bool declares = json_is_true(json_object_get(answer, "declares")) &&
                    text_line_of(text, lexeme_span(text, before).end) == text_line_of(text, request->offset);
    json_t *types = visible_types(request);
    if (lexeme_is(before, ".") || is_import) {
        add_package_members(&completion, types, before);
    } else if (!is_reference && !declares) {
        if (lexeme_is(before, "new")) add_primitive_types(&completion);
        if (!wants_class) add_words(&completion, before);
        add_types(&completion, types);
    }
    json_decref(types);
    VECTOR_FREE(&lexemes);
    end_completion(&completion);
}

/* `a > b` is a comparison, and a name on the line before is more likely an unfinished statement. */
static bool ends_type(const Text *text, const Lexeme *lexeme, const Lexeme *name) {
    if (lexeme_is_primitive_type(lexeme)) return true;
    bool is_class =
        lexeme->kind == LEXEME_NAME && isupper((unsigned char)*lexeme->start) && lexeme_among(lexeme - 1, ";{}") &&
        text_line_of(text, lexeme_span(text, lexeme).end) == text_line_of(text, lexeme_span(text, name).start);
    bool is_generic = lexeme_is(lexeme, ">") && lexeme[-1].start + lexeme[-1].length == lexeme->start &&
                      (isupper((unsigned char)*lexeme[-1].start) || lexeme_among(lexeme - 1, ">]?"));
    return is_class || is_generic || (lexeme_is(lexeme, "]") && lexeme_is(lexeme - 1, "["));
}

void handle_completion(Request *request) {
    request_keep_text(request);
    if (waits_for_types(request)) return;
    const Text *text = request->text;
    Span name = name_around(text, request->offset);
    Lexemes lexemes = text_lexemes(text);
    const Lexeme *before = lexeme_before(text, &lexemes, name.start);
    bool follows_declared_name = before->kind == LEXEME_NAME && ends_type(text, before - 1, before);
    bool is_lone_colon =
        lexeme_is(before, ":") && !lexeme_is(before - 1, ":") && lexeme_span(text, before).end == request->offset;
    bool is_in_number =
        lexeme_is(before, ".") && before[-1].kind == LEXEME_LITERAL && isdigit((unsigned char)*before[-1].start);
    if (is_in_comment_or_literal(text, &lexemes, request->offset) || lexeme_is_primitive_type(before) || is_in_number ||
        is_lone_colon) {
        request_reply(request, NULL);
    } else if (follows_declared_name) {
        Completion completion = begin_completion(request);
        add_item(&completion, "free", KIND_KEYWORD, "a logic variable", NULL);
        end_completion(&completion);
    } else {
        /* Typed in front of another statement, `list. list.add(1);` would declare a variable. */
        const Lexeme *next = lexeme_before(text, &lexemes, name.end) + 1;
        bool needs_end = lexeme_is(before, ".") && next->kind == LEXEME_NAME && lexeme_among(next + 1, ".[");
        candidates_ask(request, name, needs_end ? PLACEHOLDER ";" : PLACEHOLDER, name.start + strlen(PLACEHOLDER),
                       on_completions);
    }
    VECTOR_FREE(&lexemes);
}
