#include "lsp/language/analysis/launches.h"

#include <string.h>

#include "lsp/compiler/project.h"
#include "lsp/language/documents/syntax.h"

static bool is_method_named(const Symbol *symbol, const char *name) {
    return symbol->is_declared && symbol->key && symbol_is(symbol, "method") && strcmp(symbol->name, name) == 0;
}

/* The parameters of a descriptor as a symbol's key has them: "(int,a.B.C[])". For free(). */
static char *parameters_of(const char *descriptor) {
    static const char letters[] = "ZBCSIJFD";
    static const char *const primitives[] = {"boolean", "byte", "char", "short", "int", "long", "float", "double"};
    Buffer out = {0};
    buffer_add(&out, "(");
    for (const char *type = descriptor + 1; *type != ')'; type++) {
        if (out.length > 1) buffer_add(&out, ",");
        size_t dimensions = strspn(type, "[");
        type += dimensions;
        if (*type != 'L')
            buffer_add(&out, primitives[strchr(letters, *type) - letters]);
        else
            while (*++type != ';') buffer_add_char(&out, *type == '/' || *type == '$' ? '.' : *type);
        while (dimensions--) buffer_add(&out, "[]");
    }
    buffer_add(&out, ")");
    return buffer_take(&out);
}

/* Several may stand on the line, so one with the right class and parameters goes first. */
static const Symbol *method_at(const Document *document, MuliMethodName method, uint32_t line) {
    char *owner = dotted_name(method.class_name), *parameters = parameters_of(method.descriptor);
    char *key = string_format("%s#%s%s", owner, method.name, parameters);
    const Symbol *found = index_declaration(&document->index, key);
    VECTOR_EACH (symbol, &document->index.symbols) {
        if (found || !is_method_named(symbol, method.name)) continue;
        uint32_t first = text_line_of(&document->text, symbol->extent.start) + 1;
        bool is_in_class = strncmp(symbol->key, key, strlen(owner) + 1) == 0;
        if (is_in_class && first <= line && line <= text_line_of(&document->text, symbol->extent.end) + 1)
            found = symbol;
    }
    free(key);
    free(parameters);
    free(owner);
    return found;
}

static json_t *method_name(MuliMethodName method) {
    char *owner = dotted_name(method.class_name);
    json_t *name = json_sprintf("%s.%s", owner, method.name);
    free(owner);
    return name;
}

/* With its parameters, where the class has several methods of that name. */
static json_t *region_name(const Document *document, const char *owner, const char *name, const char *parameters) {
    char *start = string_format("%s#%s(", owner, name);
    size_t namesakes = 0;
    VECTOR_EACH (symbol, &document->index.symbols)
        namesakes += symbol->is_declared && symbol->key && strncmp(symbol->key, start, strlen(start)) == 0;
    free(start);
    return json_sprintf("%s.%s%s", owner, name, namesakes > 1 ? parameters : "");
}

/* Takes the references to `name` and `launch`. */
static void add_region(Document *document, Span span, uint32_t anchor, json_t *name, json_t *launch) {
    json_object_update_new(launch, json_pack("{ss ss sO}", "type", "muli", "request", "launch", "name", name));
    json_t *data = json_pack("{so so si}", "name", name, "launch", launch, "anchor", (int)(anchor - span.start));
    VECTOR_PUSH(&document->regions, (Annotation){span, data});
}

/* The strategy with which the file itself searches a method, if it names one. Many trees are endless under any other.
 */
static const char *strategy_for(const Document *document, const MuliFindings *findings, MuliMethodName method) {
    static const char *const names[][2] = {
        {"BreadthFirstSearch", "bfs"}, {"IterativeDeepening", "iddfs"}, {"SearchStrategy.Coverage", "coverage"}};
    for (size_t i = 0; i < findings->region_count; i++) {
        MuliMethodName target = findings->regions[i].target;
        if (!target.name || strcmp(target.name, method.name) != 0 || strcmp(target.class_name, method.class_name) != 0)
            continue;
        Span call = span_of_finding(&document->text, findings->regions[i].range);
        for (size_t j = 0; j < COUNT_OF(names); j++) {
            if (memmem(document->text.bytes.data + call.start, call.end - call.start, names[j][0], strlen(names[j][0])))
                return names[j][1];
        }
        break;
    }
    return NULL;
}

static json_t *launch_alone(const Document *document, const MuliFindings *findings, MuliMethodName method) {
    char *owner = dotted_name(method.class_name), *parameters = parameters_of(method.descriptor);
    json_t *region = region_name(document, owner, method.name, parameters);
    free(parameters);
    free(owner);
    return json_pack("{so ss*}", "region", region, "strategy", strategy_for(document, findings, method));
}

