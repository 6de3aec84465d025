/* A watch expression or a breakpoint's condition. */
#include "vm/inspect/expression.h"

#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    char *error = NULL;
    const Expression *expression = expression_parse(&arena, (const char *)data, size, &error);
    REQUIRE(!expression == !!error);
    if (expression) {
        REQUIRE(expression->depth <= EXPRESSION_DEPTH_LIMIT && expression->length > 0 &&
                (size_t)expression->length <= size);
        expression_mentions(expression, "$choice");
    }
    free(error);
    arena_free(&arena);
    return 0;
}
