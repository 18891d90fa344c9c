#include "fuzz/targets.h"

#include "base/memory.h"
#include "formats/counts/counts_file.h"
#include "formats/counts/model_file.h"
#include "formats/counts/series_file.h"
#include "formats/counts/survey_file.h"
#include "formats/gis/polygons.h"
#include "formats/gmns/gmns_read.h"
#include "formats/load.h"
#include "formats/network/osm_tags.h"
#include "formats/scenario/study_file.h"
#include "formats/text/table.h"
#include "formats/text/timestamp.h"
#include "network/diagnose.h"
#include "network/reach.h"
#include "study/clock.h"
#include "study/counts/count_tracker.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SCRATCH "fuzz-scratch/"

enum {
    SMALL = 200, /* nodes, links or layers: few enough to solve */
    ITERATIONS = 4
};

/* Four zones on a bridge, for the targets that need a network. */
static const char bridge[] = "<NUMBER OF ZONES> 4\n"
                             "1 2 900 2 3 0.15 4 0 0 1;\n1 3 500 4 6 0.15 4 0 1 2;\n"
                             "2 3 700 1 1 0.15 4 0 0 1;\n2 4 500 4 6 0.15 4 0 0 2;\n"
                             "3 4 900 2 3 0.15 4 0 0 1;\n4 1 900 5 7 0.15 4 0 0 1;\n";

static fuzz_input text_input(const char *text) {
    return (fuzz_input){text, strlen(text)};
}

/* Takes what comes before the next form feed off `rest`. */
static fuzz_input take_part(fuzz_input *rest) {
    const char *feed = memchr(rest->bytes, '\f', rest->size);
    fuzz_input part = {rest->bytes, feed ? (size_t)(feed - rest->bytes) : rest->size};
    size_t taken = part.size + (feed != NULL);
    *rest = (fuzz_input){rest->bytes + taken, rest->size - taken};
    return part;
}

static const char *save(const char *path, fuzz_input input) {
    unlink(path);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(input.bytes, 1, input.size, file) != input.size || fclose(file) != 0) {
        perror(path);
        abort();
    }
    return path;
}

/* An empty part leaves no file. */
static void save_part(const char *path, fuzz_input *rest) {
    fuzz_input part = take_part(rest);
    if (part.size > 0) {
        save(path, part);
    } else {
        unlink(path);
    }
}

static bool expect(bool holds, const char *what, wt_error *error) {
    return holds || wt_fail(error, "accepted, but without %s", what);
}

static wt_solver_settings brief_settings(void) {
    return (wt_solver_settings){.gap = 1e-8, .max_iterations = ITERATIONS, .threads = 1};
}

static bool check_flows(const wt_network *network, const wt_solution *solution, wt_error *error) {
    bool sound = !isnan(solution->relative_gap);
    for (int link = 0; link < network->link_count; link++) {
        sound &= isfinite(solution->flow[link]) && solution->flow[link] >= 0;
    }
    return expect(sound, "finite flows and a gap", error);
}

static bool solve(const wt_network *network, wt_matrix *trips, wt_error *error) {
    wt_class cars = {1, network->toll_factor, network->distance_factor, NULL};
    wt_problem problem = {network, 1, 1, &cars, &(wt_layer){trips, 0}, false};
    wt_solver_settings settings = brief_settings();
    wt_matrix lost = {0};
    wt_solution solution;
    wt_solver *solver = wt_split_unreachable(network, NULL, trips, &lost, error)
                            ? wt_solver_create(&problem, &settings, error)
                            : NULL;
    bool ok = solver && wt_solver_solve(solver, &(double){1}, &solution, error) &&
              check_flows(network, &solution, error);
    wt_solver_free(solver);
    wt_matrix_clear(&lost);
    return ok;
}

static bool invent_trips(const wt_network *network, wt_matrix *trips, wt_error *error) {
    int count = network->node_count < 5 ? network->node_count : 5;
    bool ok = true;
    for (int i = 0; ok && i < count * count; i++) {
        ok = i / count == i % count ||
             wt_matrix_add(trips, (wt_trip){i / count, i % count, 400}, error);
    }
    return ok;
}

