/* Holds a TNTP network to the limits on links and nodes before it is built, since links take many
 * times the room of their rows. */
#ifndef WT_FORMATS_TNTP_SIZE_H
#define WT_FORMATS_TNTP_SIZE_H

#include "formats/tntp/tntp_columns.h"

/* Looks at the rows that `source` has yet to hand out, and leaves them as they were. */
bool wt_tntp_check_size(const wt_source *source, const wt_tntp_columns *columns, wt_error *error);

#endif
