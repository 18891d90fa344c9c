/* Reads a table of counts that need no time, for validation and calibration. */
#ifndef WT_FORMATS_SURVEY_FILE_H
#define WT_FORMATS_SURVEY_FILE_H

#include "formats/reading.h"
#include "study/calibration/survey.h"
#include "study/road_system.h"

/* Fills the empty `survey`, with its stations found. The counts are vehicles in `interval_h`. Every
 * row that fits no link, is negative or repeats another is noted as an error, and the file is then
 * refused. Where the rows have times, each site gets its mean. Clear `survey` in any case. */
bool wt_read_survey(wt_reading *reading, const char *path, const wt_road_system *system,
                    double interval_h, wt_survey *survey, wt_error *error);

#endif
