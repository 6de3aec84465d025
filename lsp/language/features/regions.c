/* What the annotations of a document look like in the protocol: regions, code lenses, choice points and inlay hints. */
#include "lsp/language/features/features.h"
#include "protocol/uri.h"

static json_t *launch_of(const Request *request, const Annotation *region) {
    json_t *launch = json_copy(json_object_get(region->data, "launch"));
    char *path = uri_to_path(request->document->uri);
    json_object_set_new(launch, "program", json_string(path ? path : request->document->path));
    free(path);
    return launch;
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
    uint32_t anchor = region->span.start + json_integer_value(json_object_get(region->data, "anchor"));
    json_array_append_new(list, json_pack("{so s{ss ss s[o]}}", "range", request_range(request, (Span){anchor, anchor}),
                                          "command", "title", title, "command", command, "arguments",
                                          launch_of(request, region)));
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
