#include "formats/counts/survey_file.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/counts/count_sites.h"

#include <math.h>
#include <string.h>

static const char count_headings[] = "count|counts|observed|volume|flow|vehicles|aadt|aawdt|adt";
static const char bad_counts[] = "counts that cannot be used";
static const double largest_flow = 1e9;

typedef struct reader {
    wt_table *table;
    wt_notes *notes;
    const wt_road_system *system;
    wt_site_reader *sites;
    wt_survey *survey;
    double interval_h;
    int count_column, class_column, station_column, screenline_column, time_column, date_column;
    wt_names site_keys; /* numbered like the counts */
    wt_names row_keys;  /* a count's number and a time */
    long *line_of_row;
    int *rows_of_count;
    size_t line_capacity, rows_capacity;
} reader;

static bool find_columns(reader *r, wt_error *error) {
    r->count_column = wt_table_require(r->table, count_headings, error);
    r->class_column = wt_table_column(r->table, "class|vehicle_class");
    r->station_column = wt_table_column(r->table, "station|station_id|site|site_id");
    r->screenline_column = wt_table_column(r->table, "screenline|screenline_id|cordon");
    r->time_column = wt_table_column(r->table, "time|time_h|timestamp|date_time|hour");
    r->date_column = wt_table_column(r->table, "date|day");
    if (r->count_column >= 0) {
        wt_table_holds_counts(r->table, r->count_column);
    }
    return r->count_column >= 0;
}

static bool read_flow(reader *r, double *flow) {
    wt_place place = wt_table_place(r->table);
    if (wt_table_blank(r->table, r->count_column)) {
        wt_note(r->notes, WT_NOTE_WARNING, "rows without a count", place,
                "this row has no count, and is left out");
        return false;
    }
    double vehicles = wt_table_number_or(r->table, r->count_column, NAN);
    *flow = vehicles / r->interval_h;
    if (*flow < 0 || *flow > largest_flow) {
        wt_note(r->notes, WT_NOTE_ERROR, bad_counts, place,
                "the count %g is %s; correct it, or leave the cell blank if it is missing",
                vehicles, *flow < 0 ? "negative" : "too large");
    }
    return *flow >= 0 && *flow <= largest_flow;
}

static bool read_class(reader *r, int *class_index) {
    const char *name = wt_table_text(r->table, r->class_column);
    wt_name_list known = {0};
    for (*class_index = 0; *class_index < r->system->class_count; ++*class_index) {
        if (wt_text_equal(name, wt_names_at(&r->system->class_names, *class_index))) {
            return true;
        }
        wt_name_list_add(&known, wt_names_at(&r->system->class_names, *class_index));
    }
    *class_index = -1;
    if (*name && wt_heading_rank(name, "all|total") < 0) {
        wt_note(r->notes, WT_NOTE_ERROR, bad_counts, wt_table_place(r->table),
                "the scenario has no class \"%.60s\"; write %s, or \"all\"", name, known.text);
        return false;
    }
    return true;
}

/* `number` becomes -1 for a blank cell and, with `zero_is_none`, for a 0. */
static bool read_name(reader *r, int column, bool zero_is_none, wt_names *names, int *number,
                      wt_error *error) {
    const char *name = wt_table_id(r->table, column);
    bool none = wt_table_blank(r->table, column) || (zero_is_none && strcmp(name, "0") == 0);
    *number = none ? -1 : wt_names_add(names, name, error);
    return none || *number >= 0;
}

static int compare_movements(const void *a, const void *b) {
    const wt_movement *left = a, *right = b;
    return left->link != right->link ? left->link - right->link : left->next - right->next;
}

/* Two points on one link are two counts, not a repeated one. */
static int number_site(reader *r, wt_count_site site, int class_index, wt_error *error) {
    char key[24 * WT_MAX_SITE_MOVEMENTS + 80];
    qsort(site.movements, (size_t)site.size, sizeof *site.movements, compare_movements);
    int length = snprintf(key, sizeof key, "%d %a %a", class_index, site.at.x, site.at.y);
    for (int i = 0; i < site.size; i++) {
        length += snprintf(key + length, sizeof key - (size_t)length, " %d>%d",
                           site.movements[i].link, site.movements[i].next);
    }
    return wt_names_add(&r->site_keys, key, error);
}

