/* What a study is called in titles, tables and the default folder for results. */
#ifndef WT_STUDY_NAME_H
#define WT_STUDY_NAME_H

#include "base/error.h"

/* A new string: the name of the file or folder at `path`, without extension or "_net". */
char *wt_study_name(const char *path, wt_error *error);

#endif
