# shellcheck shell=bash disable=SC2154
# calibration against one solve: Roanoke, and Philadelphia with 2,000 counts

# calibration_row NAME COUNTS INTERVAL ARGUMENT...
calibration_row() {
    local name=$1 counts=$2 interval=$3 one
    shift 3
    run_ours solve "$@"
    one=$seconds
    run_ours calibrate "$@" --counts "$counts" --count-interval "$interval"
    printf '| %s | %.2f | %.1f | %.0f | %.0f |\n' "$name" "$one" "$seconds" \
        "$(calculate "$seconds / $one")" "$megabytes"
}

bench_calibrate() {
    local roanoke=$data/../roanoke
    local philadelphia=("$data/Philadelphia_net.tntp.gz" --demand "$data/Philadelphia_trips.tntp.gz"
        --toll-factor 0.055)
    printf '\n| region | solve, s | calibrate, s | ratio | calibrate, MB |\n|---|---|---|---|---|\n'
    calibration_row Roanoke "$roanoke/counts.csv" 10h "$roanoke" "$roanoke/base.ini" \
        --zones "$roanoke/zones.csv"
    # Invented counts: the flow on every twentieth link, up to a tenth off.
    run_ours solve "${philadelphia[@]}" --gap 1e-3
    awk -F, 'NR == 1 { print "link,count" }
        NR % 20 == 0 { print $1 "," $4 * (0.9 + 0.02 * (NR / 20 % 11)) }' results/links.csv >counts.csv
    calibration_row Philadelphia counts.csv 1h "${philadelphia[@]}" --growth -20%
}
