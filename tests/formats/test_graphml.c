#include "network/parts.h"
#include "support/network_files.h"

#include <igraph.h>
#include <string.h>

#define TWO_NODES "<node id='a'/><node id='b'/>\n"

/* The edge is on line 3. */
static const char *one_edge(const char *data) {
    return write_graphml("directed",
                         test_format(TWO_NODES "<edge source='a' target='b'>%s</edge>", data));
}

static double time_at(const char *data, double flow) {
    loaded_network loaded = network_load(one_edge(data), NULL);
    REQUIRE(loaded.ok);
    double time = wt_latency_time(&loaded.network->links[0].latency, flow);
    network_unload(&loaded);
    return time;
}

TEST(the_attributes_present_choose_the_function) {
    CHECK_NEAR(time_at("{free_flow_time=7}", 100), 7, 0);
    CHECK_NEAR(time_at("{slope=2}", 3), 6, 0);
    CHECK_NEAR(time_at("{free_flow_time=1}{slope=2}{capacity=9}", 3), 7, 0);
    CHECK_NEAR(time_at("{free_flow_time=10}{capacity=50}", 100), 10 * (1 + 0.15 * 16), 1e-12);
    CHECK_NEAR(time_at("{free_flow_time=1}{coefficients=2 3}", 10), 321, 0);
    CHECK_NEAR(time_at("{coefficients=[1, 2, 3]}", 10), 321, 0);
}

TEST(every_function_can_be_named) {
    static const struct {
        const char *data;
        double time; /* at twice the capacity */
    } cases[] = {{"{latency=BPR}{alpha=1}{beta=2}", 50},
                 {"{latency=bpr2}{alpha=1}{beta=2}", 170},
                 {"{latency=conical}{alpha=4}", 90},
                 {"{latency=akcelik}{alpha=15}{beta=150}", 55},
                 {"{latency=inrets}{alpha=1}", 40}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *data = test_format("{free_flow_time=10}{capacity=100}%s", cases[i].data);
        CHECK_NEAR(time_at(data, 200), cases[i].time, 1e-12);
    }
}

TEST(each_edge_keeps_its_own_direction_and_ends) {
    const char *edges =
        TWO_NODES "<edge id='p' source='b' target='a'>{slope=1}</edge>"
                  "<edge id='q' source='b' target='a' directed='true'>{slope=2}</edge>"
                  "<edge id='r' source='a' target='b' directed='false'>{slope=3}</edge>";
    for (int undirected = 0; undirected < 2; undirected++) {
        loaded_network loaded =
            network_load(write_graphml(undirected ? "undirected" : "directed", edges), NULL);
        REQUIRE(loaded.ok);
        CHECK(loaded.network->link_count == 4 + undirected);
        CHECK_TEXT(link_ends(loaded.network, "p"), "b>a");
        CHECK_TEXT(link_ends(loaded.network, "q"), "b>a");
        CHECK_TEXT(link_ends(loaded.network, "r-reverse"), "b>a");
        CHECK_NEAR(link_called(loaded.network, "r-reverse")->latency.slope, 3, 0);
        network_unload(&loaded);
    }
}

TEST(ids_and_names_keep_their_special_characters) {
    loaded_network loaded = network_load(
        write_graphml("directed", "<edge id='&lt;1&gt;' source='R&amp;D' target='Liège'>{slope=1}"
                                  "{name=<![CDATA[A & <B>]]> &#233;}</edge>"
                                  "<node id='Liège'>{x=1}{y=2}</node><node id='R&amp;D'/>"),
        NULL);
    REQUIRE(loaded.ok);
    CHECK_TEXT(link_ends(loaded.network, "<1>"), "R&D>Liège");
    CHECK_TEXT(wt_names_at(&loaded.network->labels, loaded.network->links[0].name), "A & <B> é");
    CHECK_NEAR(node_called(loaded.network, "Liège")->at.y, 2, 0);
    network_unload(&loaded);
}

TEST(repeated_and_missing_edge_ids_become_distinct) {
    loaded_network loaded = network_load(
        write_graphml("directed", TWO_NODES "<edge id='0' source='a' target='b'>{slope=1}</edge>"
                                            "<edge id='0' source='b' target='a'>{slope=1}</edge>"
                                            "<edge source='a' target='b'>{slope=1}</edge>"
                                            "<edge source='a' target='b'>{slope=1}</edge>"),
        NULL);
    REQUIRE(loaded.ok);
    const char *ids[] = {"a-b-0", "b-a-0", "a-b", "a-b-4"};
    for (int i = 0; i < 4; i++) {
        CHECK_TEXT(wt_names_at(&loaded.network->link_ids, i), ids[i]);
    }
    network_unload(&loaded);
}

