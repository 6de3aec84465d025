#include "lsp/compiler/heirs.h"

#include <string.h>

#include "lsp/compiler/lexer.h"
#include "lsp/compiler/project.h"
#include "lsp/compiler/sources.h"

static void add_parameter_types(const Lexeme *open, Strings *types) {
    for (const Lexeme *lexeme = open + 1; lexeme->kind != LEXEME_END && !lexeme_among(lexeme, "){;"); lexeme++) {
        bool is_parameter = lexeme_among(lexeme + 1, ",)") && !lexeme_among(lexeme - 1, "<,");
        if (lexeme->kind == LEXEME_NAME && !is_parameter && !lexeme_is(lexeme, "String"))
            strings_add_once(types, string_copy_length(lexeme->start, lexeme->length));
    }
}

/* After a type, a name with a bracket is a declaration and no call. */
static bool declares_method(const Lexeme *name) {
    const Lexeme *before = name - 1;
    bool follows_type = before->kind == LEXEME_NAME || lexeme_is_primitive_type(before) || lexeme_is(before, "void") ||
                        lexeme_is(before, "]") || (lexeme_is(before, ">") && !lexeme_is(before - 1, "-"));
    return follows_type && lexeme_is(name + 1, "(");
}

/* Returns whether the region may take an object. */
static bool add_region_types(const Job *job, Strings *types) {
    const char *region = job->request->region;
    if (!region) return false;
    char *head = string_copy_length(region, strcspn(region, "( ")), *name = head + strlen(head);
    while (name > head && !strchr(".:", name[-1])) name--;
    const Buffer *text = &job->targets.items[0]->source.text;
    Lexemes lexemes = java_lex(text->data, text->length);
    bool is_found = false;
    VECTOR_EACH (lexeme, &lexemes) {
        if (!lexeme_is(lexeme, name) || !declares_method(lexeme)) continue;
        is_found = true;
        add_parameter_types(lexeme + 1, types);
    }
    VECTOR_FREE(&lexemes);
    free(head);
    return types->count > 0 || !is_found;
}

bool heirs_matter_to_region(const Job *job) {
    Strings types = {0};
    bool matters = add_region_types(job, &types);
    strings_free(&types);
    return matters;
}

/* Goes through the head of a class, and leaves out what stands in angle brackets and in a record's round ones. */
static void add_supertypes(const Lexeme *name, Strings *supertypes) {
    int depth = 0;
    bool is_listing = false;
    for (const Lexeme *lexeme = name + 1; lexeme->kind != LEXEME_END && !lexeme_is(lexeme, ";"); lexeme++) {
        depth += lexeme_among(lexeme, "<(") - lexeme_among(lexeme, ">)");
        if (depth > 0) continue;
        if (lexeme_is(lexeme, "{") || lexeme_is(lexeme, "permits")) return;
        is_listing |= lexeme_is(lexeme, "extends") || lexeme_is(lexeme, "implements");
        if (is_listing && lexeme->kind == LEXEME_NAME && !lexeme_is(lexeme + 1, "."))
            strings_add_once(supertypes, string_copy_length(lexeme->start, lexeme->length));
    }
}

static void add_heir(Message *list, const SourceFile *file) {
    Strings declared = {0}, supertypes = {0}, foreign = {0};
    Lexemes lexemes = java_lex(file->source.text.data, file->source.text.length);
    VECTOR_EACH (lexeme, &lexemes) {
        if (!lexeme_declares_type(lexeme)) continue;
        strings_add(&declared, string_copy_length(lexeme[1].start, lexeme[1].length));
        add_supertypes(lexeme + 1, &supertypes);
    }
    VECTOR_EACH (name, &supertypes) {
        if (!strings_have(&declared, *name)) strings_add(&foreign, string_copy(*name));
    }
    if (declared.count) {
        message_add_text(list, file->path);
        message_add_words(list, &file->source.types);
        message_add_words(list, &declared);
        message_add_words(list, &foreign);
    }
    VECTOR_FREE(&lexemes);
    strings_free(&declared);
    strings_free(&supertypes);
    strings_free(&foreign);
}

/* Below a root there may be other programs, with roots of their own. */
static bool is_under_roots(const Job *job, const char *path, const SourceFile *file) {
    char *root = package_root(path, file->source.package);
    bool is_under = strings_have(&job->roots, root);
    free(root);
    return is_under;
}

Message heirs_list(Job *job) {
    Strings paths = {0};
    VECTOR_EACH (root, &job->roots) sources_below(*root, &paths);
    Message list = {0};
    Strings types = {0};
    add_region_types(job, &types);
    message_add_words(&list, &types);
    strings_free(&types);
    Map seen = {0};
    VECTOR_EACH (path, &paths) {
        char *real = realpath(*path, NULL);
        SourceFile *file = real ? sources_read(job, real) : NULL;
        if (file && is_under_roots(job, *path, file) && !map_put(&seen, real, file)) add_heir(&list, file);
        free(real);
    }
    map_free(&seen, NULL);
    strings_free(&paths);
    return list;
}

char *heirs_digest(const Message *list) {
    Digest digest = {0};
    VECTOR_EACH (part, list) digest_add(&digest, part->data, part->length);
    return digest_text(digest);
}
