/* What the annotations of a document look like in the protocol: regions, code lenses, choice points and inlay hints. */
#include <ctype.h>
#include <string.h>

#include "lsp/language/features/features.h"
#include "protocol/uri.h"

static json_t *program_of(const Request *request) {
    char *path = uri_to_path(request->document->uri);
    json_t *program = json_string(path ? path : request->document->path);
    free(path);
    return program;
}

static json_t *launch_of(const Request *request, const Annotation *region) {
    json_t *launch = json_copy(json_object_get(region->data, "launch"));
    json_object_set_new(launch, "program", program_of(request));
    return launch;
}

static uint32_t anchor_of(const Annotation *region) {
    return region->span.start + json_integer_value(json_object_get(region->data, "anchor"));
}

static bool only_explores(const Annotation *region) {
    return json_is_true(json_object_get(region->data, "explores"));
}

void handle_regions(Request *request) {
    json_t *list = json_array();
    VECTOR_EACH (region, &request->document->regions) {
        if (only_explores(region) && !json_is_true(json_object_get(request->parameters, "all"))) continue;
        json_array_append_new(list,
                              json_pack("{sO so so}", "name", json_object_get(region->data, "name"), "range",
                                        request_range(request, region->span), "launch", launch_of(request, region)));
    }
    request_reply(request, list);
}

static void add_lens(json_t *list, const Request *request, const Annotation *region, const char *title,
                     const char *command) {
    uint32_t anchor = anchor_of(region);
    json_array_append_new(list, json_pack("{so s{ss ss s[o]}}", "range", request_range(request, (Span){anchor, anchor}),
                                          "command", "title", title, "command", command, "arguments",
                                          launch_of(request, region)));
}

/* `region` is NULL for a whole class. */
static void add_tests_lens(json_t *list, const Request *request, uint32_t anchor, const char *directory,
                           const Annotation *region) {
    json_t *name = region ? json_object_get(json_object_get(region->data, "launch"), "region") : NULL;
    json_array_append_new(list, json_pack("{so s{ss ss s[{so ss sO*}]}}", "range",
                                          request_range(request, (Span){anchor, anchor}), "command", "title",
                                          "Generate tests", "command", "muli.generateTests", "arguments", "program",
                                          program_of(request), "directory", directory, "region", name));
}

/* The one that is named after the file, or else the first. */
static const Symbol *main_class_of(const Document *document) {
    const char *file = path_name(document->path);
    const Symbol *found = NULL;
    VECTOR_EACH (symbol, &document->index.symbols) {
        if (!symbol->is_declared || !symbol->key || !json_list_has(document->types, symbol->key)) continue;
        if (!found || (strncmp(file, symbol->name, strlen(symbol->name)) == 0 && file[strlen(symbol->name)] == '.'))
            found = symbol;
    }
    return found;
}

/* Neither it nor a class around it is private, local or anonymous. */
static bool can_be_named(const Index *index, const Symbol *symbol) {
    for (const char *dollar = symbol->key; dollar && (dollar = strpbrk(dollar, "$#")) && *dollar++ == '$';) {
        if (isdigit((unsigned char)*dollar)) return false;
    }
    while (!symbol->is_private && symbol->parent != NO_SYMBOL) symbol = &index->symbols.items[symbol->parent];
    return !symbol->is_private;
}

/* A test runs on `java`, so it cannot call a method that uses free variables or Muli. */
static void add_tests_lenses(json_t *list, const Request *request) {
    const Document *document = request->document;
    const Symbol *class = main_class_of(document);
    char *directory = document_test_directory(document);
    bool is_test = strncmp(document->path, directory, strlen(directory)) == 0, class_has_any = false;
    VECTOR_EACH (region, &document->regions) {
        const Occurrence *name =
            only_explores(region) && !is_test ? index_occurrence_at(&document->index, anchor_of(region)) : NULL;
        const Symbol *method = name ? index_symbol_of(&document->index, name) : NULL;
        if (!method || !can_be_named(&document->index, method) || index_names_muli(&document->index, method->extent))
            continue;
        add_tests_lens(list, request, anchor_of(region), directory, region);
        class_has_any |= class && method->owner && strcmp(method->owner, class->key) == 0;
    }
    if (class_has_any) add_tests_lens(list, request, class->name_span.start, directory, NULL);
    free(directory);
}

void handle_code_lenses(Request *request) {
    json_t *list = json_array();
    VECTOR_EACH (region, &request->document->regions) {
        bool is_main = json_object_get(json_object_get(region->data, "launch"), "mainClass");
        /* The other server has its own lenses on a main method, and ours would look the same. */
        if (is_main && session_leaves(request->session, request->document)) continue;
        if (!only_explores(region)) {
            add_lens(list, request, region, "Run", "muli.run");
            add_lens(list, request, region, "Debug", "muli.debug");
        } else if (request->session->settings.shows_explore) {
            add_lens(list, request, region, "Explore", "muli.debug");
        }
    }
    if (request->session->settings.shows_tests) add_tests_lenses(list, request);
    request_reply(request, list);
}

void handle_choice_points(Request *request) {
    json_t *list = json_array();
    VECTOR_EACH (point, &request->document->choice_points) {
        json_array_append_new(list, json_pack("{so sO sO}", "range", request_range(request, point->span), "kind",
                                              json_object_get(point->data, "kind"), "variables",
                                              json_object_get(point->data, "variables")));
    }
    request_reply(request, list);
}

void handle_inlay_hints(Request *request) {
    const Text *text = &request->document->text;
    Encoding encoding = request->session->encoding;
    Span wanted;
    if (!text_read_range(text, json_object_get(request->parameters, "range"), encoding, &wanted))
        wanted = (Span){0, UINT32_MAX};
    json_t *list = json_array();
    VECTOR_EACH (counts, &request->document->run_counts) {
        uint32_t place = counts->span.end;
        if (!span_touches(wanted, place)) continue;
        json_array_append_new(list, json_pack("{so sO sb}", "position", text_position(text, place, encoding), "label",
                                              counts->data, "paddingLeft", true));
    }
    request_reply(request, list);
}
