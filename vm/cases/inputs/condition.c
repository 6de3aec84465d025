#include "vm/cases/inputs/condition.h"

enum { LONGEST_CONDITION = 100, MOST_CONSTRAINTS_READ = 400, MOST_FRAMES_READ = 64 };

/* How many inputs are being made, one for the sake of another. */
static int makings_among(const Frozen *frames) {
    int count = 0;
    for (int read = 0; frames && read < MOST_FRAMES_READ; frames = frames->caller, read++)
        count += strcmp(frames->method->name, "<make>") == 0;
    return count;
}

/* As in `key <= key`, where a value is compared with itself. */
static bool is_idle(const char *constraint) {
    size_t length = strcspn(constraint, " ");
    const char *last = strrchr(constraint, ' ');
    return last && last == strchr(constraint + length + 1, ' ') && strlen(last + 1) == length &&
           strncmp(constraint, last + 1, length) == 0;
}

/* The choices of the program's own code say most, and then what its inputs are. How those were made, the test shows. */
static bool tells(const Node *node, const char *constraint) {
    enum { OF_ONE_INPUT = 2 };
    const Frozen *frames = node_origin(node)->state.frames;
    if (frames->method->owner->origin == ORIGIN_PROGRAM) return !makings_among(frames) && !is_idle(constraint);
    bool is_parameter = constraint[strcspn(constraint, " .[")] == ' ';
    return (strstr(constraint, " == null") || (is_parameter && strstr(constraint, " instanceof "))) &&
           makings_among(frames) <= OF_ONE_INPUT;
}

/* The latest say it best. */
const char *condition_of_path(const Node *node) {
    const char *text = "";
    for (int read = 0; muli_node_parent(node) && read < MOST_CONSTRAINTS_READ; node = muli_node_parent(node), read++) {
        char *constraint = muli_node_constraint(node);
        bool is_told = tells(node, constraint) && !strstr(text, constraint);
        bool fits = strlen(text) + strlen(constraint) <= LONGEST_CONDITION;
        if (is_told && fits) text = gc_format("%s%s%s", constraint, *text ? " && " : "", text);
        free(constraint);
        if (is_told && !fits && *text) return gc_format("... && %s", text);
    }
    return text;
}
