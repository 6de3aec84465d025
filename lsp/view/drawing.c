/* Trees as pictures: DOT for Graphviz to lay out, and SVG that needs no other program. */
#include <string.h>

#include "base/unicode.h"
#include "lsp/view/recording.h"

enum {
    MOST_NODES = 5000, /* of one search; its deepest levels go first */
    LONGEST_LABEL = 40,
    LETTER_WIDTH = 7,
    GAP = 16,
    LEVEL_HEIGHT = 84,
    TITLE_HEIGHT = 64,
};

static const struct Style {
    const char *colour, *shape, *outline;
    bool is_filled;
} styles[] = {
    [LOOK_UNEVALUATED] = {"#8a939e", "ellipse", "m-7,0a7,7 0 1 0 14,0a7,7 0 1 0 -14,0", false},
    [LOOK_CHOICE] = {"#1f6fd0", "ellipse", "m-8,0a8,8 0 1 0 16,0a8,8 0 1 0 -16,0", true},
    [LOOK_VALUE] = {"#17823b", "hexagon", "m0,-10l10,10l-10,10l-10,-10z", true},
    [LOOK_EXCEPTION] = {"#b86200", "house", "m0,-9l10,17h-20z", true},
    [LOOK_FAIL] = {"#d12f3a", "box", "m-7,-7h14v14h-14z", true},
    [LOOK_INCONSISTENT] = {"#d12f3a", "box", "m-7,-7h14v14h-14z", false},
    [LOOK_UNDECIDED] = {"#8347d1", "octagon", "m-7,-7h14v14h-14z", false},
    [LOOK_UNSUPPORTED] = {"#8347d1", "doubleoctagon", "m-3,-8h6l5,5v6l-5,5h-6l-5,-5v-6z", true},
    [LOOK_BOUND] = {"#5d6671", "invhouse", "m0,9l10,-17h-20z", false},
};

typedef VECTOR(RecordedNode *) Drawn;

/* Level by level, so a parent always comes before its children, and siblings are together. */
static Drawn nodes_to_draw(const RecordedSearch *search) {
    Drawn drawn = {0};
    if (search->top) VECTOR_PUSH(&drawn, search->top);
    for (size_t i = 0; i < drawn.count; i++) {
        for (RecordedNode *child = drawn.items[i]->first_child; child && drawn.count < MOST_NODES;
             child = child->next_sibling)
            VECTOR_PUSH(&drawn, child);
    }
    return drawn;
}

static void write_escaped(FILE *out, const char *text, size_t most, bool is_xml) {
    for (size_t letters = 0; *text; text++) {
        if ((*text & 0xC0) != 0x80 && letters++ == most) {
            fputs("…", out);
            return;
        }
        if (*text == '&')
            fputs("&amp;", out);
        else if (is_xml && (*text == '<' || *text == '>'))
            fputs(*text == '<' ? "&lt;" : "&gt;", out);
        else
            fprintf(out, !is_xml && (*text == '"' || *text == '\\') ? "\\%c" : "%c", *text);
    }
}

/* Shape and colour say the kind, so a label only adds what they cannot. */
static const char *label_of(const RecordedNode *node) {
    if (node->is_outdated) return OUTDATED_CAPTION;
    if (node->look == LOOK_CHOICE) return node->place;
    return node->look >= LOOK_FAIL ? look_name(node->look) : node->text;
}

static void write_tooltip(FILE *out, const RecordedNode *node, bool is_xml) {
    Buffer caption = {0};
    buffer_format(&caption, "#%lld %s%s", node->id, node->constraint, *node->constraint ? ": " : "");
    recorded_caption(&caption, node);
    write_escaped(out, buffer_text(&caption), (size_t)LONGEST_LABEL * 25, is_xml);
    buffer_free(&caption);
}

static void write_dot_node(FILE *out, size_t search, const RecordedNode *node) {
    const struct Style *style = &styles[node->look];
    fprintf(out, "    \"%zu.%lld\" [shape=%s, color=\"%s\", fillcolor=\"%s20\", style=%s, label=\"", search, node->id,
            style->shape, style->colour, style->colour, style->is_filled ? "filled" : "dashed");
    write_escaped(out, label_of(node), LONGEST_LABEL, false);
    fputs("\", tooltip=\"", out);
    write_tooltip(out, node, false);
    fputs("\"];\n", out);
    if (!node->parent) return;
    fprintf(out, "    \"%zu.%lld\" -> \"%zu.%lld\" [label=\" ", search, node->parent->id, search, node->id);
    write_escaped(out, node->constraint, LONGEST_LABEL, false);
    fputs("\"];\n", out);
}

size_t recording_write_dot(const Recording *recording, FILE *out) {
    size_t left_out = 0;
    fputs("digraph muli {\n  graph [ordering=out, fontname=sans];\n  node [fontname=sans];\n"
          "  edge [fontname=monospace, arrowhead=none];\n",
          out);
    for (size_t i = 0; i < recording->searches.count; i++) {
        const RecordedSearch *search = recording->searches.items[i];
        Drawn drawn = nodes_to_draw(search);
        fprintf(out, "  subgraph cluster_%zu {\n    label=\"", i + 1);
        write_escaped(out, search->title, SIZE_MAX, false);
        fputs("\";\n", out);
        VECTOR_EACH (node, &drawn) write_dot_node(out, i + 1, *node);
        fputs("  }\n", out);
        left_out += search->node_count - drawn.count;
        VECTOR_FREE(&drawn);
    }
    fputs("}\n", out);
    return left_out;
}