static void add_entry(Document *document, const MuliFindings *findings, const MuliEntry *entry) {
    const Symbol *method = method_at(document, entry->method, entry->line);
    if (!method) return;
    char *owner = dotted_name(entry->method.class_name);
    json_t *launch =
        entry->is_main ? json_pack("{ss}", "mainClass", owner) : launch_alone(document, findings, entry->method);
    add_region(document, method->extent, method->name_span.start, method_name(entry->method), launch);
    free(owner);
}

/* A search is reached through main, which sets up its state and says how many solutions are wanted. */
static void add_call(Document *document, const MuliFindings *findings, const MuliRegion *region) {
    Span span = span_of_finding(&document->text, region->range);
    bool has_main = false;
    for (size_t i = 0; i < findings->entry_count; i++) has_main |= findings->entries[i].is_main;
    if (has_main) {
        add_region(document, span, span.start, json_sprintf("The search in line %u", region->line),
                   json_pack("{si}", "searchAt", (int)region->line));
    } else if (region->is_target_launchable) {
        add_region(document, span, span.start, method_name(region->target),
                   launch_alone(document, findings, region->target));
    }
}

/* Any other method that can be a region. Its parameters are what is free. */
static void add_explorable(Document *document, const MuliFindings *findings, const MuliEntry *entry) {
    size_t count = document->regions.count;
    add_entry(document, findings, entry);
    if (document->regions.count > count)
        json_object_set_new(VECTOR_LAST(&document->regions).data, "explores", json_true());
}

static void add_from_index(Document *document, const Symbol *method, bool is_main, bool explores) {
    char *owner = string_format("%.*s", (int)strcspn(method->key, "#"), method->key);
    const char *name = symbol_is(method, "constructor") ? "<init>" : method->name;
    json_t *launch = is_main
                         ? json_pack("{ss}", "mainClass", owner)
                         : json_pack("{so}", "region", region_name(document, owner, name, strchr(method->key, '(')));
    add_region(document, method->extent, method->name_span.start, json_sprintf("%s.%s", owner, name), launch);
    json_object_update_new(VECTOR_LAST(&document->regions).data,
                           json_pack("{sb sb}", "explores", explores, "indexed", true));
    free(owner);
}

static void add_constructors(Document *document) {
    VECTOR_EACH (symbol, &document->index.symbols) {
        if (symbol->is_callable && symbol_is(symbol, "constructor")) add_from_index(document, symbol, false, true);
    }
}

void launches_mark(Document *document, const MuliFindings *findings) {
    annotations_clear(&document->regions);
    for (size_t i = 0; i < findings->entry_count; i++) add_entry(document, findings, &findings->entries[i]);
    for (size_t i = 0; i < findings->region_count; i++) add_call(document, findings, &findings->regions[i]);
    for (size_t i = 0; i < findings->explorable_count; i++)
        add_explorable(document, findings, &findings->explorables[i]);
    add_constructors(document);
}

static Spans free_keywords(const Text *text) {
    Lexemes lexemes = text_lexemes(text);
    Spans found = {0};
    VECTOR_EACH (lexeme, &lexemes) {
        if (lexeme_is(lexeme, "free") && lexeme_among(lexeme + 1, ";,")) VECTOR_PUSH(&found, lexeme_span(text, lexeme));
    }
    VECTOR_FREE(&lexemes);
    return found;
}

static bool looks_like_model(const Document *document, const Spans *keywords, const Symbol *method) {
    VECTOR_EACH (keyword, keywords) {
        if (ends_with(document->path, ".muli") && span_touches(method->extent, keyword->start)) return true;
    }
    return index_names_muli(&document->index, method->extent);
}

static bool has_region(const Document *document, const Symbol *method) {
    VECTOR_EACH (region, &document->regions) {
        if (region->span.start <= method->name_span.start && method->name_span.end <= region->span.end &&
            span_touches(method->extent, region->span.start))
            return true;
    }
    return false;
}

static void add_guess(Document *document, const Spans *keywords, const Symbol *method) {
    bool is_main = !method->is_private &&
                   (ends_with(method->key, "#main()") || ends_with(method->key, "#main(java.lang.String[])"));
    add_from_index(document, method, is_main, !is_main && !looks_like_model(document, keywords, method));
}

void launches_guess(Document *document) {
    size_t kept = 0;
    VECTOR_EACH (region, &document->regions) {
        if (region->span.end > region->span.start && !json_object_get(region->data, "indexed"))
            document->regions.items[kept++] = *region;
        else
            json_decref(region->data);
    }
    document->regions.count = kept;
    Spans keywords = free_keywords(&document->text);
    VECTOR_EACH (symbol, &document->index.symbols) {
        if (symbol->is_callable && is_method_named(symbol, symbol->name) && !has_region(document, symbol))
            add_guess(document, &keywords, symbol);
    }
    VECTOR_FREE(&keywords);
    add_constructors(document);
}
