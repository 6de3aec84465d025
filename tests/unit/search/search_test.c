#include "tests/unit/search/fixture.h"

static Buffer order;

static void note_path(void *context, MuliSearch *search, MuliNode *node) {
    (void)search;
    char *path = muli_node_path(node);
    buffer_format(&order, "%s ", path);
    if (context && strcmp(path, context) == 0) muli_pause(engine);
    free(path);
}

static const char *const orders[][2] = {
    {"dfs", " 0 0.0 0.0.0 0.0.1 0.1 0.1.0 0.1.1 1 1.0 1.0.0 1.0.1 1.1 1.1.0 1.1.1 "},
    {"bfs", " 0 1 0.0 0.1 1.0 1.1 0.0.0 0.0.1 0.1.0 0.1.1 1.0.0 1.0.1 1.1.0 1.1.1 "},
};

START_TEST(each_strategy_has_its_order) {
    start("bits", "depth=3", (MuliOptions){.strategy = muli_strategy_named(orders[_i][0]), .listener.node = note_path});
    ck_assert_int_eq(muli_run(engine), MULI_FINISHED);
    ck_assert_str_eq(order.data, orders[_i][1]);
}
END_TEST

START_TEST(iterative_deepening_defers_what_lies_below_its_bound) {
    start("bits", "depth=3", (MuliOptions){.strategy = muli_strategy_named("iddfs"), .listener.node = note_path});
    engine->options.depth_step = 2;
    muli_run(engine);
    ck_assert_str_eq(order.data, " 0 0.0 0.1 1 1.0 1.1 0.0.0 0.0.1 0.1.0 0.1.1 1.0.0 1.0.1 1.1.0 1.1.1 ");
}
END_TEST

START_TEST(open_nodes_go_on_in_a_new_strategys_order) {
    start("bits", "depth=3", (MuliOptions){.keep_tree = true, .listener = {.context = "0.0.0", .node = note_path}});
    ck_assert_int_eq(muli_run(engine), MULI_PAUSED);
    muli_search_set_strategy(muli_find_search(engine, 1), muli_strategy_named("bfs"));
    ck_assert_int_eq(muli_run(engine), MULI_FINISHED);
    ck_assert_str_eq(order.data, " 0 0.0 0.0.0 1 0.1 0.0.1 1.0 1.1 0.1.0 0.1.1 1.0.0 1.0.1 1.1.0 1.1.1 ");
}
END_TEST

START_TEST(pruning_keeps_the_totals_and_enough_nodes) {
    enum { KEPT = 5000, NODES = (1 << 16) - 1 };
    start("bits", "depth=15", (MuliOptions){.keep_tree = true, .max_nodes = KEPT});
    muli_run(engine);
    Search *search = muli_find_search(engine, 1);
    Node *root = muli_search_root(search);
    int kept = 0, pruned = 0, found = 0;
    for (Node *node = root; node; node = node_walk(node, root, true)) {
        kept++;
        pruned += muli_node_is_pruned(node);
        ck_assert(muli_node_totals(search, node).values == 1U << (15 - muli_node_depth(node)));
    }
    for (uint64_t id = 0; id < NODES; id++) found += muli_search_node(search, id) != NULL;
    ck_assert(pruned > 0 && kept >= KEPT && kept < 3 * KEPT);
    ck_assert_int_eq(found, kept);
}
END_TEST

typedef struct Seen {
    Search *search;
    Node *node;
    char *state;
} Seen;

static VECTOR(Seen) seen;

/* At this moment the VM is still in the state that the node's own evaluation left. */
static void remember_choice(void *context, MuliSearch *search, MuliNode *node) {
    (void)context;
    if (node->kind == MULI_CHOICE) VECTOR_PUSH(&seen, (Seen){search, node, describe_state()});
}

START_TEST(moving_between_random_nodes_restores_each_state) {
    static const char *const strategies[] = {"dfs", "bfs", "iddfs"};
    start("busy", NULL,
          (MuliOptions){
              .strategy = muli_strategy_named(strategies[_i]), .debug = true, .listener.node = remember_choice});
    ck_assert_int_eq(muli_run(engine), MULI_FINISHED);
    ck_assert_uint_gt(seen.count, 50);
    ck_assert_str_ne(seen.items[0].state, VECTOR_LAST(&seen).state);
    unsigned seed = (unsigned)_i + 1;
    for (int move = 0; move < 1000; move++) {
        const Seen *target = &seen.items[(size_t)rand_r(&seed) % seen.count];
        engine_visit(engine, target->search, target->node);
        char *state = describe_state();
        ck_assert_str_eq(state, target->state);
        free(state);
        if (rand_r(&seed) % 10 == 0) engine_end_visit(engine);
        if (move % 200 == 0) GC_gcollect();
    }
    VECTOR_EACH (each, &seen) free(each->state);
    VECTOR_FREE(&seen);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("search");
    tcase_add_checked_fixture(cases, NULL, tear_down);
    tcase_add_loop_test(cases, each_strategy_has_its_order, 0, COUNT_OF(orders));
    tcase_add_test(cases, iterative_deepening_defers_what_lies_below_its_bound);
    tcase_add_test(cases, open_nodes_go_on_in_a_new_strategys_order);
    tcase_add_test(cases, pruning_keeps_the_totals_and_enough_nodes);
    tcase_add_loop_test(cases, moving_between_random_nodes_restores_each_state, 0, 3);
    Suite *suite = suite_create("search");
    suite_add_tcase(suite, cases);
    return suite;
}
