#include "study/appraisal/fuel.h"

#include "network/access.h"
#include "network/lengths.h"

wt_fuel_curve wt_default_fuel_curve(wt_uses use) {
    if (use == WT_USE_TRUCK) {
        return (wt_fuel_curve){
            "a rigid diesel lorry", 1.43145, 0.258021, -0.00390664, 3.36231e-5, 12, 85, 2.68};
    }
    if (use == WT_USE_BUS) {
        return (wt_fuel_curve){"a diesel bus", 5.98005, 0.245278, -0.00306499,
                               3.06148e-5,     12,      85,       2.68};
    }
    if (!(use & WT_USES_MOTOR)) {
        return (wt_fuel_curve){"no fuel", 0, 0, 0, 0, 10, 130, 0};
    }
    return (wt_fuel_curve){"a petrol car", 0.45195, 0.09605, -0.00109, 0.000007, 10, 130, 2.31};
}

double wt_litres_per_km(const wt_fuel_curve *curve, double speed) {
    double v = fmax(curve->least_speed, fmin(speed, curve->most_speed));
    return curve->a / v + curve->b + (curve->c + curve->d * v) * v;
}

double wt_kilometres_per_unit(const wt_network *network) {
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    for (int link = 0; unit && link < network->link_count; link++) {
        if (network->links[link].length > 0) {
            return unit->metres / 1000;
        }
    }
    return NAN;
}

double wt_class_litres(const wt_network *network, const wt_solution *solution, int class_index,
                       const wt_fuel_curve *curve) {
    const double *flow = solution->class_flow + (size_t)class_index * (size_t)network->link_count;
    double per_unit = wt_kilometres_per_unit(network), litres = 0;
    for (int link = 0; link < network->link_count; link++) {
        double km = per_unit * network->links[link].length;
        if (flow[link] > 0 && km > 0) {
            double speed = km / (solution->time[link] * network->unit_hours);
            litres += flow[link] * km * wt_litres_per_km(curve, speed);
        }
    }
    return isnan(per_unit) ? NAN : litres;
}
