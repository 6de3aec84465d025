#include "lsp/language/documents/twins.h"

#include <string.h>

#include "protocol/uri.h"

/* A client may escape one name in two ways. */
static bool is_same_name(const char *uri, const char *other) {
    char *path = uri_to_path(uri), *other_path = uri_to_path(other);
    bool is_same = path && other_path ? strcmp(path, other_path) == 0 : strcmp(uri, other) == 0;
    free(path);
    free(other_path);
    return is_same;
}

static Twin twin_of(const Document *document) {
    Twin twin = {string_copy(document->uri), document->version};
    buffer_append(&twin.text, document->text.bytes.data, document->text.bytes.length);
    return twin;
}

/* Takes the twin over. */
static void become(Workspace *workspace, Document *document, Twin twin) {
    free(document->uri);
    document->uri = twin.uri;
    document->version = twin.version;
    workspace_edit(workspace, document, (Span){0, document->text.bytes.length}, twin.text.data, twin.text.length);
    buffer_free(&twin.text);
}

void twins_select(Workspace *workspace, Document *document, const char *uri) {
    VECTOR_EACH (twin, &document->twins) {
        if (!is_same_name(twin->uri, uri)) continue;
        Twin selected = *twin;
        *twin = twin_of(document);
        become(workspace, document, selected);
        return;
    }
}

void twins_open(Document *document, const char *uri) {
    if (!is_same_name(document->uri, uri)) VECTOR_PUSH(&document->twins, twin_of(document));
}

bool twins_close(Workspace *workspace, Document *document) {
    if (document->twins.count == 0) return false;
    become(workspace, document, VECTOR_POP(&document->twins));
    document_invalidate(document);
    return true;
}
