#include "tests/unit/search/fixture.h"

enum { PLENTY = 10000000, SAMPLES = 400 };

static uint64_t count_flagged(uint8_t flag) {
    uint64_t count = 0;
    Node *root = muli_search_root(muli_find_search(engine, 1));
    for (Node *node = root; node; node = node_walk(node, root, true)) count += (node->flags & flag) != 0;
    return count;
}

static uint64_t node_count(void) {
    MuliTotals totals = muli_search_stats(muli_find_search(engine, 1)).nodes;
    return totals_sum(&totals);
}

static char *describe_node(uint64_t id) {
    Search *search = muli_find_search(engine, 1);
    Node *node = muli_search_node(search, id);
    ck_assert_msg(node && muli_node_id(node) == id, "node %d is lost", (int)id);
    MuliTotals totals = muli_node_totals(search, node);
    engine_visit(engine, search, node);
    char *path = muli_node_path(node), *state = describe_state();
    const char *text = muli_node_text(node);
    char *description = string_format("%s: %d %d %s, %d below to depth %u, %s", path, node->kind, node->reason,
                                      text ? text : "", (int)totals_sum(&totals), totals.max_depth, state);
    free(path);
    free(state);
    return description;
}

/* The markers of subtrees whose top's children waited, among nodes with that flag. */
static uint64_t count_markers(uint8_t flag) {
    uint64_t count = 0;
    VECTOR_EACH (choice, &muli_find_search(engine, 1)->choices)
        count += !(*choice)->branch.count && (*choice)->node->flags & flag;
    return count;
}

static const struct {
    const char *region, *strategy, *argument;
    bool has_markers;
} runs[] = {{"grove", "dfs"}, {"grove", "iddfs"}, {NULL, "dfs"}, {"bits", "iddfs", "depth=14", true}};

START_TEST(a_regrown_node_is_as_in_a_tree_that_was_kept_whole) {
    char *expected[SAMPLES];
    MuliOptions options = {.strategy = muli_strategy_named(runs[_i].strategy), .debug = true};
    start(runs[_i].region, runs[_i].argument, options);
    ck_assert_int_eq(muli_run(engine), MULI_FINISHED);
    ck_assert_uint_eq(count_flagged(NODE_SHED), 0);
    uint64_t count = node_count();
    for (uint64_t i = 0; i < SAMPLES; i++) expected[i] = describe_node(i * 7919 % count);
    tear_down();

    options.max_nodes = PLENTY;
    start(runs[_i].region, runs[_i].argument, options);
    ck_assert_int_eq(muli_run(engine), MULI_FINISHED);
    uint64_t shed = count_flagged(NODE_SHED);
    ck_assert(!runs[_i].has_markers || count_markers(NODE_SHED));
    for (uint64_t i = 0; i < SAMPLES; i++) {
        char *description = describe_node(i * 7919 % count);
        ck_assert_str_eq(description, expected[i]);
        free(description);
        free(expected[i]);
    }
    ck_assert_uint_lt(count_flagged(NODE_SHED), shed);
    for (uint64_t id = 0; id < count; id++) ck_assert(muli_search_node(muli_find_search(engine, 1), id));
    ck_assert_uint_eq(count_flagged(NODE_SHED | NODE_PRUNED), 0);
    ck_assert_uint_eq(node_count(), count);
}
END_TEST

static void add_text(void *sum, MuliSearch *search, MuliNode *node) {
    (void)search;
    if (muli_node_text(node)) *(uint64_t *)sum += strtoull(muli_node_text(node), NULL, 10);
}

START_TEST(a_node_that_read_the_clock_is_not_evaluated_again) {
    uint64_t heard = 0, kept = 0;
    start("timed", NULL, (MuliOptions){.debug = true, .max_nodes = PLENTY, .listener = {&heard, .node = add_text}});
    muli_run(engine);
    ck_assert_uint_gt(count_flagged(NODE_SHED), 0);
    Search *search = muli_find_search(engine, 1);
    for (uint64_t id = 0; id < node_count(); id++) add_text(&kept, search, muli_search_node(search, id));
    ck_assert_uint_eq(kept, heard);
}
END_TEST

START_TEST(a_subtree_that_comes_out_differently_is_marked_as_pruned) {
    start("bits", "depth=14", (MuliOptions){.debug = true, .max_nodes = PLENTY});
    muli_run(engine);
    Node *root = muli_search_root(muli_find_search(engine, 1)), *node = root;
    while (!(node->flags & NODE_SHED)) node = node_walk(node, root, true);
    node->choice->summary->fingerprint++;
    ck_assert_ptr_null(muli_node_child(node, 0));
    ck_assert(muli_node_is_pruned(node));
    ck_assert_uint_eq(muli_node_totals(muli_find_search(engine, 1), root).values, 1 << 14);
}
END_TEST

START_TEST(shed_nodes_count_as_kept) {
    enum { KEPT = 30000 };
    start("bits", "depth=16", (MuliOptions){.debug = true, .max_nodes = KEPT});
    muli_run(engine);
    ck_assert(count_flagged(NODE_SHED) && count_flagged(NODE_PRUNED));
    uint64_t found = 0;
    for (uint64_t id = 0; id < node_count(); id++) found += muli_search_node(muli_find_search(engine, 1), id) != NULL;
    ck_assert(found >= KEPT && found < 2 * KEPT);
}
END_TEST

START_TEST(pruning_drops_the_markers_of_what_it_drops) {
    const MuliStrategy *strategy = muli_strategy_named("iddfs");
    start("bits", "depth=15", (MuliOptions){.strategy = strategy, .debug = true, .max_nodes = 30000});
    muli_run(engine);
    ck_assert(count_flagged(NODE_PRUNED) && count_markers(NODE_SHED));
    ck_assert_uint_eq(count_markers(NODE_PRUNED), 0);
    for (uint64_t id = 0; id < node_count(); id++) {
        const Node *node = muli_search_node(muli_find_search(engine, 1), id);
        ck_assert(!node || muli_node_id(node) == id);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("shedding");
    tcase_add_checked_fixture(cases, NULL, tear_down);
    tcase_add_loop_test(cases, a_regrown_node_is_as_in_a_tree_that_was_kept_whole, 0, COUNT_OF(runs));
    tcase_add_test(cases, a_node_that_read_the_clock_is_not_evaluated_again);
    tcase_add_test(cases, a_subtree_that_comes_out_differently_is_marked_as_pruned);
    tcase_add_test(cases, shed_nodes_count_as_kept);
    tcase_add_test(cases, pruning_drops_the_markers_of_what_it_drops);
    Suite *suite = suite_create("shedding");
    suite_add_tcase(suite, cases);
    return suite;
}