/* With `demand`, or else the network's own, or else a few invented trips. */
static bool load_and_solve(const char *path, const char *demand, wt_error *error) {
    wt_reading reading = {0};
    wt_network_file file;
    wt_matrix trips = {0};
    bool ok = wt_load_network(&reading, path, &file, error);
    const wt_network *network = file.network;
    demand = demand ? demand : file.demand_path;
    if (network) { /* a check goes on after errors in the data */
        ok &= wt_diagnose_network(network, path, &reading.notes, error) &&
              (demand ? wt_load_demand(&reading, demand, network, &trips, NULL, error)
                      : invent_trips(network, &trips, error));
        ok = ok && (network->node_count > SMALL || network->link_count > SMALL ||
                    solve(network, &trips, error));
    }
    wt_matrix_clear(&trips);
    wt_network_file_clear(&file);
    wt_reading_clear(&reading);
    return ok;
}

static const char *save_bridge(void) {
    save(SCRATCH "bridge_node.tntp", text_input("1 0 0\n2 1 1\n3 1 -1\n4 2 0\n"));
    save(SCRATCH "bridge_trips.tntp", text_input("Origin 1\n4 : 900; 3 : 50;\n"));
    return save(SCRATCH "bridge_net.tntp", text_input(bridge));
}

static bool read_cells(wt_table *table, wt_error *error) {
    bool finite = true;
    while (table && wt_table_next(table)) {
        for (int column = -1; column <= wt_table_width(table); column++) {
            finite &= isfinite(wt_table_number_or(table, column, 0));
            wt_table_id(table, column);
        }
    }
    bool ok = table && wt_table_finish(table, error) && expect(finite, "finite numbers", error);
    wt_table_free(table);
    return ok;
}

static bool read_table(fuzz_input input, wt_error *error) {
    const char *path = save(SCRATCH "table.csv", input);
    wt_reading reading = {0};
    FILE *file = fopen(path, "rb");
    bool ok = read_cells(wt_table_open(&reading, path, "id|volume", error), error);
    ok &= file && read_cells(wt_table_from_stream(&reading, file, "stream", "id", error), error);
    if (file) {
        fclose(file);
    }
    wt_reading_clear(&reading);
    return ok;
}

static bool read_tntp(fuzz_input input, wt_error *error) {
    save_part(SCRATCH "x_net.tntp", &input);
    save_part(SCRATCH "x_trips.tntp", &input);
    save_part(SCRATCH "x_node.tntp", &input);
    return load_and_solve(SCRATCH "x_net.tntp", NULL, error);
}

static bool read_demand(fuzz_input input, wt_error *error) {
    return load_and_solve(save_bridge(), save(SCRATCH "od.csv", input), error);
}

static bool read_graphml(fuzz_input input, wt_error *error) {
    return load_and_solve(save(SCRATCH "x.graphml", input), NULL, error);
}

/* The user's names for the columns, then a link layer as GDAL hands it over. */
static bool read_layer(fuzz_input input, wt_error *error) {
    fuzz_input names = take_part(&input);
    char *columns = strndup((const char *)names.bytes, names.size);
    save(SCRATCH "layer", input);
    wt_reading reading = {.options.columns = columns};
    wt_network_file file = {.network = wt_network_create(error)};
    wt_link_tables tables = {.source = WT_FROM_LAYER_ALONE};
    wt_table *table =
        file.network ? wt_table_open(&reading, SCRATCH "layer", wt_link_header_keys, error) : NULL;
    bool ok = table && wt_read_link_table(&reading, table, &tables, &file, error) &&
              wt_notes_pass(&reading.notes, error);
    wt_table_free(table);
    wt_gmns_nodes_clear(&tables.nodes);
    wt_network_file_clear(&file);
    wt_reading_clear(&reading);
    free(columns);
    return ok;
}

/* The reader knows XML and gzip by their content, whatever the name. */
static bool read_extract(fuzz_input input, wt_error *error) {
    return load_and_solve(save(SCRATCH "x.osm.pbf", input), NULL, error);
}

