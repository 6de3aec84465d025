/* One request while it is being served: its arguments, read with their types checked, and why it failed.
 *
 * A reader that meets a wrong or missing argument fails the request and returns a harmless value, so a handler reads
 * all that it needs and then looks at `error` once. The first failure is the one that is reported. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/memory.h"

typedef struct Request {
    json_t *arguments; /* borrowed; NULL if there are none */
    char *error;
    bool shows_error; /* the user asked for this and would otherwise see nothing happen */
    bool needs_stop;  /* it failed only because the program is not stopped yet */
} Request;

/* Returns NULL, for a handler to return. */
void *request_refuse(Request *request, const char *format, ...) PRINTF_LIKE(2);

/* In these, `object` is the request's arguments or a part of them, and JSON's null counts as absent. */
bool request_require(Request *request, const json_t *object, const char *name);
const char *request_text(Request *request, const json_t *object, const char *name, const char *absent);
bool request_flag(Request *request, const json_t *object, const char *name, bool absent);
json_t *request_array(Request *request, const json_t *object, const char *name);
json_t *request_object(Request *request, const json_t *object, const char *name);

/* A whole number from 0. */
uint64_t request_number(Request *request, const json_t *object, const char *name, uint64_t absent);

/* The same, for handles, lines and columns: one that does not fit becomes UINT32_MAX - 1, which nothing has. */
uint32_t request_small_number(Request *request, const json_t *object, const char *name, uint32_t absent);
