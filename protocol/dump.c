/* Writing JSON. jansson's own writer formats every number, and the address of every container, with snprintf, which
 * takes most of the time of a search whose tree is streamed. */
#include <string.h>

#include "base/unicode.h"
#include "protocol/connection.h"

json_t *json_text_length(const char *text, size_t length) {
    json_t *string = json_stringn(text, length);
    if (string) return string;
    Buffer valid = {0};
    utf8_append_valid(&valid, text, length);
    string = json_stringn(buffer_text(&valid), valid.length);
    buffer_free(&valid);
    return string;
}

json_t *json_text(const char *text) {
    return text ? json_text_length(text, strlen(text)) : NULL;
}

static void dump_string(Buffer *out, const char *text, size_t length) {
    buffer_add_char(out, '"');
    size_t plain = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (byte >= ' ' && byte != '"' && byte != '\\') continue;
        buffer_append(out, text + plain, i - plain);
        plain = i + 1;
        if (byte < ' ' && byte != '\n')
            buffer_format(out, "\\u%04x", byte);
        else
            buffer_append(out, (char[]){'\\', byte == '\n' ? 'n' : (char)byte}, 2);
    }
    buffer_append(out, text + plain, length - plain);
    buffer_add_char(out, '"');
}

void json_append_text(Buffer *out, const char *text) {
    size_t length = 0;
    while (text[length] >= ' ' && text[length] <= '~' && text[length] != '"' && text[length] != '\\') length++;
    if (text[length]) {
        json_t *string = json_text(text);
        json_append(out, string);
        json_decref(string);
        return;
    }
    char *room = buffer_extend(out, length + 2);
    room[0] = room[length + 1] = '"';
    memcpy(room + 1, text, length);
}

static void dump_object(Buffer *out, json_t *object) {
    char separator = '{';
    for (void *member = json_object_iter(object); member; member = json_object_iter_next(object, member)) {
        buffer_add_char(out, separator);
        separator = ',';
        dump_string(out, json_object_iter_key(member), strlen(json_object_iter_key(member)));
        buffer_add_char(out, ':');
        json_append(out, json_object_iter_value(member));
    }
    buffer_add(out, separator == '{' ? "{}" : "}");
}

static void dump_array(Buffer *out, const json_t *array) {
    for (size_t i = 0; i < json_array_size(array); i++) {
        buffer_add_char(out, i ? ',' : '[');
        json_append(out, json_array_get(array, i));
    }
    buffer_add(out, json_array_size(array) ? "]" : "[]");
}

void json_append(Buffer *out, const json_t *value) {
    switch (value ? json_typeof(value) : JSON_NULL) {
    case JSON_OBJECT: dump_object(out, (json_t *)value); break;
    case JSON_ARRAY: dump_array(out, value); break;
    case JSON_STRING: dump_string(out, json_string_value(value), json_string_length(value)); break;
    case JSON_INTEGER: buffer_add_integer(out, json_integer_value(value)); break;
    case JSON_REAL: buffer_format(out, "%.15g", json_real_value(value)); break;
    case JSON_TRUE: buffer_add(out, "true"); break;
    case JSON_FALSE: buffer_add(out, "false"); break;
    case JSON_NULL: buffer_add(out, "null"); break;
    }
}
