#include "assignment/condensed.h"

#include "base/hash.h"
#include "base/memory.h"

#include <string.h>

void wt_condensed_clear(wt_condensed *condensed) {
    wt_descent_clear(&condensed->descent);
    wt_print_table_clear(&condensed->table);
    free(condensed->print);
    free(condensed->merged_in);
    free(condensed->leader);
    free(condensed->lists);
}

/* Returns the length of all lists together. */
static size_t take_prints(uint64_t *print, const wt_descent *whole) {
    size_t length = 0;
    memset(print, 0, whole->term_count * sizeof *print);
    for (size_t i = 0; i < whole->moving_count; i++) {
        wt_variable variable = whole->variables[whole->moving[i]];
        uint64_t own = wt_scramble(i);
        for (int k = 0; k < variable.gain_count; k++) {
            print[variable.terms[k]] += own;
        }
        for (int k = variable.gain_count; k < variable.term_count; k++) {
            print[variable.terms[k]] -= own;
        }
        length += (size_t)variable.term_count;
    }
    return length;
}

/* Terms that are loaded in opposite ways merge too. One that nothing loads has a print of 0. */
static void merge_terms(wt_condensed *condensed, const wt_descent *whole) {
    wt_descent *part = &condensed->descent;
    for (size_t i = 0; i < whole->term_count; i++) {
        uint64_t print = condensed->print[i];
        if (print == 0) {
            condensed->merged_in[i] = -1;
            continue;
        }
        size_t known = condensed->table.count;
        size_t number = wt_print_number(&condensed->table, wt_plain_print(print));
        if (number == known) {
            part->terms[number] = (wt_term){0};
            condensed->leader[number] = (int)i;
        }
        part->terms[number].slope += whole->terms[i].slope;
        condensed->merged_in[i] = number == known ? (int)number : ~(int)number;
    }
    part->term_count = condensed->table.count;
    memset(part->earlier_load, 0, part->term_count * sizeof *part->earlier_load);
}

/* Lists those of the terms that are leaders, and returns the list's end. */
static int *list_merged(const int *merged_in, const int *term, const int *end, int *list) {
    for (; term < end; term++) {
        *list = merged_in[*term];
        list += *list >= 0;
    }
    return list;
}

/* The loads start from 0 again, so the gradients take in those of the whole. */
static void copy_variables(wt_condensed *condensed, const wt_descent *whole) {
    wt_descent *part = &condensed->descent;
    int *end = condensed->lists;
    for (size_t i = 0; i < whole->moving_count; i++) {
        wt_variable variable = whole->variables[whole->moving[i]];
        const int *losing = variable.terms + variable.gain_count;
        int *first = end,
            *middle = list_merged(condensed->merged_in, variable.terms, losing, first);
        end =
            list_merged(condensed->merged_in, losing, variable.terms + variable.term_count, middle);
        double back = variable.earlier_step - variable.step;
        for (const int *term = first; back != 0 && term < end; term++) {
            part->earlier_load[*term] += term < middle ? back : -back;
        }
        variable.gradient = wt_variable_gradient(&variable, whole->terms);
        variable.terms = first;
        variable.gain_count = (int)(middle - first);
        variable.term_count = (int)(end - first);
        part->variables[i] = variable;
        part->moving[i] = (int)i;
    }
    part->moving_count = whole->moving_count;
}

bool wt_condense(wt_condensed *condensed, const wt_descent *whole, wt_error *error) {
    size_t terms = whole->term_count;
    if (!WT_RESERVE(condensed->print, condensed->print_capacity, terms + 1, error)) {
        return false;
    }
    size_t length = take_prints(condensed->print, whole), most = length < terms ? length : terms;
    if (!WT_RESERVE(condensed->merged_in, condensed->merged_capacity, terms, error) ||
        !WT_RESERVE(condensed->leader, condensed->leader_capacity, most, error) ||
        !WT_RESERVE(condensed->lists, condensed->list_capacity, length + 1, error) ||
        !wt_print_table_reset(&condensed->table, most, error) ||
        !wt_descent_resize(&condensed->descent, whole->moving_count, most + 1, error)) {
        return false;
    }
    merge_terms(condensed, whole);
    copy_variables(condensed, whole);
    wt_descent_start(&condensed->descent, whole->descents);
    return true;
}

void wt_condensed_return(const wt_condensed *condensed, wt_descent *whole) {
    const wt_descent *part = &condensed->descent;
    for (size_t i = 0; i < whole->moving_count; i++) {
        whole->variables[whole->moving[i]].step = part->variables[i].step;
        whole->variables[whole->moving[i]].earlier_step = part->variables[i].earlier_step;
    }
    for (size_t i = 0; i < whole->term_count; i++) {
        if (condensed->print[i] != 0) {
            int number =
                condensed->merged_in[i] < 0 ? ~condensed->merged_in[i] : condensed->merged_in[i];
            bool alike = condensed->print[i] == condensed->print[condensed->leader[number]];
            whole->terms[i].load += alike ? part->terms[number].load : -part->terms[number].load;
        }
    }
    whole->descents = part->descents;
}
