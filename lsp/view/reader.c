#include "lsp/view/reader.h"

/* A line past the limit is cut there, and ends the reading. */
static bool read_line(FILE *in, Buffer *line) {
    buffer_truncate(line, 0);
    int byte = 0;
    while (line->length < RECORDING_LINE_LIMIT && (byte = getc_unlocked(in)) != EOF && byte != '\n')
        buffer_add_char(line, (char)byte);
    return byte != EOF || line->length;
}

Damage recording_read(Recording *recording, FILE *in, void (*each)(void *context, const Buffer *line), void *context) {
    Damage damage = {0};
    Buffer line = {0};
    while (read_line(in, &line)) {
        damage.lines++;
        if (!line.length || (line.length == 1 && *line.data == '\r')) continue;
        json_t *record = json_loadb(line.data, line.length, JSON_ALLOW_NUL, NULL);
        const char *event = json_string_value(json_object_get(record, "event"));
        if (event) recording_add(recording, event, json_object_get(record, "body"));
        if (event && each) each(context, &line);
        if (!event && !damage.bad++) damage.first = damage.lines;
        json_decref(record);
        if (line.length == RECORDING_LINE_LIMIT) break;
    }
    buffer_free(&line);
    return damage;
}
