/* Streaming XML through libxml2, for files that we cannot trust, and escaping for writers. */
#ifndef WT_FORMATS_XML_H
#define WT_FORMATS_XML_H

#include "formats/text/source.h"

#include <stdio.h>

typedef struct wt_xml_element wt_xml_element;

/* A handler that returns false has set the error and ends the parse. Names have no prefix. */
typedef struct wt_xml_handlers {
    bool (*start)(void *context, const char *name, const wt_xml_element *element, long line);
    /* `text` is what stands, trimmed, between the last tag and this one. */
    bool (*end)(void *context, const char *text);
    void *context;
} wt_xml_handlers;

/* Refuses text that is not well formed, and any DOCTYPE. Opens nothing and prints nothing. */
bool wt_xml_parse(const wt_source *source, const wt_xml_handlers *handlers, wt_error *error);

/* Likewise for a file, plain or gzipped, that may be too large to hold. libxml2 decodes it. */
bool wt_xml_parse_file(const char *path, const wt_xml_handlers *handlers, wt_error *error);

/* The trimmed value of an attribute, or empty text. Valid until the handler returns. */
const char *wt_xml_attribute(const wt_xml_element *element, const char *name);

/* Writes `text` for use in an element or between double quotes. Characters that XML cannot hold
 * become spaces; returns false if there were any. */
bool wt_xml_put(FILE *file, const char *text);

#endif
