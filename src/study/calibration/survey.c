#include "study/calibration/survey.h"

#include "base/memory.h"
#include "network/locate.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

bool wt_survey_add(wt_survey *survey, wt_tally tally, const wt_movement *movements, int size,
                   wt_error *error) {
    if (!WT_RESERVE(survey->tallies, survey->tally_capacity, survey->count + 1, error) ||
        !WT_RESERVE(survey->movements, survey->movement_capacity, survey->movement_count + size,
                    error)) {
        return false;
    }
    tally.first = survey->movement_count;
    tally.size = size;
    memcpy(survey->movements + tally.first, movements, (size_t)size * sizeof *movements);
    survey->movement_count += size;
    survey->tallies[survey->count++] = tally;
    return true;
}

/* Counts are joined into trees, whose root is the earliest count. */
typedef struct joiner {
    int *parent;
    wt_names places;
    int *count_at_place;
} joiner;

static int root_of(joiner *j, int count) {
    while (j->parent[count] != count) {
        count = j->parent[count] = j->parent[j->parent[count]];
    }
    return count;
}

static bool join_at(joiner *j, int count, int a, int b, double flow, wt_error *error) {
    char key[64];
    snprintf(key, sizeof key, "%d %d %a", a < b ? a : b, a < b ? b : a, flow);
    int known = j->places.count, place = wt_names_add(&j->places, key, error);
    if (place == known) {
        j->count_at_place[place] = count;
    } else if (place >= 0) {
        int mine = root_of(j, count), other = root_of(j, j->count_at_place[place]);
        j->parent[mine > other ? mine : other] = mine > other ? other : mine;
    }
    return place >= 0;
}

enum {
    AT_LABEL = -1,
    AT_NODE = -2,
    MOST_SIDES_SOUGHT = 10000 /* counts, since each search is a pass over the links */
};

static bool join_unlabelled(joiner *j, const wt_survey *survey, const wt_network *network,
                            int count, wt_error *error) {
    int number = wt_survey_site(survey, count).link;
    const wt_link *link = &network->links[number];
    double flow = survey->tallies[count].flow;
    int other = survey->count <= MOST_SIDES_SOUGHT
                    ? wt_opposite_link(network, number, (wt_point){NAN, NAN})
                    : -1;
    return (other < 0 ||
            join_at(j, count, network->links[other].from, network->links[other].to, 0, error)) &&
           (flow == 0 || (join_at(j, count, link->from, AT_NODE, flow, error) &&
                          join_at(j, count, link->to, AT_NODE, flow, error)));
}

bool wt_survey_find_stations(wt_survey *survey, const wt_network *network, wt_error *error) {
    joiner j = {0};
    bool ok = WT_NEW(j.parent, survey->count, error) &&
              WT_NEW(j.count_at_place, 3 * survey->count + survey->movement_count, error);
    for (int c = 0; ok && c < survey->count; c++) {
        const wt_tally *tally = &survey->tallies[c];
        j.parent[c] = c;
        ok = tally->label >= 0 ? join_at(&j, c, tally->label, AT_LABEL, 0, error)
                               : wt_survey_site(survey, c).next >= 0 ||
                                     join_unlabelled(&j, survey, network, c, error);
        for (int m = tally->first; ok && m < tally->first + tally->size; m++) {
            const wt_link *link = &network->links[survey->movements[m].link];
            ok = join_at(&j, c, link->to, survey->movements[m].next < 0 ? link->from : AT_NODE, 0,
                         error);
        }
    }
    survey->station_count = 0;
    for (int c = 0; ok && c < survey->count; c++) {
        int root = root_of(&j, c);
        survey->tallies[c].station =
            root == c ? survey->station_count++ : survey->tallies[root].station;
    }
    free(j.parent);
    free(j.count_at_place);
    wt_names_clear(&j.places);
    return ok;
}

bool wt_survey_has_turns(const wt_survey *survey) {
    for (int m = 0; m < survey->movement_count; m++) {
        if (survey->movements[m].next >= 0) {
            return true;
        }
    }
    return false;
}

void wt_survey_clear(wt_survey *survey) {
    free(survey->tallies);
    free(survey->movements);
    wt_names_clear(&survey->screenlines);
    wt_names_clear(&survey->labels);
    *survey = (wt_survey){0};
}
