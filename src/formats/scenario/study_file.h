/* Puts a study together from a network file, a scenario file and the files that they name. */
#ifndef WT_FORMATS_STUDY_FILE_H
#define WT_FORMATS_STUDY_FILE_H

#include "formats/reading.h"
#include "study/study.h"

typedef struct wt_study_request {
    const char *network;
    const char *scenario;     /* or NULL */
    const wt_keys *overrides; /* outrank the scenario, which outranks the network file; or NULL */
    wt_purpose purpose;
} wt_study_request;

/* Notes every problem that it can find in `reading->notes`, and refuses with the first. */
wt_study *wt_load_study(wt_reading *reading, const wt_study_request *request, wt_error *error);

#endif
