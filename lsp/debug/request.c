#include "lsp/debug/request.h"

#include "base/buffer.h"

void *request_refuse(Request *request, const char *format, ...) {
    if (request->error) return NULL;
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&message, format, arguments);
    va_end(arguments);
    request->error = buffer_take(&message);
    return NULL;
}

static json_t *member(const json_t *object, const char *name) {
    json_t *value = json_object_get(object, name);
    return json_is_null(value) ? NULL : value;
}

bool request_require(Request *request, const json_t *object, const char *name) {
    if (!member(object, name)) request_refuse(request, "the argument \"%s\" is missing", name);
    return !request->error;
}

static json_t *typed(Request *request, const json_t *object, const char *name, json_type type, const char *wanted) {
    json_t *value = member(object, name);
    if (!value || json_typeof(value) == type || (type == JSON_TRUE && json_is_false(value))) return value;
    return request_refuse(request, "the argument \"%s\" must be %s", name, wanted);
}

const char *request_text(Request *request, const json_t *object, const char *name, const char *absent) {
    const json_t *value = typed(request, object, name, JSON_STRING, "a string");
    return value ? json_string_value(value) : absent;
}

bool request_flag(Request *request, const json_t *object, const char *name, bool absent) {
    const json_t *value = typed(request, object, name, JSON_TRUE, "true or false");
    return value ? json_is_true(value) : absent;
}

json_t *request_array(Request *request, const json_t *object, const char *name) {
    return typed(request, object, name, JSON_ARRAY, "an array");
}

json_t *request_object(Request *request, const json_t *object, const char *name) {
    /* Lua has one empty table for both, and Neovim writes it as an array. */
    const json_t *value = member(object, name);
    if (json_is_array(value) && !json_array_size(value)) return NULL;
    return typed(request, object, name, JSON_OBJECT, "an object");
}

uint64_t request_number(Request *request, const json_t *object, const char *name, uint64_t absent) {
    const json_t *value = typed(request, object, name, JSON_INTEGER, "a whole number");
    if (!value) return absent;
    if (json_integer_value(value) >= 0) return (uint64_t)json_integer_value(value);
    request_refuse(request, "the argument \"%s\" must not be negative", name);
    return absent;
}

uint32_t request_small_number(Request *request, const json_t *object, const char *name, uint32_t absent) {
    if (!member(object, name)) return absent;
    uint64_t number = request_number(request, object, name, absent);
    return number < UINT32_MAX ? (uint32_t)number : UINT32_MAX - 1;
}
