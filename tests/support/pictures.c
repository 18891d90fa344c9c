#include "support/pictures.h"

#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <string.h>

const char *const hostile_names[] = {
    "`touch marker`", "'@name \"@name", "a_b^c{/Bold d}", "back\\n\\101\\", "100%s %d",
    "<b>&amp;</b>",   "</script><!--",  "=1+1; }# '",     "Liège → 東京",   NULL};

sketchbook sketchbook_open(void) {
    sketchbook book = {0};
    book.output = wt_output_create("out", &book.error);
    REQUIRE(book.output);
    book.figures = wt_figures_create(book.output, &book.error);
    REQUIRE(book.figures);
    return book;
}

void sketchbook_close(sketchbook *book) {
    CHECK(wt_output_commit(book->output, &book->error));
    wt_figures_free(book->figures);
    wt_output_free(book->output);
}

void sketchbook_draw(sketchbook *book) {
    const char *trouble = wt_figures_draw(book->figures);
    trouble = test_format("%s", trouble ? trouble : "");
    sketchbook_close(book);
    if (strstr(trouble, "install gnuplot")) {
        test_skip("there is no gnuplot on PATH");
    }
    CHECK_TEXT(trouble, "");
}

const char *svg_text(const char *path) {
    xmlDoc *document = xmlReadFile(path, NULL, XML_PARSE_NONET);
    REQUIRE(document);
    xmlXPathContext *context = xmlXPathNewContext(document);
    xmlXPathObject *found = xmlXPathEvalExpression(BAD_CAST "//*[local-name()='text']", context);
    const char *text = "\n";
    for (int i = 0; i < xmlXPathNodeSetGetLength(found->nodesetval); i++) {
        xmlChar *piece = xmlNodeGetContent(found->nodesetval->nodeTab[i]);
        text = test_format("%s%s\n", text, (const char *)piece);
        xmlFree(piece);
    }
    xmlXPathFreeObject(found);
    xmlXPathFreeContext(context);
    xmlFreeDoc(document);
    return text;
}

void add_road(wt_network *network, const char *id, int from, int to) {
    wt_link link = {.from = from, .to = to, .latency = wt_latency_default(WT_BPR)};
    link.latency.capacity = 1000;
    REQUIRE(wt_network_add_link(network, id, &link, NULL) >= 0);
}

static void join_both_ways(wt_network *network, int a, int b) {
    for (int back = 0; back < 2; back++) {
        char id[16];
        snprintf(id, sizeof id, "%d", network->link_count + 1);
        add_road(network, id, back ? b : a, back ? a : b);
    }
}

wt_network *grid_network(int columns, int rows) {
    wt_network *network = wt_network_create(NULL);
    REQUIRE(network);
    for (int node = 0; node < columns * rows; node++) {
        char id[16];
        int column = node % columns, row = node / columns;
        snprintf(id, sizeof id, "%d", node + 1);
        REQUIRE(wt_network_add_node(network, id, NULL) == node);
        network->nodes[node].at = (wt_point){column, row};
        if (column > 0) {
            join_both_ways(network, node - 1, node);
        }
        if (row > 0) {
            join_both_ways(network, node - columns, node);
        }
    }
    return network;
}
