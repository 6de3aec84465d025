/* Trees as lines of text. */
#include <string.h>

#include "lsp/view/recording.h"

/* Deeper levels stop moving right, or a long path would take space by the square of its length. */
enum { DEEPEST_INDENT = 40, OUTPUT_PIECE = 1 << 16 };

/* What stands in front of the nodes on the way to the present one. */
typedef struct Margin {
    Buffer text;
    size_t lengths[DEEPEST_INDENT + 1]; /* of the part in front of the children of each level */
} Margin;

static void write_indent(Buffer *line, const RecordedNode *node, Margin *margin) {
    if (!node->level) return;
    bool is_deep = node->level > DEEPEST_INDENT;
    buffer_truncate(&margin->text, margin->lengths[is_deep ? DEEPEST_INDENT : node->level - 1]);
    buffer_append(line, margin->text.data, margin->text.length);
    if (is_deep) {
        buffer_add(line, "(in #");
        buffer_add_integer(line, node->parent->id);
        buffer_add(line, ") ");
    } else if (node->first_child) {
        buffer_add(&margin->text, node->next_sibling ? "│  " : "   ");
        margin->lengths[node->level] = margin->text.length;
    }
    buffer_add(line, node->next_sibling ? "├─ " : "└─ ");
}

static void write_node(Buffer *line, const RecordedNode *node) {
    buffer_add_char(line, '#');
    buffer_add_integer(line, node->id);
    buffer_add_char(line, ' ');
    buffer_add(line, node->constraint);
    if (*node->constraint) buffer_add(line, ": ");
    recorded_caption(line, node);
    if (node->known_children < node->child_count)
        buffer_format(line, node->is_pruned ? " (%u children pruned)" : " (%u children not shown)",
                      node->child_count - node->known_children);
}

static void write_search(const RecordedSearch *search, bool marks_current, FILE *out) {
    Margin margin = {0};
    Buffer lines = {0};
    buffer_format(&lines, "%s\n", search->title);
    for (const RecordedNode *node = search->top; node; node = recorded_next(node, true)) {
        write_indent(&lines, node, &margin);
        write_node(&lines, node);
        buffer_add(&lines, marks_current && node->id == search->current ? "  ◀\n" : "\n");
        if (lines.length < OUTPUT_PIECE) continue;
        fwrite(lines.data, 1, lines.length, out);
        buffer_truncate(&lines, 0);
    }
    fwrite(lines.data, 1, lines.length, out);
    buffer_free(&lines);
    buffer_free(&margin.text);
    if (search->counts)
        fprintf(out, "%s%s; %s\n", search->counts, search->is_truncated ? " (not all were recorded)" : "",
                search->summary ? search->summary : "not ended");
}

void recording_write_text(const Recording *recording, bool marks_current, FILE *out) {
    VECTOR_EACH (search, &recording->searches) {
        if (search != recording->searches.items) fputc('\n', out);
        write_search(*search, marks_current, out);
    }
    if (recording->answers.length) fprintf(out, "\n%s", recording->answers.data);
}
