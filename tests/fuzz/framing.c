/* The byte stream of a DAP or LSP client. However it is cut into pieces, it must give the same messages. */
#include <string.h>

#include "protocol/connection.h"
#include "tests/fuzz/target.h"

/* Writes each message to `out` as a frame again, and marks a malformed one there. */
static void read_in_pieces(const uint8_t *data, size_t size, size_t piece, Buffer *out) {
    Framer framer = {0};
    FrameStatus status = FRAME_INCOMPLETE;
    for (size_t at = 0; at < size && status != FRAME_BROKEN; at += piece) {
        buffer_append(&framer.bytes, data + at, size - at < piece ? size - at : piece);
        do {
            json_t *message = NULL;
            char *error = NULL;
            status = framer_next(&framer, &message, &error);
            REQUIRE((status == FRAME_MESSAGE) == json_is_object(message) && (status >= FRAME_MALFORMED) == !!error);
            if (message) frame_write(out, message);
            if (status == FRAME_MALFORMED) buffer_add_char(out, '!');
            json_decref(message);
            free(error);
        } while (status == FRAME_MESSAGE || status == FRAME_MALFORMED);
    }
    buffer_free(&framer.bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer whole = {0}, cut = {0};
    read_in_pieces(data, size, size, &whole);
    read_in_pieces(data, size, 1 + size % 13, &cut);
    REQUIRE(!strcmp(buffer_text(&whole), buffer_text(&cut)));
    buffer_free(&whole);
    buffer_free(&cut);

    json_t *text = json_text_length((const char *)data, size);
    char *encoded = json_dumps(text, JSON_ENCODE_ANY);
    REQUIRE(encoded || !data);
    free(encoded);
    json_decref(text);
    return 0;
}
