#include "support/studies.h"

#include <math.h>
#include <string.h>

const char *write_two_roads(void) {
    return write_file(
        "two.graphml",
        "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>\n"
        "<key id='t' for='edge' attr.name='free_flow_time' attr.type='double'/>\n"
        "<key id='s' for='edge' attr.name='slope' attr.type='double'/>\n"
        "<key id='l' for='edge' attr.name='length' attr.type='double'/>\n"
        "<key id='c' for='edge' attr.name='capacity' attr.type='double'/>\n"
        "<key id='k' for='edge' attr.name='type' attr.type='string'/>\n"
        "<graph edgedefault='directed'><node id='a'/><node id='b'/><node id='c'/>\n"
        "<edge id='fast' source='a' target='b'><data key='t'>10</data><data key='s'>0.01</data>"
        "<data key='l'>8</data><data key='c'>1000</data><data key='k'>motorway</data></edge>\n"
        "<edge id='slow' source='a' target='b'><data key='t'>20</data><data key='s'>0.01</data>"
        "<data key='l'>5</data><data key='k'>street</data></edge>\n"
        "<edge id='spur' source='b' target='c'><data key='t'>5</data><data key='s'>0</data>"
        "<data key='l'>2</data></edge>\n"
        "</graph></graphml>\n");
}

const char *write_steady_scenario(const char *path, double rate, const char *more) {
    return write_file(path, test_format("[run]\ngap = 1e-12\n[demand main]\norigin = a\n"
                                        "destination = b\nmean = %.0f\n%s",
                                        rate, more));
}

double read_cell(const char *path, const char *key_column, const char *key, const char *column) {
    csv_column keys = read_column(path, key_column), values = read_column(path, column);
    for (size_t row = 0; row < keys.count; row++) {
        if (strcmp(keys.text[row], key) == 0) {
            return values.value[row];
        }
    }
    return NAN;
}

run_result check_status(run_result result, int wanted, const char *file, int line) {
    test_check(result.status == wanted, file, line, "exit status %d, not %d:\n%s%s", result.status,
               wanted, result.out, result.err);
    return result;
}
