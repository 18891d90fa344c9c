/* Declaring and checking tests, on CUnit.
 *
 * `build/tests/wardrop-tests [FOLDER/NAME [TEST]]` runs all suites, one, or one test. Each test
 * starts in an empty scratch folder of its own, which is removed afterwards. */
#ifndef WT_TESTS_TEST_H
#define WT_TESTS_TEST_H

#include <stdbool.h>
#include <stddef.h>

#define TEST(name)                                                                                 \
    static void test_##name(void);                                                                 \
    __attribute__((constructor)) static void register_##name(void) {                               \
        test_register(__FILE__, #name, test_##name);                                               \
    }                                                                                              \
    static void test_##name(void)

#define CHECK(condition) test_check(condition, __FILE__, __LINE__, "%s", #condition)
#define CHECK_NEAR(actual, expected, tolerance)                                                    \
    test_check_near(actual, expected, tolerance, __FILE__, __LINE__, #actual)
#define CHECK_TEXT(actual, expected) test_check_text(actual, expected, true, __FILE__, __LINE__)
#define CHECK_CONTAINS(text, part) test_check_text(text, part, false, __FILE__, __LINE__)

/* Like CHECK, but a failure ends the test. */
#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)CHECK(true) : test_stop(__FILE__, __LINE__, #condition))

/* Ends the test as skipped, and prints why. */
_Noreturn void test_skip(const char *reason);

/* Takes over `memory` from malloc, and frees it when the test ends. Returns it. */
void *test_own(void *memory);

/* A formatted string that lasts until the test ends. */
char *test_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

void test_register(const char *file, const char *name, void (*body)(void));
bool test_check(bool passed, const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
bool test_check_near(double actual, double expected, double tolerance, const char *file, int line,
                     const char *source);
bool test_check_text(const char *text, const char *wanted, bool whole, const char *file, int line);
_Noreturn void test_stop(const char *file, int line, const char *source);

#endif