static double text_width(const char *text, size_t most) {
    size_t letters = utf8_length_in_utf16(text, strlen(text));
    return (double)((letters > most ? most + 1 : letters) * LETTER_WIDTH + GAP);
}

static double larger(double one, double other) {
    return one > other ? one : other;
}

/* Each subtree gets a strip of its own, as wide as its children's strips or its own labels. */
static void lay_out(Drawn drawn) {
    VECTOR_EACH (node, &drawn) (*node)->left = (*node)->width_below = 0;
    for (size_t i = drawn.count; i-- > 0;) {
        RecordedNode *node = drawn.items[i];
        /* A choice's label stands to its right. */
        double label = text_width(label_of(node), LONGEST_LABEL) * (node->look == LOOK_CHOICE ? 2 : 1);
        node->width =
            larger(larger(node->width_below, 2 * GAP), larger(text_width(node->constraint, LONGEST_LABEL), label));
        if (node->parent) node->parent->width_below += node->width;
    }
    for (size_t i = 1; i < drawn.count; i++) {
        RecordedNode *node = drawn.items[i];
        const RecordedNode *before = drawn.items[i - 1], *parent = node->parent;
        if (!parent) continue;
        node->left = before->parent == parent ? before->left + before->width
                                              : parent->left + (parent->width - parent->width_below) / 2;
    }
}

static void write_svg_text(FILE *out, const char *class, double x, double y, const char *text, size_t most) {
    if (!*text) return;
    fprintf(out, "<text class=\"%s\" x=\"%.0f\" y=\"%.0f\">", class, x, y);
    write_escaped(out, text, most, true);
    fputs("</text>\n", out);
}

static void write_svg_node(FILE *out, const RecordedNode *node, double top) {
    const struct Style *style = &styles[node->look];
    double x = GAP + node->left + node->width / 2, y = top + (double)node->level * LEVEL_HEIGHT;
    if (node->parent)
        fprintf(out, "<path class=\"edge\" d=\"M%.0f,%.0fv14H%.0fV%.0f\"/>\n",
                GAP + node->parent->left + node->parent->width / 2, y - LEVEL_HEIGHT + 8, x, y - 7);
    write_svg_text(out, "constraint", x, y - 30, node->constraint, LONGEST_LABEL);
    fprintf(out, "<path d=\"M%.0f,%.0f%s\" stroke=\"%s\" fill=\"%s\"><title>", x, y, style->outline, style->colour,
            style->is_filled ? style->colour : "#fff");
    write_tooltip(out, node, true);
    fputs("</title></path>\n", out);
    if (node->look == LOOK_CHOICE)
        write_svg_text(out, "place", x + 14, y + 4, label_of(node), LONGEST_LABEL);
    else
        write_svg_text(out, "label", x, y + 26, label_of(node), LONGEST_LABEL);
    if (node->look == LOOK_CHOICE && !node->width_below) write_svg_text(out, "label", x, y + 26, "…", 1);
}

static double height_of(Drawn drawn) {
    return TITLE_HEIGHT + 3 * GAP + (drawn.count ? (double)VECTOR_LAST(&drawn)->level * LEVEL_HEIGHT : 0);
}

static void write_svg_search(FILE *out, const RecordedSearch *search, Drawn drawn, double top) {
    write_svg_text(out, "title", GAP, top + 22, search->title, SIZE_MAX);
    if (search->counts) write_svg_text(out, "place", GAP, top + 40, search->counts, SIZE_MAX);
    VECTOR_EACH (node, &drawn) write_svg_node(out, *node, top + TITLE_HEIGHT);
}

size_t recording_write_svg(const Recording *recording, FILE *out) {
    size_t left_out = 0, count = recording->searches.count;
    Drawn *drawn = memory_allocate((count + 1) * sizeof *drawn);
    double width = 0, height = 0;
    for (size_t i = 0; i < count; i++) {
        const RecordedSearch *search = recording->searches.items[i];
        drawn[i] = nodes_to_draw(search);
        lay_out(drawn[i]);
        width = larger(width, larger(text_width(search->title, SIZE_MAX), search->top ? search->top->width : 0));
        if (search->counts) width = larger(width, text_width(search->counts, SIZE_MAX));
        height += height_of(drawn[i]);
        left_out += search->node_count - drawn[i].count;
    }
    width += 2 * GAP;
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\">\n"
            "<style>text{font:11.5px monospace;fill:#1f2328}.title{font-weight:bold}.place{fill:#5d6671}"
            ".label,.constraint{text-anchor:middle}.constraint{stroke:#fff;stroke-width:8;paint-order:stroke}"
            ".edge{fill:none;stroke:#8a939e}</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            width, height, width, height);
    double top = 0;
    for (size_t i = 0; i < count; i++) {
        write_svg_search(out, recording->searches.items[i], drawn[i], top);
        top += height_of(drawn[i]);
        VECTOR_FREE(&drawn[i]);
    }
    free(drawn);
    fputs("</svg>\n", out);
    return left_out;
}
