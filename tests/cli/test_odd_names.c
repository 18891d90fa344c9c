/* Users' names stay text in every result of every command. */
#include "support/commands.h"

#include <glob.h>
#include <jansson.h>
#include <libxml/parser.h>
#include <string.h>

/* What may stand in a scenario's title, in a file's name and in XML. */
#define WORD "=`touch ran`'<i>"
#define NAME WORD "\"\n%s\\"
#define XML_NAME "=`touch ran`'&lt;i>&quot;&#10;%s\\"

static const char network[] =
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>"
    "<key id='t' for='edge' attr.name='free_flow_time' attr.type='double'/>"
    "<key id='c' for='edge' attr.name='capacity' attr.type='double'/>"
    "<key id='n' for='edge' attr.name='name' attr.type='string'/>"
    "<graph edgedefault='directed'><node id=\"" XML_NAME "\"/><node id='b'/>"
    "<edge id=\"" XML_NAME "\" source=\"" XML_NAME "\" target='b'><data key='t'>10</data>"
    "<data key='c'>900</data><data key='n'>" XML_NAME "</data></edge>"
    "<edge id='=2+2' source=\"" XML_NAME "\" target='b'><data key='t'>11</data>"
    "<data key='c'>900</data></edge></graph></graphml>";

static void check_file(const char *path) {
    const char *ending = strrchr(path, '.'), *text = read_file(path);
    if (strcmp(ending, ".csv") == 0) {
        const char *const formulas[] = {",=", ",\"=", "\n=", "\n\"="};
        for (size_t i = 0; i < sizeof formulas / sizeof *formulas; i++) {
            CHECK_TEXT(strstr(test_format("\n%s", text), formulas[i]) ? path : "", "");
        }
        char *first = test_format("%.*s", (int)strcspn(text, ",\n"), text);
        /* Reading a column parses the file strictly. */
        bool has_rows = read_column(path, first).count > 0;
        CHECK_TEXT(has_rows || strstr(path, "/left_out.csv") ? "" : path, "");
    } else if (strstr(ending, "json")) {
        json_t *root = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
        CHECK_TEXT(root ? "" : path, "");
        json_decref(root);
    } else if (strcmp(ending, ".svg") == 0) {
        xmlDoc *document = xmlReadMemory(text, (int)strlen(text), NULL, NULL, XML_PARSE_NONET);
        CHECK_TEXT(document && !strstr(text, "<i>") ? "" : path, "");
        xmlFreeDoc(document);
    } else if (strcmp(ending, ".html") == 0) {
        CHECK(strstr(text, "'<i>") == NULL && strstr(text, ";<i>") == NULL);
        CHECK_CONTAINS(text, "&lt;i&gt;");
    }
}

static void check_results(run_result run) {
    CHECK(strstr(CHECK_STATUS(run, 0).err, "gnuplot") == NULL);
    CHECK_TEXT(run_script("find . -name ran").out, "");
    glob_t found;
    REQUIRE(glob("*-out/*.*", 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        check_file(found.gl_pathv[i]);
    }
    globfree(&found);
}

static const char folder[] = NAME "-out", demand[] = NAME "/od.csv";

#define CHECK_CALL(...) check_results(RUN(__VA_ARGS__, "--out", folder))

TEST(in_studies) {
    const char *net = write_file(NAME "/" NAME ".graphml", network);
    write_file(demand, "origin,destination,volume\n\"" WORD "\"\"\n%s\\\",b,1000\n");
    const char *day =
        write_file(NAME "/" NAME ".ini",
                   "[run]\nstep = 2h\n[class " WORD "]\npce = 2\n"
                   "[demand " WORD "]\nmatrix = od.csv\nclass = " WORD "\nmean = 0.5\n"
                   "[class cars]\n[demand cars]\nmatrix = od.csv\nclass = cars\nmean = 1\n");
    const char *counts =
        write_file(NAME "/counts.csv", "time,link,count\n1,=2+2,700\n2,=2+2,710\n3,=2+2,720\n");
    const char *more =
        write_file(NAME "/" NAME "2.ini", test_format("%s[change " WORD "]\n"
                                                      "links = \"=2+2\"\ncapacity_factor = 0.5\n",
                                                      read_file(day)));
    CHECK_CALL("solve", net, day, "--objective", "system", "--skims", "csv", "--geojson");
    CHECK_TEXT(read_column(NAME "-out/links.csv", "name").text[0], "'" NAME);
    CHECK_CALL("track", net, day, "--horizon", "2h", "--geojson");
    CHECK_CALL("track", net, day, "--counts", counts);
    CHECK_CALL("compare", net, day, more, more, "--skims", "csv", "--geojson");
    CHECK_CALL("compare", net, day, more, "--vary", "growth=0%,5%");
    check_results(RUN("convert", net, folder, "--demand", demand, "--format", "gmns", "--force"));
}

TEST(in_a_forecast_and_an_experiment) {
    write_sample_calls();
    CHECK_CALL("forecast", write_file(NAME ".csv", read_file("series.csv")), "--train", "3d");
    CHECK_CALL("experiment", "traffic");
}
