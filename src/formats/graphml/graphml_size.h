/* Holds a GraphML file to the limits on nodes and links, before memory is spent on them. */
#ifndef WT_FORMATS_GRAPHML_SIZE_H
#define WT_FORMATS_GRAPHML_SIZE_H

#include "formats/text/source.h"

/* An undirected edge counts as two links. */
bool wt_graphml_check_size(const wt_source *source, wt_error *error);

#endif
