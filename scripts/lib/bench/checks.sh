# shellcheck shell=bash disable=SC2154
# three days with the default GLPK check, against release 1.0

checked_day() {
    versus "$1" 0.5 track "${@:2}"
    [[ -n $ended ]] || return 0
    counts+="$1: $(from_summary reference_origin_samples) of $(from_summary samples) samples "
    counts+="tested by origin, and $(from_summary reference_samples) solved whole."$'\n'
    (($(from_summary reference_failures) == 0)) || fail "GLPK's check of $1"
}

bench_checks() {
    local counts=""
    tidy_network "$data/ChicagoSketch_net.tntp" 0.02 0.04 >day_net.tntp
    day_scenario "$data/ChicagoSketch_trips.tntp" >day.ini
    versus_heading "a day, checked by GLPK"
    checked_day "The ring" "$root/networks/brussels-ring.graphml"
    checked_day "Sioux Falls" "$data/SiouxFalls_net.tntp"
    checked_day "Chicago Sketch" day_net.tntp day.ini
    printf '\n%s' "$counts"
}