static bool check_repeat(reader *r, int count, wt_error *error) {
    wt_place place = wt_table_place(r->table);
    char *key = wt_text_format(error, "%d\n%s\n%s", count, wt_table_text(r->table, r->date_column),
                               wt_table_text(r->table, r->time_column));
    int known = r->row_keys.count, row = key ? wt_names_add(&r->row_keys, key, error) : -1;
    free(key);
    if (row < 0 || !WT_RESERVE(r->line_of_row, r->line_capacity, row + 1, error)) {
        return false;
    }
    if (row == known) {
        r->line_of_row[row] = place.line;
        return true;
    }
    int link = wt_survey_site(r->survey, count).link;
    wt_note(r->notes, WT_NOTE_ERROR, "repeated counts", place,
            "this repeats the count of line %ld, on link \"%.60s\"; keep one, or give their mean",
            r->line_of_row[row], wt_names_at(&r->system->network->link_ids, link));
    return true;
}

static bool read_row(reader *r, wt_error *error) {
    wt_survey *survey = r->survey;
    wt_tally tally = {.line = wt_table_place(r->table).line};
    wt_count_site site;
    double flow;
    if (!read_flow(r, &flow) || !wt_read_site(r->sites, &site) ||
        !read_class(r, &tally.class_index)) {
        return true;
    }
    int count = number_site(r, site, tally.class_index, error);
    if (count < 0 || !WT_RESERVE(r->rows_of_count, r->rows_capacity, count + 1, error)) {
        return false;
    }
    if (count == survey->count) {
        r->rows_of_count[count] = 0;
        if (!read_name(r, r->station_column, false, &survey->labels, &tally.label, error) ||
            !read_name(r, r->screenline_column, true, &survey->screenlines, &tally.screenline,
                       error) ||
            !wt_survey_add(survey, tally, site.movements, site.size, error)) {
            return false;
        }
    }
    double *mean = &survey->tallies[count].flow;
    *mean += (flow - *mean) / ++r->rows_of_count[count];
    return check_repeat(r, count, error);
}

static void note_survey(const reader *r, wt_place file) {
    const wt_survey *survey = r->survey;
    wt_note(r->notes, WT_NOTE_READ, "counts", file, "%d counts at %d stations, from column \"%s\"",
            survey->count, survey->station_count, wt_table_heading(r->table, r->count_column));
    if (r->row_keys.count > survey->count) {
        wt_note(r->notes, WT_NOTE_WARNING, "counts at several times", file,
                "the %d rows are for several times, so each site gets its mean; for one period, "
                "give only its rows",
                r->row_keys.count);
    }
    int far_over = 0;
    for (int c = 0; c < survey->count; c++) {
        const wt_link *link = &r->system->network->links[wt_survey_site(survey, c).link];
        far_over += wt_link_has_capacity(link) &&
                    survey->tallies[c].flow > 2 * survey->tallies[c].size * link->latency.capacity;
    }
    if (2 * far_over > survey->count) {
        wt_note(r->notes, WT_NOTE_WARNING, "counts far above capacity", file,
                "%d of %d counts are over twice their road's hourly capacity; if they are for a "
                "day, give --count-interval 10h",
                far_over, survey->count);
    }
}

bool wt_read_survey(wt_reading *reading, const char *path, const wt_road_system *system,
                    double interval_h, wt_survey *survey, wt_error *error) {
    reader r = {
        .notes = &reading->notes, .system = system, .survey = survey, .interval_h = interval_h};
    r.table = wt_table_open(reading, path, count_headings, error);
    bool ok = r.table && find_columns(&r, error) &&
              (r.sites = wt_site_reader_create(r.table, system->network, r.notes, error));
    while (ok && wt_table_next(r.table)) {
        ok = read_row(&r, error);
    }
    ok =
        ok && wt_table_finish(r.table, error) && wt_notes_pass(r.notes, error) &&
        (survey->count > 0 || wt_refuse(error, "%s: there are no counts below the header", path)) &&
        wt_survey_find_stations(survey, system->network, error);
    if (ok) {
        note_survey(&r, (wt_place){path, 0});
    }
    wt_site_reader_free(r.sites);
    wt_table_free(r.table);
    wt_names_clear(&r.site_keys);
    wt_names_clear(&r.row_keys);
    free(r.line_of_row);
    free(r.rows_of_count);
    return ok;
}