static bool read_polygons(fuzz_input input, wt_error *error) {
    wt_reading reading = {0};
    wt_area area = {0};
    bool ok =
        wt_load_area(&reading, save(SCRATCH "x.geojson", input), &(wt_network){0}, &area, error) &&
        expect(isfinite(area.size) && !wt_area_contains(&area, area.high), "a bounded area", error);
    wt_area_contains(&area, area.middle);
    wt_area_clear(&area);
    wt_reading_clear(&reading);
    return ok;
}

static bool read_gmns(fuzz_input input, wt_error *error) {
    static const char *const paths[] = {
        SCRATCH "node.csv",           SCRATCH "link.csv",      SCRATCH "config.csv",
        SCRATCH "demand.csv",         SCRATCH "geometry.csv",  SCRATCH "zone.csv",
        SCRATCH "use_definition.csv", SCRATCH "use_group.csv", SCRATCH "settings.csv"};
    for (size_t i = 0; i < WT_COUNT(paths); i++) {
        save_part(paths[i], &input);
    }
    return load_and_solve(SCRATCH, NULL, error);
}

/* The parts are the values of these tags, with the geometry among them. */
static bool read_osm(fuzz_input input, wt_error *error) {
    static const char *const keys[] = {"highway",  "maxspeed",     "speed_kph",     "lanes",
                                       "oneway",   "access",       "motor_vehicle", "name",
                                       "ref",      "geometry",     "lanes:forward", "lanes:psv",
                                       "motorcar", "maxspeed:type"};
    char *text[WT_COUNT(keys)];
    wt_tag items[WT_COUNT(keys)];
    for (size_t i = 0; i < WT_COUNT(text); i++) {
        fuzz_input part = take_part(&input);
        text[i] = strndup(part.bytes, part.size);
        items[i] = (wt_tag){keys[i], text[i]};
    }
    wt_tags tags = {items, WT_COUNT(items)};
    wt_link_record record = wt_link_record_blank((wt_place){"tags", 1});
    record.id = "1";
    record.to = 1;
    record.length = 250;
    record.geometry = wt_tag_value(tags, "geometry");
    record.both_ways = wt_osm_direction_of(tags) == WT_OSM_EITHER;
    wt_osm_labels labels;
    wt_reading reading = {0};
    wt_matrix trips = {0};
    wt_network *network = wt_network_create(error);
    bool ok = network && wt_network_add_node(network, "a", error) >= 0 &&
              wt_network_add_node(network, "b", error) >= 0 &&
              (!wt_osm_complete(&record, tags, WT_OSM_FORWARD, network, &labels, &reading) ||
               wt_link_record_add(&record, network, &reading.notes, error)) &&
              wt_notes_pass(&reading.notes, error) && invent_trips(network, &trips, error) &&
              solve(network, &trips, error);
    wt_matrix_clear(&trips);
    wt_network_free(network);
    wt_reading_clear(&reading);
    for (size_t i = 0; i < WT_COUNT(text); i++) {
        free(text[i]);
    }
    return ok;
}

static bool solve_study(const wt_study *study, wt_error *error) {
    double intensities[SMALL];
    wt_equilibrium_settings settings = {.solver = brief_settings()};
    wt_solution solution;
    wt_study_intensities(study, study->run.at_h, intensities);
    wt_equilibrium *equilibrium = wt_equilibrium_create(&study->system, &settings, error);
    bool ok = equilibrium &&
              wt_equilibrium_solve(equilibrium, study->run.at_h, intensities, &solution, error) &&
              check_flows(study->system.network, &solution, error);
    wt_equilibrium_free(equilibrium);
    return ok;
}