TEST(keys_as_other_programs_declare_them) {
    write_file("net.graphml",
               "\n<?xml version='1.0'?>\n<graphml xmlns:y='urn:drawing'>"
               "<key id='d0' for='edge' attr.name='Free flow time' attr.type='long'/>"
               "<key id='d1' for='edge' attr.name='free_flow_time' attr.type='double'/>"
               "<key id='d2' for='edge' attr.name='capacity'><default>900</default></key>"
               "<key id='d3' for='node' yfiles.type='nodegraphics'/>"
               "<key id='d4' for='edge' attr.name='alhpa'/>"
               "<key id='d5' for='graph' attr.name='hours'><default>6</default></key>"
               "<graph edgedefault='directed'><desc>Two roads</desc>"
               "<node id='a'><data key='d3'><y:Shape><y:node id='z'/></y:Shape></data></node>"
               "<node id='b'/><edge source='a' target='b'><data key='d0'>\n 4\n </data></edge>"
               "<edge source='a' target='b'><data key='d1'>4.5</data><data key='d2'>1e3</data>"
               "</edge></graph></graphml>");
    loaded_network loaded = network_load("net.graphml", NULL);
    REQUIRE(loaded.ok);
    CHECK(loaded.network->node_count == 2);
    CHECK_NEAR(link_called(loaded.network, "1")->latency.free_flow_time, 4, 0);
    CHECK_NEAR(link_called(loaded.network, "1")->latency.capacity, 900, 0);
    CHECK_NEAR(link_called(loaded.network, "2")->latency.free_flow_time, 4.5, 0);
    CHECK_NEAR(link_called(loaded.network, "2")->latency.capacity, 1000, 0);
    CHECK(notes_about(&loaded.reading.notes, "links without alpha and beta") == 2);
    CHECK_CONTAINS(
        notes_from(&loaded.reading.notes, WT_NOTE_WARNING),
        "net.graphml:3: the edge attribute \"alhpa\" is ignored; did you mean \"alpha\"?");
    REQUIRE(loaded.file.setting_count == 1);
    CHECK_TEXT(loaded.file.settings[0].value, "6");
    network_unload(&loaded);
}

TEST(graph_attributes_give_units_and_settings) {
    loaded_network loaded = network_load(
        write_graphml("directed", "{time_unit=h}{length_unit=Miles}{crs=epsg:3735}{toll_factor=2}\n"
                                  "{tracker.periods=24h 12h}{name=Town}" TWO_NODES
                                  "<edge source='a' target='b'>{slope=1}</edge>"),
        NULL);
    REQUIRE(loaded.ok && loaded.file.setting_count == 1);
    CHECK(loaded.network->unit_hours == 1 && loaded.network->toll_factor == 2);
    CHECK_TEXT(loaded.network->length_unit, "mi");
    CHECK_TEXT(loaded.network->crs, "EPSG:3735");
    CHECK_TEXT(loaded.file.settings[0].key, "tracker.periods");
    CHECK(loaded.file.settings[0].line == 3);
    network_unload(&loaded);
}

