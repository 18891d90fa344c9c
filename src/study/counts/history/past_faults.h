/* Finds the faults of detectors in a history. */
#ifndef WT_STUDY_PAST_FAULTS_H
#define WT_STUDY_PAST_FAULTS_H

#include "network/network.h"
#include "study/counts/history/past_counts.h"

/* Leaves out, with a warning for each link, the counts that are several times the `expected` ones
 * (by count), and runs of one value that traffic would not give. */
bool wt_drop_past_faults(wt_past_counts *past, const float *expected, const wt_network *network,
                         wt_notes *notes, wt_error *error);

#endif
