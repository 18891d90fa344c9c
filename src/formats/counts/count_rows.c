#include "formats/counts/count_rows.h"

#include "base/memory.h"

#include <math.h>

const char wt_link_headings[] = "link|link_id|edge|detector";

static const double largest_flow = 1e9;
static const double day_s = 86400;

bool wt_count_rows_init(wt_count_rows *rows, wt_notes *notes, const wt_counts_client *client,
                        wt_error *error) {
    *rows = (wt_count_rows){.client = client,
                            .notes = notes,
                            .times.local_zone = client->local_zone,
                            .step_seconds = -INFINITY};
    return wt_parse_date_order(client->date_order, &rows->times.order, error) &&
           WT_NEW(rows->counts, client->network->link_count, error) &&
           WT_NEW(rows->slot_of_link, client->network->link_count, error);
}

void wt_count_rows_clear(wt_count_rows *rows) {
    wt_table_free(rows->table);
    wt_reading_clear(&rows->table_reading);
    free(rows->counts);
    free(rows->slot_of_link);
}

bool wt_count_rows_start(wt_count_rows *rows, wt_error *error) {
    if (!wt_time_column_find(&rows->times, rows->table)) {
        return wt_table_require(rows->table, "time", error) >= 0;
    }
    rows->link_column = wt_table_require(rows->table, wt_link_headings, error);
    if (rows->link_column < 0) {
        return false;
    }
    rows->count_column = wt_table_require(rows->table, "count|counts|volume|flow|vehicles", error);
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

/* The time comes last, since the first one that is read sets what the others must be like. */
static bool read_row(wt_count_rows *rows, wt_count_row *row, wt_error *error) {
    wt_place place = wt_table_place(rows->table);
    const wt_names *links = &rows->client->network->link_ids;
    const char *id = wt_table_text(rows->table, rows->link_column);
    int link = wt_names_find(links, id);
    if (link < 0 &&
        (link = wt_names_find(links, wt_table_id(rows->table, rows->link_column))) < 0) {
        return wt_refuse(error, "%s:%ld: the network has no link \"%.60s\"", place.file, place.line,
                         id);
    }
    double vehicles;
    if (!wt_table_number(rows->table, rows->count_column, &vehicles, error)) {
        return false;
    }
    row->count = (wt_count){link, vehicles / rows->client->interval_h, place};
    if (!(row->count.flow >= 0 && row->count.flow <= largest_flow)) {
        return wt_refuse(error, "%s:%ld: %g cannot be a count", place.file, place.line, vehicles);
    }
    return wt_time_column_read(&rows->times, rows->table, rows->notes, &row->seconds, error);
}

bool wt_count_rows_next(wt_count_rows *rows, wt_count_row *row, bool *usable) {
    bool more = wt_table_next(rows->table);
    wt_error problem;
    *usable = more && read_row(rows, row, &problem);
    pass_on_notes(rows);
    if (*usable) {
        rows->tally.rows_used++;
    } else if (more) {
        wt_note(rows->notes, WT_NOTE_WARNING, "rows of counts left out", (wt_place){0},
                "%s; the row is left out", problem.message);
        rows->first_problem = rows->first_problem.status == WT_OK ? problem : rows->first_problem;
        rows->tally.rows_left_out++;
    }
    return more;
}

bool wt_count_rows_finish(const wt_count_rows *rows, const char *file, wt_error *error) {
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
