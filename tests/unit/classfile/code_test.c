/* From an instruction back to the text that it stands for. The ranges are listed as javac lists them. */
#include "base/memory.h"
#include "tests/unit/main.h"
#include "vm/classfile/opcodes.h"

enum { CRT_BRANCH_TRUE = 0x80, CRT_BRANCH_FALSE = 0x100 };

#define COLUMNS(from, to)                                                                                              \
    { 1, from, 1, to }
#define ASSERT_COLUMNS(range, from, to) ck_assert_uint_eq((range).column * 100 + (range).end_column, (from)*100 + (to))

START_TEST(each_branch_of_a_disjunction_has_its_own_condition) {
    /* if (a || b) return; */
    const uint8_t bytes[] = {JVM_ILOAD_0, JVM_IFNE, 0, 7, JVM_ILOAD_1, JVM_IFEQ, 0, 4, JVM_RETURN, JVM_RETURN};
    const CodeRange ranges[] = {
        {0, 0, CRT_FLOW_CONTROLLER, COLUMNS(5, 6)}, {1, 3, CRT_BRANCH_TRUE, COLUMNS(5, 6)},
        {4, 4, CRT_FLOW_TARGET, COLUMNS(10, 11)},   {0, 4, CRT_FLOW_CONTROLLER, COLUMNS(5, 11)},
        {5, 7, CRT_BRANCH_FALSE, COLUMNS(5, 11)},   {8, 8, CRT_STATEMENT | CRT_FLOW_TARGET, COLUMNS(13, 20)},
        {0, 8, CRT_STATEMENT, COLUMNS(1, 20)},
    };
    Code code = {bytes, sizeof bytes, .ranges = ranges, .range_count = COUNT_OF(ranges)};
    ASSERT_COLUMNS(code_range(&code, 1), 5, 6);
    ASSERT_COLUMNS(code_range(&code, 5), 10, 11);
    ASSERT_COLUMNS(code_range(&code, 8), 13, 20);
}
END_TEST

START_TEST(the_last_arm_of_an_operand_is_not_the_condition) {
    /* if ((c ? a : b) > 0) return; */
    const uint8_t bytes[] = {JVM_ILOAD_2, JVM_IFEQ,    0,        7, JVM_ILOAD_0, JVM_GOTO,   0,
                             4,           JVM_ILOAD_1, JVM_IFLE, 0, 4,           JVM_RETURN, JVM_RETURN};
    const CodeRange ranges[] = {
        {0, 0, CRT_FLOW_CONTROLLER, COLUMNS(6, 7)},
        {4, 4, CRT_FLOW_TARGET, COLUMNS(10, 11)},
        {8, 8, CRT_FLOW_TARGET, COLUMNS(14, 15)},
        {0, 8, CRT_FLOW_CONTROLLER, COLUMNS(5, 20)},
    };
    Code code = {bytes, sizeof bytes, .ranges = ranges, .range_count = COUNT_OF(ranges)};
    ASSERT_COLUMNS(code_range(&code, 1), 6, 7);
    ASSERT_COLUMNS(code_range(&code, 9), 5, 20);
}
END_TEST

START_TEST(without_ranges_there_is_the_line) {
    const uint8_t bytes[] = {JVM_NOP, JVM_NOP, JVM_NOP, JVM_RETURN};
    const LineNumber lines[] = {{1, 7}, {3, 5}};
    Code code = {bytes, sizeof bytes, .lines = lines, .line_count = COUNT_OF(lines)};
    ck_assert_uint_eq(code_line(&code, 0), 0);
    ck_assert_uint_eq(code_line(&code, 3), 5);
    ck_assert_uint_eq(code_range(&code, 2).line, 7);
    ck_assert_uint_eq(code_range(&code, 2).column, 0);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = tcase_create("code");
    tcase_add_test(tests, each_branch_of_a_disjunction_has_its_own_condition);
    tcase_add_test(tests, the_last_arm_of_an_operand_is_not_the_condition);
    tcase_add_test(tests, without_ranges_there_is_the_line);
    Suite *suite = suite_create("code");
    suite_add_tcase(suite, tests);
    return suite;
}
