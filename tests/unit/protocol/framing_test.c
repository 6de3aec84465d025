#include <stdlib.h>
#include <string.h>

#include "protocol/connection.h"
#include "protocol/events.h"
#include "tests/unit/main.h"

static Framer framer;
static json_t *message;
static char *error;

static void tear_down(void) {
    buffer_free(&framer.bytes);
    json_decref(message);
    free(error);
}

static FrameStatus next(void) {
    json_decref(message);
    free(error);
    message = NULL;
    error = NULL;
    return framer_next(&framer, &message, &error);
}

static void add_frame(const char *body) {
    buffer_format(&framer.bytes, "Content-Length: %zu\r\n\r\n%s", strlen(body), body);
}

static const char *text_member(void) {
    return json_string_value(json_object_get(message, "text"));
}

START_TEST(a_message_may_come_byte_by_byte) {
    json_t *sent = json_pack("{s:s, s:[I, i, f, b, n, {}, []]}", "text", "größe 🎲 \"\\\n\t", "a\"",
                             (json_int_t)INT64_MIN, 0, 0.5, 1);
    Buffer frame = {0};
    frame_write(&frame, sent);
    for (size_t i = 0; i < frame.length; i++) {
        ck_assert_int_eq(next(), FRAME_INCOMPLETE);
        buffer_add_char(&framer.bytes, frame.data[i]);
    }
    ck_assert_int_eq(next(), FRAME_MESSAGE);
    ck_assert(json_equal(message, sent));
    json_decref(sent);
    buffer_free(&frame);
}
END_TEST

START_TEST(other_headers_and_any_case_are_accepted) {
    buffer_add(&framer.bytes, "Content-Type: x\r\ncontent-length:2 \r\n\r\n{}");
    ck_assert_int_eq(next(), FRAME_MESSAGE);
    ck_assert_int_eq(next(), FRAME_INCOMPLETE);
    ck_assert_uint_eq(framer.bytes.length, 0);
}
END_TEST

START_TEST(a_malformed_body_costs_one_message) {
    char deep[2 * JSON_NESTING_LIMIT] = "";
    memset(deep, '[', sizeof deep - 1);
    const char *const bodies[][2] = {{"{\"a\":", "not valid JSON"}, {"[]", "not a JSON object"}, {deep, "nested"}};
    add_frame(bodies[_i][0]);
    add_frame("{\"text\":\"[[[\\\"\"}");
    ck_assert_int_eq(next(), FRAME_MALFORMED);
    ck_assert_ptr_nonnull(strstr(error, bodies[_i][1]));
    ck_assert_int_eq(next(), FRAME_MESSAGE);
    ck_assert_str_eq(text_member(), "[[[\"");
}
END_TEST

static const char *const broken[][2] = {{"Content-Length: x\r\n\r\n", "not a number"},
                                        {"Content-Length: -1\r\n\r\n", "not a number"},
                                        {"Content-Length: 99999999999999999999999\r\n\r\n", "limit"},
                                        {"Content-Length: 70000000\r\n\r\n", "limit"},
                                        {"Length: 2\r\n\r\n{}", "no Content-Length"},
                                        {"{\"seq\":1}\n", "does not begin"}};

START_TEST(a_wrong_header_breaks_the_stream) {
    buffer_add(&framer.bytes, broken[_i][0]);
    ck_assert_int_eq(next(), FRAME_BROKEN);
    ck_assert_ptr_nonnull(strstr(error, broken[_i][1]));
}
END_TEST

START_TEST(an_endless_header_breaks_the_stream) {
    buffer_format(&framer.bytes, "%*s", HEADER_SIZE_LIMIT, "");
    ck_assert_int_eq(next(), FRAME_BROKEN);
}
END_TEST

START_TEST(half_a_surrogate_pair_is_replaced) {
    add_frame("{\"text\":\"\\ud83c \\ud83c\\udfb2 \\\\ud83c\"}");
    ck_assert_int_eq(next(), FRAME_MESSAGE);
    ck_assert_str_eq(text_member(), "\xEF\xBF\xBD 🎲 \\ud83c");
}
END_TEST

START_TEST(a_character_that_is_cut_waits) {
    ck_assert_uint_eq(whole_characters("a🎲", 4), 1);
    ck_assert_uint_eq(whole_characters("a🎲", 5), 5);
    ck_assert_uint_eq(whole_characters("\x80\x80\x80\x80", 4), 4);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("framing");
    tcase_add_checked_fixture(cases, NULL, tear_down);
    tcase_add_test(cases, a_message_may_come_byte_by_byte);
    tcase_add_test(cases, other_headers_and_any_case_are_accepted);
    tcase_add_loop_test(cases, a_malformed_body_costs_one_message, 0, 3);
    tcase_add_loop_test(cases, a_wrong_header_breaks_the_stream, 0, COUNT_OF(broken));
    tcase_add_test(cases, an_endless_header_breaks_the_stream);
    tcase_add_test(cases, half_a_surrogate_pair_is_replaced);
    tcase_add_test(cases, a_character_that_is_cut_waits);
    Suite *suite = suite_create("framing");
    suite_add_tcase(suite, cases);
    return suite;
}
