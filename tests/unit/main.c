#include "tests/unit/main.h"

#include <gc.h>
#include <stdlib.h>

int main(void) {
    GC_set_handle_fork(1);
    GC_INIT();
    /* Check's default of four seconds would make the tests depend on the machine's load. */
    setenv("CK_DEFAULT_TIMEOUT", "240", 0);
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_NORMAL);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
