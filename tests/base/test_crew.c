#include "base/crew.h"
#include "support/files.h"

#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SIZE = 3,
    MOST_ITEMS = 50
};

typedef struct tally {
    int visits[MOST_ITEMS];
    atomic_int busy[SIZE], clashes;
} tally;

static void visit(void *context, int member, size_t item) {
    tally *count = context;
    count->clashes += count->busy[member]++;
    count->visits[item]++;
    count->busy[member]--;
}

static bool does_each_item_once(wt_crew *crew, size_t items) {
    tally count = {0};
    wt_crew_run(crew, items, visit, &count);
    bool ok = count.clashes == 0;
    for (size_t i = 0; i < MOST_ITEMS; i++) {
        ok &= count.visits[i] == (i < items);
    }
    return ok;
}

TEST(each_item_is_done_once_whether_helpers_are_awake_or_asleep) {
    wt_crew *crew = wt_crew_create(SIZE, NULL);
    REQUIRE(crew);
    int failures = 0;
    for (size_t job = 0; job < 20000; job++) {
        failures += !does_each_item_once(crew, job % (MOST_ITEMS + 1));
        if (job % 1000 == 0) {
            usleep(2000);
        }
    }
    CHECK(failures == 0);
    wt_crew_dismiss(crew);
    CHECK(does_each_item_once(crew, MOST_ITEMS));
    wt_crew_free(crew);
}

TEST(the_child_of_a_fork_works_alone) {
    wt_crew *crew = wt_crew_create(SIZE, NULL);
    REQUIRE(crew);
    usleep(20000); /* a sanitizer may hold its locks while a thread starts */
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        bool ok = does_each_item_once(crew, MOST_ITEMS);
        wt_crew_free(crew);
        _exit(!ok);
    }
    int status = -1;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    wt_crew_free(crew);
}
