#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/connection.h"

void frame_write_text(Buffer *out, const Buffer *message) {
    buffer_add(out, "Content-Length: ");
    buffer_add_integer(out, (int64_t)message->length);
    buffer_add(out, "\r\n\r\n");
    buffer_append(out, message->data, message->length);
}

void frame_write(Buffer *out, const json_t *message) {
    Buffer text = {0};
    json_append(&text, message);
    frame_write_text(out, &text);
    buffer_free(&text);
}

/* `header` ends with an empty line. */
static char *read_length(const char *header, const char *end, size_t *length) {
    static const char key[] = "Content-Length:";
    for (const char *line = header; line < end; line = (const char *)memchr(line, '\n', (size_t)(end - line)) + 1) {
        if (strncasecmp(line, key, strlen(key)) != 0) continue;
        const char *digits = line + strlen(key) + strspn(line + strlen(key), " \t");
        size_t count = strspn(digits, "0123456789");
        if (!count || digits[count + strspn(digits + count, " \t")] != '\r')
            return string_copy("the Content-Length of a message is not a number");
        *length = count > 10 ? SIZE_MAX : strtoull(digits, NULL, 10);
        return *length > MESSAGE_SIZE_LIMIT
                   ? string_format("a message is larger than the limit of %d MB", MESSAGE_SIZE_LIMIT >> 20)
                   : NULL;
    }
    return string_copy("a message has no Content-Length header");
}

static bool nests_too_deep(const char *text, size_t length) {
    int depth = 0;
    bool in_string = false;
    for (size_t i = 0; i < length && depth <= JSON_NESTING_LIMIT; i++) {
        if (in_string && text[i] == '\\')
            i++;
        else if (text[i] == '"')
            in_string = !in_string;
        else if (!in_string)
            depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
    }
    return depth > JSON_NESTING_LIMIT;
}

static bool is_surrogate_escape(const char *at, const char *end, const char *second_digits) {
    return end - at >= 6 && at[0] == '\\' && at[1] == 'u' && (at[2] | 0x20) == 'd' && at[3] &&
           strchr(second_digits, at[3]);
}

/* An editor's text can hold half a surrogate pair, which jansson refuses. U+FFFD has the same length. */
static void mend_surrogates(char *at, const char *end) {
    while ((at = memchr(at, '\\', (size_t)(end - at))) && end - at >= 2) {
        bool is_high = is_surrogate_escape(at, end, "89abAB");
        bool is_pair = is_high && is_surrogate_escape(at + 6, end, "cdefCDEF");
        for (int i = 0; i < 4 && !is_pair && (i || is_high || is_surrogate_escape(at, end, "cdefCDEF")); i++)
            at[2 + i] = "FFFD"[i];
        at += is_pair ? 12 : 2;
    }
}

static FrameStatus parse(char *body, size_t length, json_t **message, char **error) {
    json_error_t failure;
    if (nests_too_deep(body, length)) {
        *error = string_format("a message is nested more than %d levels deep", JSON_NESTING_LIMIT);
        return FRAME_MALFORMED;
    }
    mend_surrogates(body, body + length);
    *message = json_loadb(body, length, JSON_ALLOW_NUL | JSON_DECODE_ANY, &failure);
    if (json_is_object(*message)) return FRAME_MESSAGE;
    *error =
        *message ? string_copy(NOT_AN_OBJECT_MESSAGE) : string_format("a message is not valid JSON: %s", failure.text);
    json_decref(*message);
    *message = NULL;
    return FRAME_MALFORMED;
}

static FrameStatus wait_for_more(Framer *framer) {
    if (!framer->used) return FRAME_INCOMPLETE;
    memmove(framer->bytes.data, framer->bytes.data + framer->used, framer->bytes.length - framer->used);
    buffer_truncate(&framer->bytes, framer->bytes.length - framer->used);
    framer->used = 0;
    return FRAME_INCOMPLETE;
}

FrameStatus framer_next(Framer *framer, json_t **message, char **error) {
    size_t available = framer->bytes.length - framer->used, length = 0;
    if (!available) return wait_for_more(framer);
    char *header = framer->bytes.data + framer->used;
    char *body = *header == '{'
                     ? NULL
                     : memmem(header, available < HEADER_SIZE_LIMIT ? available : HEADER_SIZE_LIMIT, "\r\n\r\n", 4);
    if (!body && available < HEADER_SIZE_LIMIT && *header != '{') return wait_for_more(framer);
    *error = body ? read_length(header, body + 4, &length)
                  : string_copy("a message does not begin with a Content-Length header and an empty line");
    if (*error) return FRAME_BROKEN;
    body += 4;
    if ((size_t)(body - header) + length > available) return wait_for_more(framer);
    framer->used += (size_t)(body - header) + length;
    return parse(body, length, message, error);
}
