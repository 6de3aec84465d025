/* What every unit test program defines for the shared main(). */
#pragma once

#include <check.h>

Suite *test_suite(void);
