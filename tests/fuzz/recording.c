/* A recording, read and written in every format. No control character of it may reach the output. */
#include "lsp/view/reader.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *in = size ? fmemopen((void *)data, size, "r") : NULL;
    if (!in) return 0;
    Recording recording = {0};
    Damage damage = recording_read(&recording, in, NULL, NULL);
    REQUIRE(damage.bad <= damage.lines);
    fclose(in);
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    recording_write_text(&recording, true, out);
    recording_write_dot(&recording, out);
    recording_write_svg(&recording, out);
    fclose(out);
    for (size_t i = 0; i < length; i++) REQUIRE((unsigned char)text[i] >= ' ' || text[i] == '\n');
    free(text);
    recording_free(&recording);
    return 0;
}
