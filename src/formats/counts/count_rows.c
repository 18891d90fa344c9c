#include "formats/counts/count_rows.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/bearing.h"

#include <math.h>
#include <string.h>

const char wt_link_headings[] = "link|link_id|edge|detector";

static const double largest_flow = 1e9;
static const double day_s = 86400;

bool wt_count_rows_init(wt_count_rows *rows, wt_reading *reading, const wt_counts_client *client,
                        wt_error *error) {
    *rows = (wt_count_rows){.client = client,
                            .reading = reading,
                            .notes = &reading->notes,
                            .times.local_zone = client->local_zone,
                            .step_seconds = -INFINITY};
    memcpy(rows->table_reading.encoding, reading->encoding, sizeof reading->encoding);
    return wt_parse_date_order(client->date_order, &rows->times.order, error) &&
           WT_NEW(rows->counts, client->network->link_count, error) &&
           WT_NEW(rows->slot_of_link, client->network->link_count, error);
}

void wt_count_rows_clear(wt_count_rows *rows) {
    wt_table_free(rows->table);
    wt_reading_clear(&rows->table_reading);
    free(rows->link_of_column);
    free(rows->counts);
    free(rows->slot_of_link);
}

/* The link that heads a column of a wide table: "13", or "link 13". Or -1. */
static int link_above(const wt_count_rows *rows, int column) {
    const wt_names *links = &rows->client->network->link_ids;
    const char *heading = wt_table_heading(rows->table, column);
    int link = wt_names_find(links, heading);
    link = link >= 0 ? link : wt_names_find(links, wt_table_heading_id(rows->table, column));
    if (link < 0 && wt_text_starts_with(heading, "link")) {
        heading += strlen("link");
        link = wt_names_find(links, heading + strspn(heading, " _-"));
    }
    return link;
}

static bool is_time_column(const wt_count_rows *rows, int column) {
    return column == rows->times.column || column == rows->times.second_column;
}

/* Where links have numbers, a heading such as "weather" is meant for none, and is merely unread. */
static bool check_other_columns(wt_count_rows *rows, wt_error *error) {
    wt_place place = wt_table_place(rows->table);
    bool numbered = wt_ids_are_numbers(&rows->client->network->link_ids);
    int unknown = 0;
    for (int column = 0; column < wt_table_width(rows->table); column++) {
        const char *heading = wt_table_heading(rows->table, column);
        bool has_digit = strpbrk(heading, "0123456789") != NULL;
        if (rows->link_of_column[column] < 0 && !is_time_column(rows, column) &&
            (has_digit || (*heading && !numbered))) {
            unknown += has_digit;
            wt_note(rows->notes, WT_NOTE_WARNING, "columns of counts left out", place,
                    "the network has no link \"%.60s\"; the column is left out", heading);
        }
    }
    return unknown <= rows->wide_count ||
           wt_refuse(error, "%s:%ld: most columns are headed by no link of the network: %s",
                     place.file, place.line, wt_table_headings(rows->table).text);
}

static bool start_wide(wt_count_rows *rows, wt_error *error) {
    int width = wt_table_width(rows->table);
    if (!WT_NEW(rows->link_of_column, width, error)) {
        return false;
    }
    for (int column = 0; column < width; column++) {
        rows->link_of_column[column] = is_time_column(rows, column) ? -1 : link_above(rows, column);
        if (rows->link_of_column[column] >= 0) {
            wt_table_holds_counts(rows->table, column);
            rows->wide_count++;
        }
    }
    rows->count_column = width;
    wt_place place = wt_table_place(rows->table);
    if (rows->wide_count == 0) {
        return wt_refuse(error,
                         "%s:%ld: there is no column \"link\", and none is headed by the id of a "
                         "link; the header has %s",
                         place.file, place.line, wt_table_headings(rows->table).text);
    }
    return check_other_columns(rows, error);
}

/* Detectors also report speeds and the like, which have no bearing on their counts. */
static void pass_over_measures(wt_table *table) {
    for (int column = 0; column < wt_table_width(table); column++) {
        const char *heading = wt_table_heading(table, column);
        if (!wt_name_has_words(heading,
                               "interval|duration|minutes|period|unit*|direction|lane|class")) {
            wt_table_pass_over_column(table, column);
        }
    }
}

