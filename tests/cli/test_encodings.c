#include "support/demand_files.h"
#include "support/studies.h"

#include <string.h>

static void write_town(const char *street, const char *encoding) {
    write_file("town/node.csv", "node_id,zone_id\n1,1\n2,2\n");
    write_file("town/demand.csv", "origin,destination,volume\n1,2,80\n");
    write_encoded("town/link.csv",
                  test_format("link_id,from_node_id,to_node_id,vdf_fftt,capacity,name\n"
                              "%s,1,2,1,900,%s\nb,1,2,9,900,Lane\n",
                              street, street),
                  encoding);
}

static const char *first_name(void) {
    return read_column("o/links.csv", "name").text[0];
}

TEST(another_code_page_gets_a_warning_and_is_read_when_named) {
    static const char *const cases[][3] = {{"Тверская улица", "CP1251", "windows-1251"},
                                           {"表参道", "CP932", "shift_jis"},
                                           {"长安街", "GBK", "gbk"},
                                           {"Marszałkowska", "CP1250", "1250"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        write_town(cases[i][0], cases[i][1]);
        CHECK_CONTAINS(RUN("solve", "town", "--no-plots", "--out", "o").err,
                       "link.csv:2: the text is not UTF-8, and read as Windows-1252 its names look "
                       "garbled; give --encoding");
        CHECK_TEXT(RUN("solve", "town", "--no-plots", "--out", "o", "--encoding", cases[i][2]).err,
                   "");
        CHECK_TEXT(first_name(), cases[i][0]);
    }
}

TEST(western_names_need_no_warning_and_unicode_no_option) {
    write_town("Lane", "UTF-8");
    write_encoded("town/link.csv",
                  "from_node_id,to_node_id,vdf_fftt,capacity,name\n"
                  "1,2,1,900,Töölö Straße Conceição\n",
                  "CP1252");
    CHECK_TEXT(RUN("solve", "town", "--no-plots", "--out", "o").err, "");
    CHECK_TEXT(first_name(), "Töölö Straße Conceição");
    write_town("长安街", "UTF-8");
    CHECK_STATUS(RUN("solve", "town", "--no-plots", "--out", "o", "--encoding", "cp1251"), 0);
    CHECK_TEXT(first_name(), "长安街");
}

TEST(a_scenario_names_the_encoding_of_itself_its_network_and_the_counts) {
    write_town("Тверская", "CP1251");
    write_encoded("s.ini",
                  "[change]\nnames = Тверская\nclose = yes\n[run]\nencoding = cp1251 ; ok\n",
                  "CP1251");
    CHECK_STATUS(RUN("solve", "town", "s.ini", "--no-plots", "--out", "o"), 0);
    CHECK(read_cell("o/links.csv", "link", "b", "flow") == 80);
    write_file("t.ini", "[run]\nencoding = cp1251\n");
    write_encoded("c.csv", "time,link,count\n0,Тверская,70\n1,Тверская,75\n", "CP1251");
    CHECK_STATUS(RUN("track", "town", "t.ini", "--counts", "c.csv", "--no-plots"), 0);
    CHECK_STATUS(run_command("c.csv", (const char *const[]){PROGRAM, "track", "town", "t.ini",
                                                            "--counts", "-", "--no-plots", NULL}),
                 0);
    CHECK_STATUS(RUN("convert", "town", "t.graphml", "--encoding", "cp1251"), 0);
    CHECK_CONTAINS(read_file("t.graphml"), "Тверская");
}

TEST(a_wrong_or_unknown_encoding_is_refused) {
    write_town("Töölö", "CP1252");
    CHECK_CONTAINS(RUN("check", "town", "--encoding", "klingon").err,
                   "the encoding \"klingon\" is unknown");
    CHECK_CONTAINS(RUN("check", "town", "--encoding", "utf-8//IGNORE").err, "is unknown");
    CHECK_CONTAINS(RUN("solve", "town", "--encoding", "utf-8").err,
                   "link.csv:2: the text is not valid utf-8 here; give another --encoding");
    write_file("s.ini", "[run]\nencoding = klingon\n");
    CHECK_CONTAINS(RUN("solve", "town", "s.ini").err,
                   "s.ini:2: the encoding \"klingon\" is unknown");
}

TEST(xml_may_spell_its_encoding_as_python_does) {
    write_encoded(
        "n.graphml",
        "<?xml version='1.0' encoding='latin-1'?>\n<graphml>"
        "<key id='t' for='edge' attr.name='free_flow_time'/><key id='n' for='edge' "
        "attr.name='name'/>"
        "<graph edgedefault='directed'><node id='1'/><node id='2'/><edge source='1' target='2'>"
        "<data key='t'>1</data><data key='n'>Chaussée</data></edge></graph></graphml>\n",
        "ISO-8859-1");
    write_file("d.csv", "origin,destination,volume\n1,2,80\n");
    CHECK_STATUS(RUN("solve", "n.graphml", "--demand", "d.csv", "--no-plots", "--out", "o"), 0);
    CHECK_TEXT(first_name(), "Chaussée");
}