TEST(bad_values_are_refused_with_line_and_value) {
    static const char *const cases[][2] = {
        {"{slope=-1}", "the slope is -1"},
        {"{slope=NaN}", "slope is \"NaN\""},
        {"{slope=0,5}", "decimal point"},
        {"{slope=1}{slope=2}", "a second slope"},
        {"{slope=1}{toll=-3}", "the toll is -3"},
        {"{slope=1}{closed=maybe}", "closed is \"maybe\""},
        {"{free_flow_time=-2}{capacity=5}", "the free-flow time is -2"},
        {"{free_flow_time=2}{capacity=0}", "the capacity is 0"},
        {"{free_flow_time=2}{latency=bpr}", "needs a capacity"},
        {"{capacity=5}", "needs a free_flow_time"},
        {"{latency=cubic}", "\"cubic\" is unknown"},
        {"{coefficients=1 two}", "coefficients is \"1 two\""},
        {"{coefficients=0,5 1,5}", "coefficients is \"0,5 1,5\""},
        {"{coefficients=1 1 1 1 1 1 1 1 1 1 1 1}", "limit of 10"},
        {"{name=Main Street}", "no travel time"},
        {"<data key='d9'>1</data>", "\"d9\" is not declared"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *message = network_refusal(one_edge(cases[i][0]));
        CHECK_CONTAINS(message, "net.graphml:3: ");
        CHECK_CONTAINS(message, cases[i][1]);
    }
}

TEST(all_problems_are_listed_and_no_node_is_invented) {
    loaded_network loaded = network_load(
        write_graphml("directed", "<node id='wavre'/><node id='leuven'/>\n<node id='wavre'/>\n"
                                  "<edge source='warve' target='leuven'>{slope=1}</edge>\n"
                                  "<edge source='wavre' target='leuven'>{slope=-1}</edge>\n"
                                  "<edge source='wavre' target='leuven'>{slope=1}</edge>"),
        NULL);
    REQUIRE(!loaded.ok && loaded.network);
    CHECK(loaded.reading.notes.error_count == 3);
    CHECK(loaded.network->node_count == 2);
    CHECK(loaded.network->link_count == 2); /* one stands in for the edge with a bad slope */
    CHECK_CONTAINS(
        notes_from(&loaded.reading.notes, WT_NOTE_ERROR),
        "net.graphml:4: this edge names the unknown node \"warve\"; did you mean \"wavre\"?");
    network_unload(&loaded);
}

TEST(other_structures_are_refused) {
    static const char *const cases[][2] = {
        {"<node/>", ":2: this <node> has no id"},
        {"<edge source='a'/>", ":2: this <edge> has no target"},
        {"<hyperedge/>", ":2: <hyperedge> cannot stand"},
        {"<node id='a'><graph/></node>", ":2: a second or nested"},
        {"<node id='R&D'/>", "write & as &amp;"},
        {"<node id='a'></edge>", ":2: this is not well-formed"},
        {"<node id='a'/>", "no edges"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        CHECK_CONTAINS(network_refusal(write_graphml("directed", cases[i][0])), cases[i][1]);
    }
    CHECK_CONTAINS(network_refusal(write_graphml("both", "")), "edgedefault is \"both\"");
    CHECK_CONTAINS(network_refusal(write_file("a.graphml", "<osm/>")), "starts with <osm>");
    CHECK_CONTAINS(network_refusal(write_file("a.graphml", "<graphml/>")), "no <graph>");
}

TEST(a_doctype_is_refused_before_any_entity_is_read) {
    write_file("other.txt", "1");
    static const char *const doctypes[] = {"[<!ENTITY a 'x'><!ENTITY b '&a;&a;&a;'>]",
                                           "[<!ENTITY b SYSTEM 'other.txt'>]",
                                           "SYSTEM 'other.txt'"};
    for (size_t i = 0; i < sizeof doctypes / sizeof doctypes[0]; i++) {
        write_file("net.graphml", test_format("<?xml version='1.0'?>\n<!DOCTYPE graphml %s>\n"
                                              "<graphml><desc>&b;</desc></graphml>",
                                              doctypes[i]));
        CHECK_CONTAINS(network_refusal("net.graphml"), "net.graphml:2: a DOCTYPE is refused");
    }
}

TEST(a_file_cut_anywhere_is_refused) {
    const char *whole = read_file(project_file("networks/pigou.graphml"));
    for (size_t size = 0; size < strlen(whole) - 1; size += 13) {
        CHECK_CONTAINS(network_refusal(write_bytes("cut.graphml", whole, size)), "cut.graphml");
    }
    CHECK_CONTAINS(network_refusal(write_bytes("cut.graphml", whole, strlen(whole) - 40)),
                   "cut short");
}

TEST(the_callers_igraph_handlers_are_put_back) {
    igraph_error_handler_t *before = igraph_set_error_handler(igraph_error_handler_printignore);
    loaded_network loaded = network_load(one_edge("{slope=1}"), NULL);
    wt_parts parts;
    CHECK(wt_parts_find(&parts, loaded.network, WT_BOTH_WAYS, NULL) && parts.count == 2);
    wt_parts_clear(&parts);
    network_unload(&loaded);
    CHECK(igraph_set_error_handler(before) == igraph_error_handler_printignore);
    CHECK(!igraph_has_attribute_table());
}

TEST(a_credit_and_a_name_that_starts_with_an_at_sign_are_kept) {
    loaded_network loaded = network_load(
        write_graphml("directed", "{credit=Invented}<node id='a'/><node id='b'/>"
                                  "<edge id='1' source='a' target='b'>{slope=1}{name=@7}</edge>"),
        NULL);
    REQUIRE(loaded.ok);
    CHECK_TEXT(wt_names_at(&loaded.network->labels, link_called(loaded.network, "1")->name), "@7");
    CHECK_TEXT(loaded.network->credit, "Invented");
    network_unload(&loaded);
}

TEST(units_may_follow_the_edges_that_they_apply_to) {
    loaded_network loaded = network_load(
        write_graphml(
            "directed",
            "<edge source='a' target='b'>{highway=trunk}{maxspeed=60}{length=2}</edge>" TWO_NODES
            "{length_unit=km}{time_unit=s}"),
        NULL);
    REQUIRE(loaded.ok);
    CHECK_NEAR(loaded.network->links[0].latency.free_flow_time, 120, 1e-12);
    network_unload(&loaded);
}

TEST(attributes_that_are_not_read_are_named) {
    loaded_network loaded =
        network_load(one_edge("{slope=1}{colour=red}{maxspeed=30}{turn_delay=0}"), NULL);
    wt_note_unread(&loaded.reading);
    const char *all = notes_from(&loaded.reading.notes, WT_NOTE_ASSUMED);
    const char *warnings = notes_from(&loaded.reading.notes, WT_NOTE_WARNING);
    CHECK(strstr(all, "colour") && strstr(all, "turn_delay"));
    CHECK(strstr(warnings, "maxspeed") && !strstr(warnings, "colour") &&
          !strstr(warnings, "turn_delay"));
    network_unload(&loaded);
}

TEST(igraph_reads_what_we_write) {
    const char *original = project_file("networks/brussels-ring.graphml");
    REQUIRE(RUN("convert", original, "ours.graphml").status == 0);
    loaded_network loaded = network_load(original, NULL);
    const wt_network *network = loaded.network;
    igraph_attribute_table_t *table = igraph_set_attribute_table(&igraph_cattribute_table);
    FILE *file = fopen("ours.graphml", "r");
    igraph_t graph;
    REQUIRE(file && igraph_read_graph_graphml(&graph, file, 0) == IGRAPH_SUCCESS);
    CHECK(igraph_is_directed(&graph) && igraph_vcount(&graph) == network->node_count);
    REQUIRE(igraph_ecount(&graph) == network->link_count);
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        CHECK_TEXT(VAS(&graph, "id", IGRAPH_FROM(&graph, i)),
                   wt_names_at(&network->node_ids, link->from));
        CHECK_NEAR(VAN(&graph, "x", IGRAPH_TO(&graph, i)), network->nodes[link->to].at.x, 0);
        CHECK_TEXT(EAS(&graph, "name", i), wt_names_at(&network->labels, link->name));
        CHECK_NEAR(EAN(&graph, "free_flow_time", i), link->latency.free_flow_time, 0);
        CHECK_NEAR(EAN(&graph, "capacity", i), link->latency.capacity, 0);
    }
    igraph_destroy(&graph);
    igraph_set_attribute_table(table);
    fclose(file);
    network_unload(&loaded);
}

TEST(we_read_what_igraph_writes) {
    igraph_attribute_table_t *table = igraph_set_attribute_table(&igraph_cattribute_table);
    igraph_t graph;
    igraph_small(&graph, 3, IGRAPH_DIRECTED, 0, 1, 2, 1, -1);
    SETGAS(&graph, "time_unit", "h");
    for (int i = 0; i < 3; i++) {
        SETVAB(&graph, "through", i, i != 2);
    }
    SETEAN(&graph, "free_flow_time", 0, 0.25);
    SETEAN(&graph, "free_flow_time", 1, 1.5);
    SETEAN(&graph, "capacity", 1, 900); /* the other edge's is NaN */
    SETEAS(&graph, "name", 1, "R&D <road>");
    FILE *file = fopen("theirs.graphml", "w");
    REQUIRE(file && igraph_write_graph_graphml(&graph, file, true) == IGRAPH_SUCCESS);
    fclose(file);
    igraph_destroy(&graph);
    igraph_set_attribute_table(table);

    loaded_network loaded = network_load("theirs.graphml", NULL);
    REQUIRE(loaded.ok && loaded.network->link_count == 2);
    const wt_link *first = link_called(loaded.network, "1"),
                  *second = link_called(loaded.network, "2");
    CHECK_TEXT(link_ends(loaded.network, "2"), "n2>n1");
    CHECK(loaded.network->unit_hours == 1 && !node_called(loaded.network, "n2")->through);
    CHECK(first->latency.kind == WT_AFFINE && first->latency.free_flow_time == 0.25);
    CHECK(second->latency.kind == WT_BPR && second->latency.capacity == 900);
    CHECK_TEXT(wt_names_at(&loaded.network->labels, second->name), "R&D <road>");
    network_unload(&loaded);
}
