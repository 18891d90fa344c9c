#include "support/demand_files.h"

#include <hdf5.h>
#include <math.h>
#include <sys/stat.h>

static const float CELLS[3][3] = {{0, 1.5F, 2}, {0, 0, 0}, {4, 0, 0}};

static hid_t start_file(void) {
    hid_t file = H5Fcreate("od.omx", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    H5Gclose(H5Gcreate2(file, "data", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    H5Gclose(H5Gcreate2(file, "lookup", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    return file;
}

/* A list if `columns` is 0. Left unwritten if `values` is NULL. */
static void add(hid_t file, const char *name, hid_t type, hsize_t rows, hsize_t columns,
                const void *values, hid_t storage) {
    hid_t space = H5Screate_simple(columns ? 2 : 1, (hsize_t[]){rows, columns}, NULL);
    hid_t data = H5Dcreate2(file, name, type, space, H5P_DEFAULT, storage, H5P_DEFAULT);
    REQUIRE(data >= 0);
    CHECK(!values || H5Dwrite(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    H5Dclose(data);
    H5Sclose(space);
}

static hid_t chunked(void) {
    hid_t storage = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_chunk(storage, 2, (hsize_t[]){2, 2});
    H5Pset_deflate(storage, 5);
    return storage;
}

static loaded_demand load(const char *matrix, const char *lookup) {
    return demand_load("od.omx", NULL,
                       &(wt_read_options){.omx_matrix = matrix, .omx_lookup = lookup});
}

static const char *finish_and_load(hid_t file) {
    H5Fclose(file);
    return load(NULL, NULL).trips;
}

TEST(zones_come_from_the_chosen_lookup_in_its_order) {
    hid_t file = start_file();
    hid_t fixed = H5Tcopy(H5T_C_S1), variable = H5Tcopy(H5T_C_S1);
    H5Tset_size(fixed, 2);
    H5Tset_strpad(fixed, H5T_STR_NULLPAD);
    H5Tset_size(variable, H5T_VARIABLE);
    add(file, "data/am", H5T_NATIVE_FLOAT, 3, 3, CELLS, chunked());
    add(file, "data/pm", H5T_NATIVE_INT, 3, 3, (int[9]){[5] = 9}, H5P_DEFAULT);
    add(file, "lookup/taz", H5T_NATIVE_SHORT, 3, 0, (short[]){70, 5, 12}, H5P_DEFAULT);
    add(file, "lookup/real", H5T_NATIVE_DOUBLE, 3, 0, (double[]){70, 5, 12}, H5P_DEFAULT);
    add(file, "lookup/code", fixed, 3, 0, "aab\0cc", H5P_DEFAULT);
    add(file, "lookup/name", variable, 3, 0, (const char *[]){"aa", "b", "cc"}, H5P_DEFAULT);
    add(file, "lookup/district", H5T_NATIVE_INT, 3, 0, (int[]){1, 1, 2}, H5P_DEFAULT);
    add(file, "lookup/short", H5T_NATIVE_INT, 2, 0, (int[]){1, 2}, H5P_DEFAULT);
    CHECK_CONTAINS(finish_and_load(file), "--omx-matrix NAME");
    CHECK_CONTAINS(load("midday", NULL).trips, "no matrix \"midday\"; the file has \"am\", \"pm\"");
    CHECK_CONTAINS(load("am", NULL).trips, "--omx-lookup NAME");
    CHECK_TEXT(load("am", "taz").trips, "12>70=4 70>5=1.5 70>12=2");
    CHECK_TEXT(load("PM", "real").trips, "5>12=9");
    CHECK_TEXT(load("am", "code").trips, "aa>b=1.5 aa>cc=2 cc>aa=4");
    CHECK_TEXT(load("am", "name").trips, "aa>b=1.5 aa>cc=2 cc>aa=4");
    CHECK_TEXT(load("pm", "none").trips, "2>3=9");
    CHECK_CONTAINS(load("pm", "none").notes, "taken as zones 1 to 3");
    CHECK_CONTAINS(load("am", "district").trips, "has the id \"1\" twice");
    CHECK_CONTAINS(load("am", "short").trips, "has 2 ids but the matrix has 3 zones");
}

TEST(nan_means_no_trips) {
    hid_t file = start_file();
    add(file, "data/m", H5T_NATIVE_DOUBLE, 2, 2, (double[]){NAN, 3, 0, 0}, H5P_DEFAULT);
    CHECK_TEXT(finish_and_load(file), "1>2=3");
    CHECK_CONTAINS(load(NULL, NULL).notes, "cells that hold NaN (1) are taken to have no trips");
}

static const char *with_missing_value(hid_t cell_type, const void *cells, hid_t type,
                                      const void *value) {
    hid_t file = start_file();
    add(file, "data/m", cell_type, 2, 2, cells, H5P_DEFAULT);
    hid_t attribute = H5Acreate_by_name(file, "data/m", "NA", type, H5Screate(H5S_SCALAR),
                                        H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    H5Awrite(attribute, type, value);
    H5Aclose(attribute);
    return finish_and_load(file);
}

TEST(the_missing_value_may_have_another_type_than_the_cells) {
    CHECK_TEXT(with_missing_value(H5T_NATIVE_DOUBLE, (double[]){0, 12, 9999, 0}, H5T_NATIVE_INT,
                                  &(int){9999}),
               "1>2=12");
    CHECK_TEXT(with_missing_value(H5T_NATIVE_FLOAT, (float[]){0, 12, 9999.99F, 0},
                                  H5T_NATIVE_DOUBLE, &(double){9999.99}),
               "1>2=12");
    CHECK_TEXT(with_missing_value(H5T_NATIVE_DOUBLE, (double[]){0, 12, 9999.99, 0},
                                  H5T_NATIVE_FLOAT, &(float){9999.99F}),
               "1>2=12");
}

TEST(the_other_matrices_and_lookups_are_named) {
    hid_t file = start_file();
    add(file, "data/am", H5T_NATIVE_FLOAT, 3, 3, CELLS, H5P_DEFAULT);
    add(file, "data/pm", H5T_NATIVE_FLOAT, 3, 3, CELLS, H5P_DEFAULT);
    add(file, "lookup/taz", H5T_NATIVE_SHORT, 3, 0, (short[]){70, 5, 12}, H5P_DEFAULT);
    H5Fclose(file);
    wt_reading reading = {.options = {.omx_matrix = "AM", .omx_lookup = "none"}};
    wt_demand demand = {0};
    CHECK(wt_load_unbound_demand(&reading, "od.omx", &demand, NULL));
    wt_notes_clear(&reading.notes);
    wt_note_unread(&reading);
    CHECK_TEXT(notes_from(&reading.notes, WT_NOTE_ASSUMED),
               "not read: matrix pm of od.omx; lookup taz of od.omx\n");
    wt_demand_clear(&demand);
    wt_reading_clear(&reading);
}

TEST(sizes_that_are_only_claimed_are_refused) {
    static const struct {
        hsize_t rows, columns;
        const char *cause;
    } cases[] = {{2000000, 2000000, "past the limit"},
                 {40000, 40000, "far more data than the file holds"},
                 {4, 6, "must be square"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        hid_t file = start_file();
        add(file, "data/m", H5T_NATIVE_FLOAT, cases[i].rows, cases[i].columns, NULL, chunked());
        CHECK_CONTAINS(finish_and_load(file), cases[i].cause);
    }
}

TEST(data_in_other_files_is_not_read) {
    hid_t file = start_file();
    H5Lcreate_external("other.omx", "/data/m", file, "data/m", H5P_DEFAULT, H5P_DEFAULT);
    CHECK_CONTAINS(finish_and_load(file), "only a link to data elsewhere");

    file = start_file();
    hid_t storage = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_external(storage, write_bytes("cells.bin", CELLS, sizeof CELLS), 0, sizeof CELLS);
    add(file, "data/m", H5T_NATIVE_FLOAT, 3, 3, NULL, storage);
    CHECK_CONTAINS(finish_and_load(file), "keeps its data in other files");
}

static herr_t count_complaint(hid_t stack, void *count) {
    (void)stack;
    ++*(int *)count;
    return 0;
}

TEST(broken_files_are_refused_without_a_word_from_hdf5) {
    CHECK_CONTAINS(finish_and_load(start_file()), "has no matrix under /data");
    int complaints = 0;
    H5E_auto2_t before, after;
    void *data;
    H5Eget_auto2(H5E_DEFAULT, &before, &data);
    H5Eset_auto2(H5E_DEFAULT, count_complaint, &complaints);
    write_bytes("od.omx", read_file("od.omx"), 1000);
    CHECK_CONTAINS(load(NULL, NULL).trips, "cut short or damaged");
    write_file("od.omx", "origin,destination\n");
    CHECK_CONTAINS(load(NULL, NULL).trips, "it is not HDF5");
    write_file("od.omx", "");
    CHECK_CONTAINS(load(NULL, NULL).trips, "it is not HDF5");
    H5Eget_auto2(H5E_DEFAULT, &after, NULL);
    CHECK(complaints == 0 && after == count_complaint);
    H5Eset_auto2(H5E_DEFAULT, before, data);
}

static bool is_padding(char byte) {
    return byte == 0 || byte == '\xFF';
}

/* Some of these make HDF5 1.10 read or write past its buffers. */
TEST(damage_anywhere_gives_trips_or_a_refusal) {
    hid_t file = start_file();
    add(file, "data/m", H5T_NATIVE_FLOAT, 3, 3, CELLS, chunked());
    add(file, "lookup/taz", H5T_NATIVE_SHORT, 3, 0, (short[]){70, 5, 12}, H5P_DEFAULT);
    H5Fclose(file);
    struct stat status;
    REQUIRE(stat("od.omx", &status) == 0);
    char *bytes = read_file("od.omx");
    int refused = 0, tried = 0;
    for (size_t at = 8; at < (size_t)status.st_size; at++) {
        char sound = bytes[at];
        if (is_padding(sound) && is_padding(bytes[at - 1])) {
            continue;
        }
        bytes[at] = '\xF1';
        wt_reading reading = {0};
        wt_demand demand = {0};
        wt_error error;
        write_bytes("bad.omx", bytes, (size_t)status.st_size);
        if (!wt_load_unbound_demand(&reading, "bad.omx", &demand, &error)) {
            CHECK(error.status == WT_BAD_INPUT);
            CHECK_CONTAINS(error.message, "bad.omx: ");
            refused++;
        }
        tried++;
        bytes[at] = sound;
        wt_demand_clear(&demand);
        wt_reading_clear(&reading);
    }
    CHECK(refused > tried / 4);
}
