/* Heavy libraries are loaded only by the runs that need them. */
#include "base/late.h"
#include "base/memory.h"
#include "support/commands.h"

#include <string.h>

/* The dynamic linker's account of one call. */
static const char *loaded_by(const char *arguments) {
    run_result run = run_script(test_format(
        "LD_DEBUG=files \"$wt\" %s --no-plots --out o 2>log && grep 'link map' log", arguments));
    REQUIRE(run.status == 0);
    return run.out;
}

TEST(a_plain_solve_loads_no_heavy_library) {
    write_file("two_net.tntp", "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 2\n<FIRST THRU NODE> 1\n"
                               "<NUMBER OF LINKS> 2\n<END OF METADATA>\n"
                               "1 2 100 1 1 0.15 4 0 0 1 ;\n2 1 100 1 1 0.15 4 0 0 1 ;\n");
    write_file("two_trips.tntp", "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 50;\n");
    const char *const heavy[] = {"libhdf5", "libxml2", "libigraph", "libglpk", "libreadosm"};
    const char *plain = loaded_by("solve two_net.tntp");
    for (size_t i = 0; i < WT_COUNT(heavy); i++) {
        test_check(!strstr(plain, heavy[i]), __FILE__, __LINE__,
                   "%s is loaded; is a symbol missing in cmake/dependencies.cmake?", heavy[i]);
    }
    CHECK_CONTAINS(loaded_by("solve two_net.tntp --solver glpk"), "libglpk");
    CHECK_CONTAINS(loaded_by("solve two_net.tntp --skims omx"), "libhdf5");
}

TEST(a_missing_library_or_symbol_is_named_with_its_purpose) {
    void *addresses[2];
    const char *const names[] = {"cos", "no_such_function", NULL};
    wt_late_library absent = {"libabsent.so.1", ".", "OMX files", names, addresses, false};
    wt_late_library partial = {"libm.so.6", ".", "sums", names, addresses, false};
    wt_error error = {0};
    CHECK(!wt_late_load(&absent, &error) && error.status == WT_FAILURE);
    CHECK_CONTAINS(error.message, "libabsent.so.1 is needed for OMX files");
    error = (wt_error){0};
    CHECK(!wt_late_load(&partial, &error) && !partial.loaded);
    CHECK_CONTAINS(error.message, "no_such_function");
}
