# shellcheck shell=bash disable=SC2154
# a gap of 1e-12 at doubled and tripled demand

bench_congestion() {
    local name factor
    have_release || true
    printf '\n| to a gap of 1e-12, s (speed ratio to 1.0) | as given | doubled | tripled |\n|---|---|---|---|\n'
    for name in SiouxFalls Anaheim Winnipeg ChicagoSketch berlin-center Terrassa-Asym; do
        printf '| %s ' "$name"
        for factor in 1 2 3; do
            printf '[demand]\nmean = %s\n' "$factor" >scaled.ini
            run_ours solve "$data/${name}_net.tntp" scaled.ini --at 0 --gap 1e-12
            speed_up solve "$data/${name}_net.tntp" scaled.ini --at 0 --gap 1e-12
            printf '| %.2f (%s) ' "$seconds" "$gain"
        done
        printf '|\n'
    done
}
