/* Members of an event that may be missing, or of another type. */
#pragma once

#include "lsp/view/recording.h"

static inline json_int_t member_number(const json_t *object, const char *name) {
    return json_integer_value(json_object_get(object, name));
}

static inline const char *member_text(const json_t *object, const char *name) {
    const char *text = json_string_value(json_object_get(object, name));
    return text ? text : "";
}

/* With the user's names, if it has them. */
static inline const char *member_constraint(const json_t *object) {
    return member_text(object, *member_text(object, "named") ? "named" : "constraint");
}

static inline Place place_of(const json_t *location) {
    return (Place){member_text(location, "path"), member_number(location, "line")};
}

/* Appends `location`, with the first of `callers`. */
static inline void member_place(Buffer *out, const json_t *object) {
    place_append(out, place_of(json_object_get(object, "location")),
                 place_of(json_array_get(json_object_get(object, "callers"), 0)));
}