/* In front of the links of a wide table, the times may go by any name but a number. */
static bool take_first_for_time(wt_count_rows *rows) {
    bool likely = rows->link_column < 0 && link_above(rows, 0) < 0 && link_above(rows, 1) >= 0 &&
                  !strpbrk(wt_table_heading(rows->table, 0), "0123456789");
    if (likely) {
        rows->times.column = 0;
        wt_note(rows->notes, WT_NOTE_ASSUMED, "guessed columns", wt_table_place(rows->table),
                "times are taken from the first column");
    }
    return likely;
}

bool wt_count_rows_start(wt_count_rows *rows, wt_error *error) {
    rows->link_column = wt_table_column(rows->table, wt_link_headings);
    if (!wt_time_column_find(&rows->times, rows->table) && !take_first_for_time(rows)) {
        return wt_table_require(rows->table, "time", error) >= 0;
    }
    pass_over_measures(rows->table);
    if (rows->link_column < 0) {
        return start_wide(rows, error);
    }
    rows->count_column = wt_table_require(rows->table, "count|counts|volume|flow|vehicles", error);
    if (rows->count_column >= 0) {
        wt_table_holds_counts(rows->table, rows->count_column);
    }
    return rows->count_column >= 0;
}

static void pass_on_notes(wt_count_rows *rows) {
    wt_notes *notes = &rows->table_reading.notes;
    for (size_t g = 0; g < notes->group_count; g++) {
        const wt_note_group *group = &notes->groups[g];
        for (size_t i = 0; i < group->count && group->example_count > 0; i++) {
            wt_note(rows->notes, group->level == WT_NOTE_ERROR ? WT_NOTE_WARNING : group->level,
                    group->topic, (wt_place){0}, "%s",
                    group->examples[i % (size_t)group->example_count]);
        }
    }
    if (rows->first_problem.status == WT_OK) {
        wt_notes_pass(notes, &rows->first_problem);
    }
    rows->tally.rows_left_out += notes->error_count;
    wt_notes_clear(notes);
}

static int link_of_row(wt_count_rows *rows, wt_error *error) {
    if (rows->link_of_column) {
        return rows->link_of_column[rows->count_column];
    }
    const wt_names *links = &rows->client->network->link_ids;
    const char *id = wt_table_text(rows->table, rows->link_column);
    int link = wt_names_find(links, id);
    link = link >= 0 ? link : wt_names_find(links, wt_table_id(rows->table, rows->link_column));
    if (link < 0) {
        wt_place place = wt_table_place(rows->table);
        wt_error_set(error, WT_BAD_INPUT, "%s:%ld: the network has no link \"%.60s\"", place.file,
                     place.line, id);
    }
    return link;
}

/* The time comes last, since the first one that is read sets what the others must be like. */
static bool read_row(wt_count_rows *rows, wt_count_row *row, wt_error *error) {
    wt_place place = wt_table_place(rows->table);
    int link = link_of_row(rows, error);
    if (link < 0) {
        return false;
    }
    double vehicles;
    if (!wt_table_number(rows->table, rows->count_column, &vehicles, error)) {
        if (wt_table_count_is_obscure(rows->table, rows->count_column)) {
            rows->refusal = *error;
        }
        return false;
    }
    row->count = (wt_count){link, vehicles / rows->client->interval_h, place};
    if (!(row->count.flow >= 0 && row->count.flow <= largest_flow)) {
        return wt_refuse(error, "%s:%ld: %g cannot be a count", place.file, place.line, vehicles);
    }
    bool timed =
        !isnan(rows->row_seconds) ||
        wt_time_column_read(&rows->times, rows->table, rows->notes, &rows->row_seconds, error);
    row->seconds = rows->row_seconds;
    row->column = rows->count_column;
    return timed;
}

