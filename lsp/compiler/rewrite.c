/* Turning `int x free` into `int x = de.wwu.muli.freevar.Free.newInt("x")`, and finding what a file declares. A
 * reference gets `newReference("x", "")`, and FreeTypes.java fills in its type. */
#include <string.h>

#include "base/unicode.h"
#include "lsp/compiler/lexer.h"
#include "lsp/compiler/project.h"
#include "lsp/compiler/source.h"

const char REFUSED_FREE_MESSAGE[] = "a free variable needs a declared type, since `var` has nothing to take one from";

/* What is known inside one pair of brackets. */
typedef struct Nesting {
    bool allows_declarations; /* a block, a class body or the head of a for loop */
    const Lexeme *type;       /* the last lexeme of the type of the declaration that is under way */
} Nesting;

typedef struct Rewriter {
    Source *source;
    const char *copied; /* the text before this has gone into the Java */
    uint32_t offset, java_offset;
    bool hides_package; /* something is named `de` */
} Rewriter;

static bool ends_type(const Lexeme *lexeme) {
    if (lexeme->kind != LEXEME_NAME)
        return lexeme_is_primitive_type(lexeme) || lexeme_is(lexeme, "]") ||
               (lexeme_is(lexeme, ">") && !lexeme_is(lexeme - 1, "-"));
    while (lexeme_is(lexeme - 1, ".") && lexeme[-2].kind == LEXEME_NAME) lexeme -= 2;
    return !lexeme_is(lexeme - 1, "@");
}

static void copy_up_to(Rewriter *rewriter, const char *end) {
    size_t length = (size_t)(end - rewriter->copied);
    uint32_t units = (uint32_t)utf8_length_in_utf16(rewriter->copied, length);
    buffer_append(&rewriter->source->java, rewriter->copied, length);
    rewriter->offset += units;
    rewriter->java_offset += units;
    rewriter->copied = end;
}

static void replace(Rewriter *rewriter, const Lexeme *type, const Lexeme *name, const Lexeme *keyword) {
    Buffer *java = &rewriter->source->java;
    copy_up_to(rewriter, keyword->start);
    size_t start = java->length;
    const char *owner = rewriter->hides_package ? "((de.wwu.muli.freevar.Free) null)" : "de.wwu.muli.freevar.Free";
    if (lexeme_is_primitive_type(type) && keyword == name + 1)
        buffer_format(java, "= %s.new%c%.*s(\"%.*s\")", owner, *type->start - 'a' + 'A', (int)type->length - 1,
                      type->start + 1, (int)name->length, name->start);
    else
        buffer_format(java, "= %s.newReference(\"%.*s\", \"\")", owner, (int)name->length, name->start);
    uint32_t units = (uint32_t)utf8_length_in_utf16(java->data + start, java->length - start);
    VECTOR_PUSH(&rewriter->source->replacements,
                (Replacement){rewriter->offset, rewriter->java_offset, units, lexeme_is(type, "var")});
    rewriter->copied += keyword->length;
    rewriter->offset += keyword->length;
    rewriter->java_offset += units;
}

static void consider_name(Rewriter *rewriter, Nesting *nesting, const Lexeme *name) {
    const Lexeme *after = name + 1;
    while (lexeme_is(after, "[") && lexeme_is(after + 1, "]")) after += 2;
    bool is_free = lexeme_is(after, "free") && !lexeme_is(after + 1, "(") && !lexeme_is(after + 1, "=");
    bool is_declarator = is_free || lexeme_is(after, "=") || lexeme_is(after, ",");
    bool continues = nesting->type && lexeme_is(name - 1, ",");
    if (!is_declarator || !nesting->allows_declarations || !(continues || ends_type(name - 1))) return;
    /* In an initialiser, `a > b,` is a comparison and begins no declaration. */
    if (!continues && (lexeme_is_primitive_type(name - 1) || !nesting->type || is_free)) nesting->type = name - 1;
    if (is_free && after->start >= rewriter->copied) replace(rewriter, nesting->type, name, after);
}

static void note_top_level(Source *source, const Lexeme *lexeme) {
    if (lexeme_declares_type(lexeme)) {
        char *simple = string_copy_length(lexeme[1].start, lexeme[1].length);
        strings_add(&source->types, qualified_name(source->package ? source->package : "", simple));
        free(simple);
    }
    if (!lexeme_is(lexeme, "package") || source->package) return;
    Buffer name = {0};
    while ((++lexeme)->kind == LEXEME_NAME || lexeme_is(lexeme, "."))
        buffer_append(&name, lexeme->start, lexeme->length);
    source->package = buffer_take(&name);
}

static void rewrite(Rewriter *rewriter, Lexemes lexemes, bool is_muli) {
    VECTOR(Nesting) nestings = {0};
    VECTOR_PUSH(&nestings, (Nesting){.allows_declarations = true});
    for (const Lexeme *lexeme = lexemes.items + 1; lexeme->kind != LEXEME_END; lexeme++) {
        if (nestings.count == 1) note_top_level(rewriter->source, lexeme);
        if (lexeme->kind == LEXEME_NAME && is_muli) consider_name(rewriter, &VECTOR_LAST(&nestings), lexeme);
        if (lexeme->kind != LEXEME_SYMBOL) continue;
        if (*lexeme->start == ';') VECTOR_LAST(&nestings).type = NULL;
        if (strchr("{([", *lexeme->start))
            VECTOR_PUSH(&nestings,
                        (Nesting){.allows_declarations = *lexeme->start == '{' || lexeme_is(lexeme - 1, "for")});
        if (strchr("})]", *lexeme->start) && nestings.count > 1) nestings.count--;
    }
    VECTOR_FREE(&nestings);
}

static const char *skip_line(const char *at, const char *end) {
    while (at < end && *at != '\n' && *at != '\r') at++;
    return at == end ? NULL : at + 1 + (at[0] == '\r' && at[1] == '\n');
}

static void find_lines(Source *source) {
    const char *text = buffer_text(&source->text), *java = buffer_text(&source->java);
    for (SourceLine line = {0};;) {
        VECTOR_PUSH(&source->lines, line);
        const char *next = skip_line(text + line.byte, text + source->text.length),
                   *java_next = skip_line(java + line.java_byte, java + source->java.length);
        if (!next || !java_next) return;
        line.offset += (uint32_t)utf8_length_in_utf16(text + line.byte, (size_t)(next - text) - line.byte);
        line.java_offset +=
            (uint32_t)utf8_length_in_utf16(java + line.java_byte, (size_t)(java_next - java) - line.java_byte);
        line.byte = (uint32_t)(next - text);
        line.java_byte = (uint32_t)(java_next - java);
    }
}

void source_init(Source *source, const char *text, size_t length, bool is_muli) {
    *source = (Source){0};
    buffer_append(&source->text, text, length);
    Rewriter rewriter = {.source = source, .copied = source->text.data};
    Lexemes lexemes = java_lex(source->text.data, length);
    VECTOR_EACH (lexeme, &lexemes) rewriter.hides_package |= lexeme_is(lexeme, "de") && !lexeme_is(lexeme + 1, ".");
    rewrite(&rewriter, lexemes, is_muli);
    copy_up_to(&rewriter, source->text.data + length);
    VECTOR_FREE(&lexemes);
    if (!source->package) source->package = string_copy("");
    find_lines(source);
    source_fold(source);
}
