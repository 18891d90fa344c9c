# shellcheck shell=bash disable=SC2154
# all closures of Chicago Sketch, against as many cold solves

bench_critical() {
    local cold start spent count
    local study=("$data/ChicagoSketch_net.tntp" --toll-factor 0.02 --distance-factor 0.04)
    run_ours solve "${study[@]}"
    cold=$seconds
    # One run only: a second would take its results from the first.
    start=$EPOCHREALTIME
    "$program" critical "${study[@]}" --threads "$threads" --no-plots --quiet --out closures
    spent=$(calculate "$EPOCHREALTIME - $start")
    count=$(($(wc -l <closures/critical.csv) - 1))
    printf '\n| Chicago Sketch, to 1e-8 | s | ratio |\n|---|---|---|\n'
    printf '| %s cold solves, estimated | %.1f | 1 |\n' "$count" "$(calculate "$cold * $count")"
    printf '| critical | %.1f | %.3f |\n' "$spent" "$(calculate "$spent / $cold / $count")"
}
