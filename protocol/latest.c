#include "protocol/latest.h"

#include <muli/explain.h>

#include "protocol/connection.h"

/* Up to here, a binding that is unchanged is still asked whether it has got a name. */
enum { SOLUTIONS_UNTIL_NAMES_SETTLE = 1000 };

/* Only walks as far up as the two paths differ. */
void latest_follow_path(LatestSolution *latest, const MuliNode *node) {
    size_t known = latest->way.count, depth = muli_node_depth(node);
    while (latest->way.count < depth) VECTOR_PUSH(&latest->way, (WayStep){0});
    latest->way.count = depth;
    for (; depth; depth--, node = muli_node_parent(node)) {
        WayStep *step = &latest->way.items[depth - 1];
        uint64_t id = muli_node_id(node);
        if (depth <= known && step->node == id) break;
        *step = (WayStep){id, muli_node_index(node)};
    }
    latest->kept_steps = depth;
}

typedef struct BindingTexts {
    const char *name, *text, *label;
} BindingTexts;

static BindingTexts texts_of(MuliSearch *search, MuliSolution *solution, size_t index) {
    const char *label = muli_solution_binding_label(search, solution, index);
    const char *name = muli_solution_binding_name(solution, index);
    return (BindingTexts){name, muli_solution_binding_text(solution, index), label ? label : ""};
}

/* Moves `*at` past the text, if that is what stands there. */
static bool skip_text(const char **at, const char *text) {
    while (**at == *text && *text) ++*at, text++;
    return *(*at)++ == *text;
}

static bool is_as_before(const LatestSolution *latest, size_t index, BindingTexts texts) {
    if (index >= latest->ends.count) return false;
    const char *at = latest->bindings.data + latest_binding_start(latest, index);
    return skip_text(&at, texts.name) && skip_text(&at, texts.text) && skip_text(&at, texts.label);
}

/* It takes the place of that binding and all after it. */
static void remember(LatestSolution *latest, size_t index, BindingTexts texts) {
    size_t name = strlen(texts.name) + 1, text = strlen(texts.text) + 1, label = *texts.label ? strlen(texts.label) : 0;
    latest->ends.count = index;
    latest->bindings.length = latest_binding_start(latest, index);
    char *room = buffer_extend(&latest->bindings, name + text + label + 1);
    memcpy(room, texts.name, name);
    memcpy(room + name, texts.text, text);
    if (label) memcpy(room + name + text, texts.label, label);
    room[name + text + label] = '\0';
    VECTOR_PUSH(&latest->ends, latest->bindings.length);
}

static void follow_bindings(LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    uint64_t index = muli_solution_index(solution);
    bool follows = index >= SOLUTIONS_UNTIL_NAMES_SETTLE && index == latest->index + 1;
    size_t count = muli_solution_binding_count(solution);
    latest->index = index;
    latest->kept_bindings = follows ? muli_solution_unchanged_bindings(solution) : 0;
    for (size_t i = latest->kept_bindings; i < count; i++) {
        BindingTexts texts = texts_of(search, solution, i);
        if (is_as_before(latest, i, texts))
            latest->kept_bindings++;
        else
            remember(latest, i, texts);
    }
    latest->ends.count = count;
}

void latest_advance(LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    latest_follow_path(latest, muli_solution_node(solution));
    follow_bindings(latest, search, solution);
}

void latest_write_binding(Buffer *out, const LatestSolution *latest, size_t index) {
    const char *name = latest->bindings.data + latest_binding_start(latest, index);
    const char *text = name + strlen(name) + 1, *label = text + strlen(text) + 1;
    json_write_text(out, "[", name);
    json_write_text(out, ",", text);
    if (*label) json_write_text(out, ",", label);
    buffer_add_char(out, ']');
}

void latest_free(LatestSolution *latest) {
    VECTOR_FREE(&latest->way);
    buffer_free(&latest->bindings);
    VECTOR_FREE(&latest->ends);
}
