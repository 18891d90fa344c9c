/* Puts a study together from a network file, a scenario file and the files that they name. */
#ifndef WT_FORMATS_STUDY_FILE_H
#define WT_FORMATS_STUDY_FILE_H

#include "formats/reading.h"
#include "study/study.h"

/* A new string: the name of the file or folder at `path`, without extension or "_net". */
char *wt_study_name(const char *path, wt_error *error);

#endif
