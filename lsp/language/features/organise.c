#include "lsp/language/features/organise.h"

#include <ctype.h>
#include <string.h>

#include "lsp/language/documents/syntax.h"

typedef struct Import {
    Span lead;      /* the comments on the lines before it */
    Span statement; /* from `import` to its semicolon */
    Span trail;     /* the comments behind it on its line */
    char *name;     /* without blanks */
    bool is_static, is_module;
} Import;

typedef VECTOR(Import) Imports;

static Span trimmed(const Text *text, Span span) {
    while (span.start < span.end && isspace((unsigned char)text->bytes.data[span.start])) span.start++;
    while (span.start < span.end && isspace((unsigned char)text->bytes.data[span.end - 1])) span.end--;
    return span;
}

static Span trail_of(const Text *text, const Spans *comments, uint32_t start) {
    Span trail = {start, start};
    VECTOR_EACH (comment, comments) {
        bool follows = comment->start == trail.end + strspn(text->bytes.data + trail.end, " \t");
        /* A doc comment belongs to what comes after it. */
        if (follows && strncmp(text->bytes.data + comment->start, "/**", 3) != 0) trail.end = comment->end;
    }
    return trail;
}

/* Moves to the semicolon. False if something else comes first. */
static bool read_import(const Text *text, const Lexeme **at, Import *import) {
    const Lexeme *lexeme = *at + 1;
    import->is_static = lexeme_is(lexeme, "static");
    import->is_module = lexeme_is(lexeme, "module") && lexeme[1].kind == LEXEME_NAME;
    Buffer name = {0};
    for (lexeme += import->is_static || import->is_module; lexeme->kind == LEXEME_NAME || lexeme_among(lexeme, ".*");
         lexeme++)
        buffer_append(&name, lexeme->start, lexeme->length);
    import->name = buffer_take(&name);
    import->statement = (Span){lexeme_span(text, *at).start, lexeme_span(text, lexeme).end};
    *at = lexeme;
    return lexeme_is(lexeme, ";");
}

/* Returns the first lexeme after the imports, or NULL if one is unfinished. */
static const Lexeme *read_imports(const Text *text, const Lexemes *lexemes, const Spans *comments, Imports *imports) {
    const Lexeme *lexeme = lexemes->items + 1;
    while (lexeme->kind != LEXEME_END && !lexeme_is(lexeme, "import")) lexeme++;
    for (; lexeme_is(lexeme, "import"); lexeme++) {
        Import import = {0};
        bool is_whole = read_import(text, &lexeme, &import);
        if (imports->count) import.lead = trimmed(text, (Span){VECTOR_LAST(imports).trail.end, import.statement.start});
        import.trail = trail_of(text, comments, import.statement.end);
        VECTOR_PUSH(imports, import);
        if (!is_whole) return NULL;
    }
    return lexeme;
}

static bool is_in_doc_comment(const Text *text, const Spans *comments, const char *name) {
    VECTOR_EACH (comment, comments) {
        const char *at = text->bytes.data + comment->start, *end = text->bytes.data + comment->end;
        if (strncmp(at, "/**", 3) != 0) continue;
        for (; (at = memmem(at, end - at, name, strlen(name))); at++) {
            Span word = name_around(text, at - text->bytes.data);
            if (word.end - word.start == strlen(name)) return true;
        }
    }
    return false;
}

/* By lexemes, so that errors hide no use. With a Unicode escape, a name could be any. */
static bool is_named(const Lexeme *body, const char *name) {
    for (const Lexeme *lexeme = body; lexeme->kind != LEXEME_END; lexeme++) {
        bool is_member = lexeme_is(lexeme - 1, ".") && !lexeme_is(lexeme - 2, ".");
        if (lexeme->kind == LEXEME_NAME && !is_member &&
            (lexeme_is(lexeme, name) || memchr(lexeme->start, '\\', lexeme->length)))
            return true;
    }
    return false;
}

