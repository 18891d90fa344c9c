#include "formats/results/skims.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/demand/binding.h"
#include "formats/demand/omx_write.h"

#include <math.h>
#include <string.h>

enum {
    MEASURES = 4
};

static const char *const measure_names[MEASURES] = {"volume", "time", "cost", "distance"};

typedef struct skim_table {
    wt_skim *skims; /* by class, origin and destination, which are numbers in `zones` */
    size_t count;
    wt_demand zones;
    const wt_names *class_names;
} skim_table;

static const char *class_name(const skim_table *table, int class_index) {
    return class_index < table->class_names->count ? wt_names_at(table->class_names, class_index)
                                                   : "";
}

static double measure_of(const wt_skim *skim, int measure) {
    return (const double[MEASURES]){skim->volume, skim->time, skim->cost, skim->distance}[measure];
}

static int compare_skims(const void *first, const void *second) {
    const wt_skim *a = first;
    const wt_skim *b = second;
    if (a->class_index != b->class_index) {
        return a->class_index - b->class_index;
    }
    return a->origin != b->origin ? a->origin - b->origin : a->destination - b->destination;
}

/* Calls the ends what a demand file would, so that the two can be joined. */
static bool name_ends(skim_table *table, const wt_network *network, wt_error *error) {
    wt_matrix pairs = {0};
    int *end_of_node = NULL;
    bool ok = WT_NEW(end_of_node, network->node_count, error);
    for (size_t i = 0; ok && i < table->count; i++) {
        const wt_skim *skim = &table->skims[i];
        ok = wt_matrix_add(&pairs, (wt_trip){skim->origin, skim->destination, 1}, error);
    }
    ok = ok && wt_unbind_demand(&pairs, network, &table->zones, end_of_node, error);
    for (size_t i = 0; ok && i < table->count; i++) {
        table->skims[i].origin = end_of_node[table->skims[i].origin];
        table->skims[i].destination = end_of_node[table->skims[i].destination];
    }
    if (ok) {
        qsort(table->skims, table->count, sizeof *table->skims, compare_skims);
    }
    wt_matrix_clear(&pairs);
    free(end_of_node);
    return ok;
}

static void tabulate(const skim_table *table, const char *name, const wt_network *network,
                     wt_results *results) {
    const char *time = wt_network_time_unit(network);
    const wt_column columns[] = {WT_TEXT("origin"),
                                 WT_TEXT("destination"),
                                 WT_TEXT("class"),
                                 WT_EXACT("volume", "veh"),
                                 WT_EXACT("time", time),
                                 WT_EXACT("cost", time),
                                 WT_EXACT("distance", wt_network_length_unit(network)),
                                 {0}};
    wt_result *result = wt_result_start(results, name, columns);
    for (const wt_skim *skim = table->skims; skim < table->skims + table->count; skim++) {
        wt_result_text(result, wt_names_at(&table->zones.ids, skim->origin));
        wt_result_text(result, wt_names_at(&table->zones.ids, skim->destination));
        wt_result_text(result, class_name(table, skim->class_index));
        WT_RESULT_NUMBERS(result, skim->volume, skim->time, skim->cost, skim->distance);
    }
    wt_result_end(result);
}

static bool add_matrix(const skim_table *table, wt_omx *omx, int class_index, int measure,
                       wt_error *error) {
    if (table->class_names->count <= 1) {
        return wt_omx_add_matrix(omx, measure_names[measure], error);
    }
    char *name =
        wt_text_format(error, "%s_%s", measure_names[measure], class_name(table, class_index));
    for (char *slash = name; slash && (slash = strchr(slash, '/')) != NULL;) {
        *slash = '_'; /* HDF5 would take it for a path */
    }
    bool ok = name && wt_omx_add_matrix(omx, name, error);
    free(name);
    return ok;
}

static bool write_matrix(const skim_table *table, wt_omx *omx, int class_index, int measure,
                         wt_error *error) {
    int zone_count = table->zones.ids.count;
    double *row = NULL;
    bool ok = add_matrix(table, omx, class_index, measure, error) && WT_NEW(row, zone_count, error);
    size_t next = 0;
    while (next < table->count && table->skims[next].class_index < class_index) {
        next++;
    }
    for (int origin = 0; ok && origin < zone_count; origin++) {
        for (int destination = 0; destination < zone_count; destination++) {
            row[destination] = measure == 0 ? 0 : NAN;
        }
        for (; next < table->count && table->skims[next].class_index == class_index &&
               table->skims[next].origin == origin;
             next++) {
            row[table->skims[next].destination] = measure_of(&table->skims[next], measure);
        }
        ok = wt_omx_write_row(omx, origin, row, error);
    }
    free(row);
    return ok;
}

static bool write_omx(const skim_table *table, FILE *out, wt_error *error) {
    wt_omx *omx = wt_omx_create(&table->zones.ids, error);
    bool ok = omx != NULL;
    int class_count = table->class_names->count > 1 ? table->class_names->count : 1;
    for (int i = 0; ok && i < class_count * MEASURES; i++) {
        ok = write_matrix(table, omx, i / MEASURES, i % MEASURES, error);
    }
    ok = ok && wt_omx_save(omx, out, error);
    wt_omx_free(omx);
    return ok;
}

void wt_write_skims(wt_results *results, const char *stem, wt_skim_format format,
                    const wt_skim *skims, size_t count, const wt_network *network,
                    const wt_names *class_names) {
    wt_error *error = wt_results_error(results);
    char *name = wt_text_format(error, "%s.omx", stem);
    skim_table table = {.skims = wt_clone(skims, count, sizeof *skims, error),
                        .count = count,
                        .class_names = class_names};
    bool ok = name && table.skims && name_ends(&table, network, error);
    FILE *out = ok && format == WT_SKIMS_OMX ? wt_results_open_file(results, name) : NULL;
    if (out) {
        write_omx(&table, out, error);
        wt_results_close_file(results, out, name);
    } else if (ok) {
        tabulate(&table, stem, network, results);
    }
    wt_demand_clear(&table.zones);
    free(table.skims);
    free(name);
}
