/* Fuel and CO2 from each link's mean speed. docs/appraisal.md gives the sources and the limits. */
#ifndef WT_STUDY_APPRAISAL_FUEL_H
#define WT_STUDY_APPRAISAL_FUEL_H

#include "assignment/problem.h"

/* Litres a km are a / v + b + c v + d v^2, with v in km/h held within the curve's range. */
typedef struct wt_fuel_curve {
    const char *name; /* for the report: "a petrol car" */
    double a, b, c, d;
    double least_speed, most_speed;
    double co2_per_litre; /* kg */
} wt_fuel_curve;

/* The curve for one of the uses of network/access.h. */
wt_fuel_curve wt_default_fuel_curve(wt_uses use);

double wt_litres_per_km(const wt_fuel_curve *curve, double speed);

/* The kilometres in the network's unit of length; NaN if it names none, or has no lengths. */
double wt_kilometres_per_unit(const wt_network *network);

/* What one class burns in an hour; NaN where the lengths cannot tell. */
double wt_class_litres(const wt_network *network, const wt_solution *solution, int class_index,
                       const wt_fuel_curve *curve);

#endif
