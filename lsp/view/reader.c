#include "lsp/view/reader.h"

#include "base/unicode.h"

enum { BYTE_ORDER_MARK = 0xFEFF, START_LENGTH = 4 };

/* A file as an editor or a shell may have saved it. */
typedef struct Source {
    FILE *in;
    unsigned char start[START_LENGTH]; /* read ahead, to tell the encoding */
    size_t start_length, start_used;
    size_t unit_width; /* 1, 2 or 4 bytes */
    bool is_big_endian;
    bool follows_return; /* so a line feed ends no further line */
} Source;

/* A recording begins with a byte-order mark or in ASCII, so its first bytes tell UTF-8, UTF-16 and UTF-32 apart. */
static Source source_open(FILE *in) {
    Source source = {.in = in, .unit_width = 1};
    const unsigned char *start = source.start;
    source.start_length = fread(source.start, 1, START_LENGTH, in);
    if (source.start_length < START_LENGTH) return source;
    source.is_big_endian = !start[0] || (start[0] == 0xFE && start[1] == 0xFF);
    if (source.is_big_endian)
        source.unit_width = start[1] ? 2 : 4;
    else if (!start[1] || (start[0] == 0xFF && start[1] == 0xFE))
        source.unit_width = start[2] || start[3] ? 2 : 4;
    return source;
}

static inline int read_byte(Source *source) {
    return source->start_used < source->start_length ? source->start[source->start_used++] : getc_unlocked(source->in);
}

static inline int64_t read_unit(Source *source) {
    if (source->unit_width == 1) return read_byte(source);
    int64_t unit = 0;
    for (size_t i = 0; i < source->unit_width; i++) {
        int64_t byte = read_byte(source);
        if (byte == EOF) return EOF;
        unit = source->is_big_endian ? unit << 8 | byte : unit | byte << (8 * i);
    }
    return unit;
}

/* `*high` is a surrogate that waits for its other half, or 0. */
static void add_wide_unit(Buffer *line, uint32_t unit, uint32_t *high) {
    if (*high && is_low_surrogate(unit))
        unit = join_surrogates(*high, unit);
    else if (*high)
        utf8_encode(line, UNICODE_REPLACEMENT);
    *high = is_high_surrogate(unit) ? unit : 0;
    if (!*high) utf8_encode(line, unit <= 0x10FFFF ? unit : UNICODE_REPLACEMENT);
}

/* A line past the limit is cut there, and ends the reading. */
static bool read_line(Source *source, Buffer *line) {
    buffer_truncate(line, 0);
    int64_t unit = read_unit(source);
    if (unit == '\n' && source->follows_return) unit = read_unit(source);
    for (uint32_t high = 0; line->length < RECORDING_LINE_LIMIT && unit != EOF && unit != '\n' && unit != '\r';
         unit = read_unit(source)) {
        if (source->unit_width == 1)
            buffer_add_char(line, (char)unit);
        else
            add_wide_unit(line, (uint32_t)unit, &high);
    }
    source->follows_return = unit == '\r';
    return unit != EOF || line->length;
}

/* Recordings that were joined have a mark in front of each. */
static void drop_mark(Buffer *line) {
    const char *text = buffer_text(line), *rest = text;
    if (!line->length || utf8_decode(&rest, text + line->length) != BYTE_ORDER_MARK) return;
    size_t length = line->length - (size_t)(rest - text);
    memmove(line->data, rest, length);
    buffer_truncate(line, length);
}

/* A line that was saved in a legacy code page still has its tree, if not all its letters. */
static json_t *parse(Buffer *line, Damage *damage) {
    json_error_t failure;
    json_t *record = json_loadb(line->data, line->length, JSON_ALLOW_NUL, &failure);
    if (record || json_error_code(&failure) != json_error_invalid_utf8) return record;
    Buffer valid = {0};
    utf8_append_valid(&valid, line->data, line->length);
    buffer_free(line);
    *line = valid;
    record = json_loadb(line->data, line->length, JSON_ALLOW_NUL, NULL);
    if (record && !damage->first_garbled) damage->first_garbled = damage->lines;
    return record;
}

Damage recording_read(Recording *recording, FILE *in, void (*each)(void *context, const Buffer *line), void *context) {
    Damage damage = {0};
    Buffer line = {0};
    Source source = source_open(in);
    for (bool is_cut = false; !is_cut && read_line(&source, &line);) {
        damage.lines++;
        is_cut = line.length >= RECORDING_LINE_LIMIT;
        drop_mark(&line);
        if (strspn(buffer_text(&line), " \t") == line.length) continue;
        json_t *record = parse(&line, &damage);
        const char *event = json_string_value(json_object_get(record, "event"));
        if (event) recording_add(recording, event, json_object_get(record, "body"));
        if (event && each) each(context, &line);
        if (!event && !damage.bad++) damage.first = damage.lines;
        json_decref(record);
    }
    buffer_free(&line);
    return damage;
}
