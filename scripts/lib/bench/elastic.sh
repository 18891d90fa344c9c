# shellcheck shell=bash disable=SC2154
# elastic demand against fixed demand, on Chicago Sketch

# The elastic run includes the solve of the base, which it pivots on.
bench_elastic() {
    local entry fixed
    printf '[run]\ntoll_factor = 0.02\ndistance_factor = 0.04\n' >base.ini
    printf '\n| change | fixed, s | elasticity -0.3, s | ratio |\n|---|---|---|---|\n'
    for entry in "1000-1100 0.5" "1-2950 0.8"; do
        printf '[run]\nbase = base.ini\n[change]\nlinks = %s\ncapacity_factor = %s\n' \
            "${entry% *}" "${entry#* }" >works.ini
        run_ours solve "$data/ChicagoSketch_net.tntp" works.ini
        fixed=$seconds
        run_ours solve "$data/ChicagoSketch_net.tntp" works.ini --set elasticity=-0.3
        printf '| links %s at %s of their capacity | %.3f | %.3f | %.2f |\n' "${entry% *}" \
            "${entry#* }" "$fixed" "$seconds" "$(calculate "$seconds / $fixed")"
    done
}
