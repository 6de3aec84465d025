#include "lsp/cli/survey.h"

enum { LONGEST_PROBE = 2000, STEPS_PER_NODE = 32 };

static const double LARGEST_SIZE = 1e200;

/* A part must report what was undecided or unsupported, and what one process rules out by a bound another may not. */
static bool is_failure(const MuliNode *node) {
    MuliFailReason reason = muli_node_fail_reason(node);
    return muli_node_kind(node) == MULI_FAIL && (reason == MULI_FAIL_EXPLICIT || reason == MULI_FAIL_INCONSISTENT);
}

/* What lies below a choice of cost differs from run to run, so that is one piece. */
static bool is_unknown(const Subtree *subtree) {
    MuliNodeKind kind = muli_node_kind(subtree->top);
    return !subtree->is_entered &&
           (kind == MULI_UNEVALUATED || (kind == MULI_CHOICE && !muli_node_is_choice_of_cost(subtree->top)));
}

/* From the sizes of those of its children that were entered. */
static void estimate(Subtree *subtree) {
    Subtree *end = subtree->children + subtree->child_count;
    double sum = 0, entered = 0;
    for (const Subtree *child = subtree->children; child < end; child++) {
        sum += child->is_entered ? child->size : 0;
        entered += child->is_entered;
    }
    subtree->size = 1;
    subtree->left = 0;
    subtree->is_dead = true;
    for (Subtree *child = subtree->children; child < end; child++) {
        if (!child->is_entered) {
            child->left = !is_unknown(child) ? 0 : entered > 0 ? sum / entered : 1;
            child->size = child->left > 0 ? child->left : 1;
            child->is_dead = is_failure(child->top);
        }
        subtree->size += child->size;
        subtree->left += child->left;
        subtree->is_dead &= child->is_dead;
    }
    if (subtree->size > LARGEST_SIZE) subtree->size = subtree->left = LARGEST_SIZE;
}

static void estimate_upwards(Survey *survey, Subtree *subtree) {
    for (; subtree; subtree = subtree->parent) {
        estimate(subtree);
        survey->steps += subtree->child_count;
    }
    survey->effort += survey->steps / STEPS_PER_NODE;
    survey->steps %= STEPS_PER_NODE;
}

/* From 0 up to 1, by Knuth's linear congruential generator. */
static double next_fraction(Survey *survey) {
    survey->random = survey->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(survey->random >> 11) / (double)(UINT64_C(1) << 53);
}

/* The first subtree that is not entered on a random way down. NULL if nothing is left below. */
static Subtree *descend(Survey *survey, Subtree *subtree) {
    while (subtree && subtree->is_entered) {
        Subtree *picked = NULL;
        double mark = next_fraction(survey) * subtree->left;
        for (uint32_t i = 0; i < subtree->child_count && mark >= 0; i++) {
            if (subtree->children[i].left > 0) picked = &subtree->children[i];
            mark -= subtree->children[i].left;
        }
        subtree = picked;
    }
    return subtree;
}

/* A probe goes on below the subtree that it has entered, or else the next one begins. */
static Subtree *next_to_enter(Survey *survey) {
    Subtree *entered = survey->entering;
    estimate(entered);
    if (entered->left > 0 && ++survey->probe_length < LONGEST_PROBE) return descend(survey, entered);
    survey->probe_length = 0;
    estimate_upwards(survey, entered);
    return descend(survey, &survey->above_root);
}

static MuliNode *next(void *state) {
    Survey *survey = state;
    if (survey->evaluating != &survey->above_root) survey->live_count -= is_failure(survey->evaluating->top);
    while (survey->next_child == survey->entering->child_count) {
        Subtree *subtree = next_to_enter(survey);
        if (!subtree) return NULL;
        subtree->is_entered = true;
        survey->live_count += (uint64_t)subtree->child_count - 1;
        survey->entering = subtree;
        survey->next_child = 0;
    }
    survey->effort++;
    survey->evaluating = &survey->entering->children[survey->next_child++];
    return survey->evaluating->top;
}

static void add(void *state, MuliNode *first, uint32_t count) {
    Survey *survey = state;
    Subtree *parent = survey->evaluating;
    parent->children = ARENA_ARRAY(&survey->arena, Subtree, count);
    parent->child_count = count;
    for (uint32_t i = 0; i < count; i++) parent->children[i] = (Subtree){muli_node_sibling(first, i), parent};
}

static void *create(MuliSearch *search) {
    return muli_search_data(search);
}

void survey_begin(Survey *survey, MuliSearch *search) {
    static const MuliStrategy strategy = {"survey", create, add, next};
    *survey = (Survey){.above_root.is_entered = true, .live_count = 1};
    survey->entering = survey->evaluating = &survey->above_root;
    muli_search_set_data(search, survey);
    muli_search_set_strategy(search, &strategy);
}

const Subtree *survey_end(Survey *survey) {
    estimate_upwards(survey, survey->entering);
    return survey->above_root.children;
}
