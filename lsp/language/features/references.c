/* Highlights and references: the occurrences of a symbol's family. */
#include "lsp/language/features/family.h"
#include "lsp/language/features/features.h"

enum { HIGHLIGHT_READ = 2, HIGHLIGHT_WRITE = 3 };

void handle_highlights(Request *request) {
    Family family = family_at(request);
    const Index *index = &request->document->index;
    json_t *list = family.chosen ? json_array() : NULL;
    VECTOR_EACH (occurrence, &index->occurrences) {
        if (!family_has(&family, index_symbol_of(index, occurrence))) continue;
        bool is_write = occurrence->role == ROLE_WRITE || occurrence->role == ROLE_DECLARE;
        json_array_append_new(list, json_pack("{so si}", "range", request_range(request, occurrence->span), "kind",
                                              is_write ? HIGHLIGHT_WRITE : HIGHLIGHT_READ));
    }
    family_free(&family);
    request_reply(request, list);
}

static json_t *locations_of(const Request *request, const Family *family) {
    bool wants_declaration =
        json_is_true(json_object_get(json_object_get(request->parameters, "context"), "includeDeclaration"));
    json_t *list = json_array();
    VECTOR_EACH (entry, &request->session->workspace.documents) {
        const Document *document = *entry;
        VECTOR_EACH (occurrence, &document->index.occurrences) {
            bool is_wanted = document->exists && (wants_declaration || occurrence->role != ROLE_DECLARE);
            if (is_wanted && family_has(family, index_symbol_of(&document->index, occurrence)))
                json_array_append_new(list, client_location(request->session, document, occurrence->span));
        }
    }
    return list;
}

void handle_references(Request *request) {
    Family family = family_at(request);
    if (!family_waits(&family, request, NULL))
        request_reply(request, family.chosen ? locations_of(request, &family) : NULL);
    family_free(&family);
}