/* Slashes are taken out, so that a scenario can name no file but its own parts. */
static bool read_scenario(fuzz_input input, wt_error *error) {
    char *bytes = wt_clone(input.bytes, input.size, 1, error);
    if (!bytes) {
        return false;
    }
    for (size_t i = 0; i < input.size; i++) {
        bytes[i] = (char)(bytes[i] == '/' || bytes[i] == '\\' ? '_' : bytes[i]);
    }
    input.bytes = bytes;
    wt_study_request request = {save_bridge(), SCRATCH "s.ini", NULL,
                                (wt_purpose)(input.size % (WT_FOR_CHECK + 1))};
    save_part(request.scenario, &input);
    save_part(SCRATCH "base.ini", &input);
    save_part(SCRATCH "data.csv", &input);
    wt_reading reading = {0};
    wt_study *study = wt_load_study(&reading, &request, error);
    bool ok = study && (study->system.layer_count > SMALL || solve_study(study, error));
    wt_study_free(study);
    wt_reading_clear(&reading);
    free(bytes);
    return ok;
}

static bool read_turns(fuzz_input input, wt_error *error) {
    wt_study_request request = {save_bridge(), SCRATCH "s.ini", NULL, WT_FOR_SOLVE};
    save(request.scenario, text_input("[run]\nturns = turns.csv\ndrop_unreachable = yes\n"));
    save(SCRATCH "turns.csv", input);
    wt_reading reading = {0};
    wt_study *study = wt_load_study(&reading, &request, error);
    bool ok = study && solve_study(study, error);
    wt_study_free(study);
    wt_reading_clear(&reading);
    return ok;
}

/* A table of zones, then counts without times. */
static bool read_survey(fuzz_input input, wt_error *error) {
    wt_study_request request = {save_bridge(), SCRATCH "s.ini", NULL, WT_FOR_SOLVE};
    save(request.scenario, text_input("[demand]\nzones = zones.csv\n"));
    save(SCRATCH "zones.csv", take_part(&input));
    wt_reading reading = {0};
    wt_survey survey = {0};
    wt_study *study = wt_load_study(&reading, &request, error);
    for (int node = 0; study && node < study->system.network->node_count; node++) {
        study->system.network->nodes[node].at = (wt_point){node & 1, node >> 1};
    }
    bool ok = study && solve_study(study, error) &&
              wt_read_survey(&reading, save(SCRATCH "counts.csv", input), &study->system, 1,
                             &survey, error);
    for (int c = 0; ok && c < survey.count; c++) {
        ok = expect(survey.tallies[c].flow >= 0 && survey.tallies[c].size > 0,
                    "a count and its place", error);
    }
    wt_survey_clear(&survey);
    wt_study_free(study);
    wt_reading_clear(&reading);
    return ok;
}

static bool read_time(fuzz_input input, wt_error *error) {
    char *text = strndup(input.bytes, input.size);
    char clock[WT_CLOCK_SIZE], written[WT_TIMESTAMP_SIZE];
    double hours = 0;
    bool duration = wt_parse_hours(text, &hours);
    if (duration) {
        wt_format_clock(clock, hours);
    }
    wt_timestamp stamp = {0};
    wt_date_order order = (wt_date_order)(input.size % (WT_MONTH_FIRST + 1));
    bool moment = wt_parse_timestamp(text, order, &stamp, error);
    if (moment) {
        wt_format_timestamp(written, stamp.seconds, stamp.dated);
    }
    free(text);
    return (duration || moment) && expect(!duration || isfinite(hours), "finite hours", error) &&
           expect(!moment || isfinite(stamp.seconds), "a finite time", error);
}

static bool read_series(fuzz_input input, wt_error *error) {
    wt_reading reading = {0};
    wt_series series = {0};
    wt_time_zone zone = {(wt_clock_change[]){{0, 3600}, {1711846800, 7200}}, 2};
    wt_series_options options = {.local_zone = input.size % 2 == 1 ? &zone : NULL};
    bool ok =
        wt_read_series(&reading, save(SCRATCH "series.csv", input), &options, &series, error) &&
        expect(series.count > 0, "a reading", error);
    wt_series_clear(&series);
    wt_reading_clear(&reading);
    return ok;
}