/* Moves to the next cell of a wide table's row that has a count, if there is one. */
static bool next_cell(wt_count_rows *rows) {
    int width = wt_table_width(rows->table);
    while (rows->count_column + 1 < width) {
        int column = ++rows->count_column;
        if (rows->link_of_column[column] < 0) {
            continue;
        }
        if (!wt_is_blank(wt_table_text(rows->table, column))) {
            return true;
        }
        wt_note(rows->notes, WT_NOTE_ASSUMED, "blank cells among the counts",
                wt_table_place(rows->table), "column \"%.60s\" is blank, which is a gap and not 0",
                wt_table_heading(rows->table, column));
    }
    return false;
}

static bool move_on(wt_count_rows *rows) {
    while (!rows->link_of_column || !next_cell(rows)) {
        rows->row_seconds = NAN;
        bool more = wt_table_next(rows->table);
        if (!more || !rows->link_of_column) {
            return more;
        }
        rows->count_column = -1;
    }
    return true;
}

bool wt_count_rows_next(wt_count_rows *rows, wt_count_row *row, bool *usable) {
    bool more = move_on(rows);
    wt_error problem;
    *usable = more && read_row(rows, row, &problem);
    more = more && rows->refusal.status == WT_OK;
    pass_on_notes(rows);
    if (*usable) {
        rows->tally.rows_used++;
    } else if (more) {
        wt_note(rows->notes, WT_NOTE_WARNING, "rows of counts left out", (wt_place){0},
                "%s; the %s is left out", problem.message, rows->link_of_column ? "count" : "row");
        rows->first_problem = rows->first_problem.status == WT_OK ? problem : rows->first_problem;
        rows->tally.rows_left_out++;
    }
    return more;
}

bool wt_count_rows_finish(const wt_count_rows *rows, const char *file, wt_error *error) {
    if (rows->refusal.status != WT_OK) {
        return wt_refuse(error, "%s", rows->refusal.message);
    }
    if (!wt_table_finish(rows->table, error)) {
        return false;
    }
    return rows->tally.rows_used > 0 ||
           wt_refuse(error, "%s: there are no usable counts%s%s", file,
                     rows->tally.rows_left_out > 0 ? "; the first problem is " : "",
                     rows->first_problem.message);
}

bool wt_count_rows_in_step(const wt_count_rows *rows, wt_count_row row) {
    return fabs(row.seconds - rows->step_seconds) < 1e-3;
}

bool wt_count_rows_gather(wt_count_rows *rows, wt_count_row row, wt_error *error) {
    if (!wt_count_rows_in_step(rows, row)) {
        if (!wt_count_rows_deliver(rows, error)) {
            return false;
        }
        rows->step_seconds = row.seconds;
    }
    int *slot = &rows->slot_of_link[row.count.link];
    if (*slot == 0) {
        rows->counts[rows->gathered] = row.count;
        *slot = ++rows->gathered;
        return true;
    }
    const wt_count *kept = &rows->counts[*slot - 1];
    wt_note(rows->notes, kept->flow == row.count.flow ? WT_NOTE_ASSUMED : WT_NOTE_WARNING,
            "repeated counts", row.count.place,
            "line %ld has a count for this link and time already, and that one is kept",
            kept->place.line);
    rows->tally.rows_used--;
    rows->tally.rows_left_out++;
    return true;
}

bool wt_count_rows_deliver(wt_count_rows *rows, wt_error *error) {
    wt_counts_tally *tally = &rows->tally;
    if (rows->gathered == 0) {
        return true;
    }
    if (rows->times.first.dated && (!tally->dated || rows->step_seconds < tally->origin)) {
        tally->dated = true;
        tally->origin = day_s * floor(rows->step_seconds / day_s);
    }
    if (tally->steps == 0) {
        wt_table_report_columns(rows->table);
        wt_unread_add_all(rows->reading, &rows->table_reading.unread);
    }
    wt_count_step step = {(rows->step_seconds - tally->origin) / 3600, rows->gathered, rows->counts,
                          rows->goes_back};
    rows->goes_back = false;
    bool ok = rows->client->take_step(rows->client->context, &step, tally, error);
    tally->steps++;
    wt_count_rows_forget_step(rows);
    return ok;
}

void wt_count_rows_forget_step(wt_count_rows *rows) {
    while (rows->gathered > 0) {
        rows->slot_of_link[rows->counts[--rows->gathered].link] = 0;
    }
}
