/* The test program: hands the registered tests to CUnit, each in a scratch folder. */
#include "support/test.h"

#include <CUnit/Basic.h>
#include <ftw.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_TESTS = 4096,
    FAILURES_SHOWN = 12,
    EXIT_SKIPPED = 77
};

typedef struct test_case {
    char suite[96];
    const char *name;
    void (*body)(void);
    CU_pTest handle;
} test_case;

static test_case cases[MOST_TESTS];
static int case_count, failed_count, skipped_count;

/* The test in progress. */
static const test_case *current;
static jmp_buf end_of_test;
static int failed_checks;
static void **owned;
static size_t owned_count;

void test_register(const char *file, const char *name, void (*body)(void)) {
    const char *leaf = strrchr(file, '/'), *folder = leaf;
    while (folder > file && folder[-1] != '/') {
        folder--;
    }
    const char *stem = leaf + strlen("/test_");
    test_case *entry = &cases[case_count++];
    *entry = (test_case){.name = name, .body = body};
    snprintf(entry->suite, sizeof entry->suite, "%.*s/%.*s", (int)(leaf - folder), folder,
             (int)strcspn(stem, "."), stem);
}

bool test_check(bool passed, const char *file, int line, const char *format, ...) {
    if (passed) {
        CU_PASS("");
    } else if (failed_checks++ < FAILURES_SHOWN) {
        va_list values;
        va_start(values, format);
        printf("%s:%d: %s failed: ", file, line, current->name);
        vprintf(format, values);
        printf("\n");
        va_end(values);
        CU_assertImplementation(CU_FALSE, (unsigned)line, current->name, file, "", CU_FALSE);
    }
    return passed;
}

bool test_check_near(double actual, double expected, double tolerance, const char *file, int line,
                     const char *source) {
    return test_check(actual == expected || fabs(actual - expected) <= tolerance, file, line,
                      "%s is %.17g, not within %.3g of %.17g", source, actual, tolerance, expected);
}

bool test_check_text(const char *text, const char *wanted, bool whole, const char *file, int line) {
    bool passed = text && (whole ? strcmp(text, wanted) == 0 : strstr(text, wanted) != NULL);
    return test_check(passed, file, line, "wanted \"%s\" %s \"%.3000s\"", wanted,
                      whole ? "but got" : "in", text ? text : "(null)");
}

void test_stop(const char *file, int line, const char *source) {
    test_check(false, file, line, "%s", source);
    longjmp(end_of_test, 1);
}

void test_skip(const char *reason) {
    printf("%s %s skipped: %s\n", current->suite, current->name, reason);
    skipped_count += failed_checks == 0;
    longjmp(end_of_test, 1);
}

void *test_own(void *memory) {
    void **longer = realloc(owned, (owned_count + 1) * sizeof *owned);
    if (!longer) {
        abort();
    }
    owned = longer;
    owned[owned_count++] = memory;
    return memory;
}

char *test_format(const char *format, ...) {
    char *text = NULL;
    va_list values;
    va_start(values, format);
    int length = vasprintf(&text, format, values);
    va_end(values);
    REQUIRE(length >= 0);
    return test_own(text);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void run_current_case(void) {
    for (current = cases; current->handle != CU_get_current_test();) {
        current++;
    }
    char scratch[] = "/tmp/wardrop-test-XXXXXX";
    char *home = getcwd(NULL, 0);
    if (!home || !mkdtemp(scratch) || chdir(scratch) != 0) {
        abort();
    }
    failed_checks = 0;
    if (setjmp(end_of_test) == 0) {
        current->body();
    }
    failed_count += failed_checks > 0;
    while (owned_count > 0) {
        free(owned[--owned_count]);
    }
    if (chdir(home) != 0) {
        abort();
    }
    free(home);
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    CU_initialize_registry();
    int chosen = 0;
    for (test_case *entry = cases; entry < cases + case_count; entry++) {
        if ((argc > 1 && strcmp(argv[1], entry->suite) != 0) ||
            (argc > 2 && strcmp(argv[2], entry->name) != 0)) {
            continue;
        }
        CU_pSuite suite = CU_get_suite(entry->suite);
        suite = suite ? suite : CU_add_suite(entry->suite, NULL, NULL);
        entry->handle = CU_add_test(suite, entry->name, run_current_case);
        chosen++;
    }
    CU_run_all_tests();
    CU_cleanup_registry();
    printf("%d passed, %d failed, %d skipped\n", chosen - failed_count - skipped_count,
           failed_count, skipped_count);
    if (failed_count > 0 || chosen == 0) {
        return EXIT_FAILURE;
    }
    return skipped_count == chosen ? EXIT_SKIPPED : EXIT_SUCCESS;
}