static bool take_step(void *latest, const wt_count_step *step, const wt_counts_tally *tally,
                      wt_error *error) {
    bool stream_goes_back = tally->total_steps == 0 && step->goes_back;
    bool in_order = isfinite(step->time_h) &&
                    (tally->steps == 0 || stream_goes_back || step->time_h > *(double *)latest);
    *(double *)latest = step->time_h;
    return expect(in_order && step->count > 0, "steps in order", error);
}

static void wait_quietly(void *context) {
    (void)context;
}

static bool read_counts(fuzz_input input, wt_error *error) {
    const char *path = save(SCRATCH "counts.csv", input);
    wt_reading reading = {0};
    wt_network_file file;
    wt_counts_tally tally;
    double latest = 0;
    bool ok = wt_load_network(&reading, save_bridge(), &file, error);
    wt_counts_client client = {.network = file.network,
                               .interval_h = 1,
                               .take_step = take_step,
                               .before_waiting = wait_quietly,
                               .context = &latest};
    int stream = open(path, O_RDONLY | O_CLOEXEC);
    if (ok) {
        ok = wt_read_counts(&reading, path, &client, &tally, error);
        ok &= error->status != WT_FAILURE &&
              wt_stream_counts(&reading, stream, "stream", &client, &tally, error);
    }
    close(stream);
    wt_network_file_clear(&file);
    wt_reading_clear(&reading);
    return ok;
}

/* What is accepted must also carry a step of counts. */
static bool resume_model(const wt_model_file *file, const wt_study *study, wt_notes *notes,
                         wt_error *error) {
    wt_tracker_design design;
    wt_count_tracker_settings settings;
    wt_history history = {0};
    wt_state state;
    bool learnt = wt_model_has(file, "history");
    bool ok = wt_choose_count_settings(study, 1, &design, &settings, notes, error) &&
              (!learnt || wt_model_read_history(file, &history, error));
    if (ok && learnt) {
        wt_adopt_history(study, &history, &design, &settings);
    }
    wt_count_tracker *tracker =
        ok ? wt_count_tracker_create(&study->system, &settings, error) : NULL;
    if (tracker) {
        wt_count_tracker_state(tracker, &state);
    }
    wt_count_step step = {50, 1, &(wt_count){.flow = 500}, false};
    ok = tracker && (!wt_model_has(file, "live") || wt_model_read_state(file, &state, error)) &&
         wt_count_tracker_step(tracker, &step, (wt_count_calendar){0}, notes, error);
    wt_count_tracker_free(tracker);
    wt_history_clear(&history);
    return ok;
}

static bool read_model(fuzz_input input, wt_error *error) {
    wt_study_request request = {save_bridge(), NULL, NULL, WT_FOR_SOLVE};
    wt_reading reading = {0};
    wt_model_file file = {0};
    wt_study *study = wt_load_study(&reading, &request, error);
    bool ok =
        study &&
        wt_model_open(&file, &reading, save(SCRATCH "model.json", input), &study->system, error) &&
        resume_model(&file, study, &reading.notes, error);
    wt_model_close(&file);
    wt_study_free(study);
    wt_reading_clear(&reading);
    return ok;
}

const fuzz_target fuzz_targets[] = {{"table", read_table},
                                    {"tntp", read_tntp},
                                    {"demand", read_demand},
                                    {"graphml", read_graphml},
                                    {"osm", read_osm},
                                    {"extract", read_extract},
                                    {"polygons", read_polygons},
                                    {"gmns", read_gmns},
                                    {"layer", read_layer},
                                    {"time", read_time},
                                    {"scenario", read_scenario},
                                    {"series", read_series},
                                    {"counts", read_counts},
                                    {"turns", read_turns},
                                    {"survey", read_survey},
                                    {"model", read_model},
                                    {NULL, NULL}};

fuzz_outcome fuzz_run(const fuzz_target *target, fuzz_input input, wt_error *error) {
    mkdir(SCRATCH, 0777);
    *error = (wt_error){0};
    if (target->read(input, error)) {
        return FUZZ_ACCEPTED;
    }
    return error->status == WT_BAD_INPUT && error->message[0] ? FUZZ_REFUSED : FUZZ_FAULT;
}
