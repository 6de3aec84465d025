#include "lsp/language/features/candidates.h"

#include <string.h>

#include "lsp/language/analysis/resident.h"
#include "lsp/language/documents/syntax.h"
#include "lsp/language/documents/translation.h"

void candidates_ask(Request *request, Span gap, const char *filler, uint32_t name_end, HelperCallback *callback) {
    Text mended = {0};
    text_replace(&mended, (Span){0}, request->text->bytes.data, request->text->bytes.length);
    text_replace(&mended, gap, filler, strlen(filler));
    finish_statement(&mended, gap.start);
    Translation translation = translate(&mended);
    char *end = string_format("%zu", translation_offset(&translation, name_end));
    const char *fields[] = {"candidates", request->document->path, buffer_text(&translation.source.java), end, NULL};
    resident_call(request->session, fields, callback, request);
    free(end);
    translation_free(&translation);
    text_free(&mended);
}
