# shellcheck shell=bash disable=SC2154
# a step from 300 detectors on Chicago Sketch, and the memory of a stream

# live_counts FROM TO: invented counts every 15 minutes, from the flows of one equilibrium.
live_counts() {
    awk -F, -v from="$1" -v to="$2" '
        NR > 1 && $4 > 0 && NR % 9 == 0 && count < 300 { link[++count] = $1; flow[count] = $4 }
        END {
            print "time,link,count"
            for (t = from; t < to; t += 0.25)
                for (i = 1; i <= count; i++) {
                    level = 0.65 - 0.35 * cos(t * 3.14159265 / 12)
                    printf "%s,%s,%.0f\n", t, link[i],
                        flow[i] * level * (1 + 0.2 * sin(i * i) + 0.07 * sin(i * (t + 1) * 997))
                }
        }' live_links.csv
}

live_row() {
    printf '| %s | %.1f | %.0f |\n' "$1" "$(calculate "$seconds / $2 / $cold")" "$megabytes"
}

bench_live() {
    local cold
    tidy_network "$data/ChicagoSketch_net.tntp" 0.02 0.04 >live_net.tntp
    cp "$data/ChicagoSketch_trips.tntp" live_trips.tntp
    run_ours solve live_net.tntp
    cold=$seconds
    cp results/links.csv live_links.csv
    live_counts 0 72 >live_past.csv
    live_counts 72 78 >live_short.csv
    live_counts 72 96 >live_day.csv
    printf '\n| 300 detectors on Chicago Sketch | cold solves a step | MB |\n|---|---|---|\n'
    run_ours track live_net.tntp --counts live_short.csv
    live_row "24 steps" 24
    run_ours track live_net.tntp --counts live_day.csv
    live_row "96 steps" 96
    run_ours track live_net.tntp --counts live_day.csv --history live_past.csv
    live_row "96 steps, with the learning of three days" 96
}
