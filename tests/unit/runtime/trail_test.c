#include "vm/runtime/trail.h"

#include <string.h>

#include "tests/unit/main.h"

enum { MEMORY_SIZE = 96, STATE_COUNT = 300 };

static Heap heap;
static Trail trail;
static _Alignas(8) uint8_t memory[MEMORY_SIZE];

static void set_up(void) {
    heap_start();
    trail = (Trail){.heap = &heap};
    memset(memory, 0, sizeof memory);
}

static void write_bytes(size_t offset, size_t length, int value) {
    trail_bytes(&trail, memory + offset, length);
    memset(memory + offset, value, length);
}

START_TEST(one_segment_undoes_and_redoes) {
    write_bytes(8, 8, 1);
    write_bytes(8, 8, 2);
    Segment *segment = trail_seal(&trail);
    trail_navigate(&trail, NULL);
    ck_assert_int_eq(memory[8], 0);
    trail_navigate(&trail, segment);
    ck_assert_int_eq(memory[8], 2);
}
END_TEST

START_TEST(no_writes_make_no_segment) {
    write_bytes(0, 1, 1);
    Segment *segment = trail_seal(&trail);
    ck_assert_ptr_eq(trail_seal(&trail), segment);
}
END_TEST

START_TEST(discarding_keeps_what_is_sealed) {
    write_bytes(0, 4, 1);
    trail_seal(&trail);
    write_bytes(2, 20, 7);
    trail_discard(&trail);
    ck_assert_mem_eq(memory, "\1\1\1\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0", 22);
}
END_TEST

/* The reader of a stream may change the neighbour of an element that a path has changed. */
START_TEST(redoing_leaves_neighbours_alone) {
    write_bytes(1, 1, 5);
    Segment *segment = trail_seal(&trail);
    trail_navigate(&trail, NULL);
    memory[2] = 9;
    trail_navigate(&trail, segment);
    ck_assert_mem_eq(memory, "\0\5\11", 3);
}
END_TEST

START_TEST(a_long_loop_needs_a_short_trail) {
    for (int i = 0; i < 1000000; i++) write_bytes((size_t)i % 16, 1 + (size_t)i % 8, i);
    ck_assert_int_le(trail.limit - trail.entries, 4096);
    uint8_t written[MEMORY_SIZE];
    memcpy(written, memory, sizeof memory);
    Segment *segment = trail_seal(&trail);
    trail_navigate(&trail, NULL);
    ck_assert_mem_eq(memory, (uint8_t[MEMORY_SIZE]){0}, sizeof memory);
    trail_navigate(&trail, segment);
    ck_assert_mem_eq(memory, written, sizeof memory);
}
END_TEST

START_TEST(navigation_stops_at_the_common_ancestor) {
    write_bytes(0, 8, 1);
    Segment *trunk = trail_seal(&trail);
    write_bytes(8, 8, 2);
    Segment *left = trail_seal(&trail);
    trail_navigate(&trail, trunk);
    write_bytes(8, 8, 3);
    trail_seal(&trail);
    /* Swapping the trunk's entry would now write to address 0. */
    trunk->entries[0].location = NULL;
    trail_navigate(&trail, left);
    ck_assert_int_eq(memory[8], 2);
}
END_TEST

START_TEST(random_moves_restore_each_state) {
    static uint8_t expected[STATE_COUNT][MEMORY_SIZE];
    static Segment *states[STATE_COUNT];
    unsigned seed = (unsigned)_i;
    for (int count = 1; count < STATE_COUNT; count++) {
        int from = rand_r(&seed) % 4 ? count - 1 : rand_r(&seed) % count;
        trail_navigate(&trail, states[from]);
        ck_assert_mem_eq(memory, expected[from], sizeof memory);
        for (int writes = rand_r(&seed) % 10 ? rand_r(&seed) % 5 : 600; writes > 0; writes--) {
            size_t offset = (size_t)rand_r(&seed) % (MEMORY_SIZE - 20), length = 1 + (size_t)rand_r(&seed) % 20;
            write_bytes(offset, length, rand_r(&seed));
        }
        states[count] = trail_seal(&trail);
        memcpy(expected[count], memory, sizeof memory);
    }
    for (int move = 0; move < 2000; move++) {
        int to = rand_r(&seed) % STATE_COUNT;
        trail_navigate(&trail, states[to]);
        ck_assert(memcmp(memory, expected[to], sizeof memory) == 0);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("trail");
    tcase_add_checked_fixture(cases, set_up, NULL);
    tcase_add_test(cases, one_segment_undoes_and_redoes);
    tcase_add_test(cases, no_writes_make_no_segment);
    tcase_add_test(cases, discarding_keeps_what_is_sealed);
    tcase_add_test(cases, redoing_leaves_neighbours_alone);
    tcase_add_test(cases, a_long_loop_needs_a_short_trail);
    tcase_add_test(cases, navigation_stops_at_the_common_ancestor);
    tcase_add_loop_test(cases, random_moves_restore_each_state, 1, 9);
    Suite *suite = suite_create("trail");
    suite_add_tcase(suite, cases);
    return suite;
}
