/* Trees as lines of text. */
#include <string.h>

#include "lsp/view/recording.h"

/* Deeper levels stop moving right, or a long path would take space by the square of its length. */
enum { DEEPEST_INDENT = 40 };

static void write_indent(Buffer *line, const RecordedNode *node, bool *goes_on) {
    if (!node->level) return;
    if (node->level <= DEEPEST_INDENT) goes_on[node->level] = node->next_sibling;
    for (size_t level = 1; level < node->level && level <= DEEPEST_INDENT; level++)
        buffer_add(line, goes_on[level] ? "│  " : "   ");
    if (node->level > DEEPEST_INDENT) buffer_format(line, "(in #%lld) ", node->parent->id);
    buffer_add(line, node->next_sibling ? "├─ " : "└─ ");
}

static void write_node(Buffer *line, const RecordedNode *node) {
    buffer_format(line, "#%lld %s%s", node->id, node->constraint, *node->constraint ? ": " : "");
    recorded_caption(line, node);
    if (node->known_children < node->child_count)
        buffer_format(line, node->is_pruned ? " (%lld children pruned)" : " (%lld children not shown)",
                      node->child_count - node->known_children);
}

static void write_search(const RecordedSearch *search, bool marks_current, FILE *out) {
    bool goes_on[DEEPEST_INDENT + 1] = {0};
    Buffer line = {0};
    fprintf(out, "%s\n", search->title);
    for (const RecordedNode *node = search->top; node; node = recorded_next(node, true)) {
        buffer_truncate(&line, 0);
        write_indent(&line, node, goes_on);
        write_node(&line, node);
        fprintf(out, "%s%s\n", buffer_text(&line), marks_current && node->id == search->current ? "  ◀" : "");
    }
    buffer_free(&line);
    if (search->counts)
        fprintf(out, "%s%s; %s\n", search->counts, search->is_truncated ? " (not all were recorded)" : "",
                search->summary ? search->summary : "not ended");
}

void recording_write_text(const Recording *recording, bool marks_current, FILE *out) {
    VECTOR_EACH (search, &recording->searches) {
        if (search != recording->searches.items) fputc('\n', out);
        write_search(*search, marks_current, out);
    }
}