static bool uses_package(const Document *document, const char *name, size_t length) {
    VECTOR_EACH (symbol, &document->index.symbols) {
        if (symbol->owner && strncmp(symbol->owner, name, length) == 0 && !symbol->owner[length]) return true;
    }
    return document->has_errors;
}

static bool is_used(const Document *document, const Import *import, const Lexeme *body, const Spans *comments) {
    const char *dot = strrchr(import->name, '.');
    if (!dot || import->is_module || strchr(dot, '\\')) return true;
    if (dot[1] != '*') return is_named(body, dot + 1) || is_in_doc_comment(&document->text, comments, dot + 1);
    /* What a class brings in may be inherited, and then the index has it under another owner. */
    bool is_of_class = import->is_static;
    VECTOR_EACH (occurrence, &document->index.occurrences)
        is_of_class |= span_touches(import->statement, occurrence->span.end);
    return is_of_class || uses_package(document, import->name, dot - import->name);
}

static int group_of(const Import *import) {
    return import->is_module ? 0 : import->is_static ? 1 : 2;
}

static int compare_names(const Import *one, const Import *other) {
    return group_of(one) != group_of(other) ? group_of(one) - group_of(other) : strcmp(one->name, other->name);
}

static int compare_imports(const void *left, const void *right) {
    const Import *one = left, *other = right;
    int order = compare_names(one, other);
    return order ? order : (int)one->statement.start - (int)other->statement.start;
}

static void add_line(Buffer *out, const Text *text, Span span) {
    if (span.start == span.end) return;
    if (out->length) buffer_add(out, text_line_break(text));
    buffer_append(out, text->bytes.data + span.start, span.end - span.start);
}

static void write_imports(Buffer *out, const Document *document, const Imports *sorted, const Lexeme *body,
                          const Spans *comments) {
    const Text *text = &document->text;
    const Import *last = NULL;
    VECTOR_EACH (import, sorted) {
        bool stays = !(last && compare_names(last, import) == 0) && is_used(document, import, body, comments);
        if (stays && last && group_of(last) != group_of(import)) buffer_add(out, text_line_break(text));
        add_line(out, text, import->lead);
        add_line(out, text, stays ? (Span){import->statement.start, import->trail.end} : trimmed(text, import->trail));
        if (stays) last = import;
    }
}

static json_t *edits_for(const Request *request, Imports *imports, const Lexeme *body, const Spans *comments) {
    const Text *text = request->text;
    Span all = {imports->items[0].statement.start, VECTOR_LAST(imports).trail.end};
    qsort(imports->items, imports->count, sizeof(Import), compare_imports);
    Buffer out = {0};
    write_imports(&out, request->document, imports, body, comments);
    bool is_same =
        out.length == all.end - all.start && memcmp(buffer_text(&out), text->bytes.data + all.start, out.length) == 0;
    const char *after = text->bytes.data + all.end;
    /* The last line may now end in a comment, which must not swallow what follows. */
    if (out.length && !strchr("\r\n", after[strspn(after, " \t")])) buffer_add(&out, text_line_break(text));
    if (!out.length) all.end += strspn(after, " \t\r\n");
    json_t *edits = is_same
                        ? json_array()
                        : json_pack("[{so ss}]", "range", request_range(request, all), "newText", buffer_text(&out));
    buffer_free(&out);
    return edits;
}

json_t *organise_imports(const Request *request) {
    Lexemes lexemes = text_lexemes(request->text);
    Spans comments = text_comments(request->text, &lexemes);
    Imports imports = {0};
    const Lexeme *body = read_imports(request->text, &lexemes, &comments, &imports);
    /* A package's annotations come before the imports, and use them too. */
    const Lexeme *first = lexemes.items + 1;
    json_t *edits =
        body && imports.count && !lexeme_is(first, "@") ? edits_for(request, &imports, body, &comments) : json_array();
    VECTOR_EACH (import, &imports) free(import->name);
    VECTOR_FREE(&imports);
    VECTOR_FREE(&comments);
    VECTOR_FREE(&lexemes);
    return edits;
}
