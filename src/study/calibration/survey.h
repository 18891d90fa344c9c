/* Traffic counts without times, matched to a network. */
#ifndef WT_STUDY_SURVEY_H
#define WT_STUDY_SURVEY_H

#include "network/network.h"

/* The vehicles on `link` or, unless `next` is -1, those that turn from it onto `next`. */
typedef struct wt_movement {
    int link, next;
} wt_movement;

/* A count is of the sum of its movements: of two, say, for both directions of a road. */
typedef struct wt_tally {
    double flow;     /* veh/h */
    int first, size; /* its movements in the survey's; at least one */
    int class_index; /* or -1 for all vehicles */
    int station;     /* counts of one station are held out together; numbered from 0 */
    int screenline;  /* in the survey's, or -1 */
    int label;       /* in the survey's: what the file calls its station, or -1 */
    long line;       /* in the file, or 0 */
} wt_tally;

/* A zeroed struct is empty. */
typedef struct wt_survey {
    wt_tally *tallies;
    wt_movement *movements;
    int count, movement_count, station_count;
    wt_names screenlines, labels;
    size_t tally_capacity, movement_capacity;
} wt_survey;

/* Appends a count of `size` movements. Sets its `first` and `size`. */
bool wt_survey_add(wt_survey *survey, wt_tally tally, const wt_movement *movements, int size,
                   wt_error *error);

/* After the last count: numbers the stations. Counts share one if they have the same label, are on
 * the same road in either direction, or are turns at the same node. Without a label they also do if
 * they are on the two sides of a divided road, or are one number on links that meet. */
bool wt_survey_find_stations(wt_survey *survey, const wt_network *network, wt_error *error);

/* The first movement of a count, which stands for it in lists and on maps. */
static inline wt_movement wt_survey_site(const wt_survey *survey, int count) {
    return survey->movements[survey->tallies[count].first];
}

bool wt_survey_has_turns(const wt_survey *survey);

/* Frees the contents and leaves an empty survey. */
void wt_survey_clear(wt_survey *survey);

#endif
