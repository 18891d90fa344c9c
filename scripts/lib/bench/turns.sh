# shellcheck shell=bash disable=SC2154
# Chicago Sketch with a penalty for every turn, against its plain solve

# Invented penalties of 1 to 30 s for all turns of a TNTP network, as a table by nodes.
penalty_table() {
    awk '$1 ~ /^[0-9]+$/ { from[++count] = $1; to[count] = $2; out[$1] = out[$1] " " $2 }
        END {
            print "from_node,via_node,to_node,penalty"
            for (i = 1; i <= count; i++) {
                for (j = split(out[to[i]], next_nodes, " "); j > 0; j--) {
                    print from[i] "," to[i] "," next_nodes[j] "," 1 + (37 * i + 11 * j) % 30
                }
            }
        }' "$1"
}

bench_turns() {
    local plain solve=(solve "$data/ChicagoSketch_net.tntp" --toll-factor 0.02 --distance-factor 0.04)
    penalty_table "$data/ChicagoSketch_net.tntp" >penalties.csv
    printf '\n| turn penalties | s | MB | times the plain solve |\n|---|---|---|---|\n'
    run_ours "${solve[@]}"
    plain=$seconds
    printf '| none | %.3f | %.0f | 1 |\n' "$seconds" "$megabytes"
    run_ours "${solve[@]}" --turn-penalties
    printf '| by angle | %.3f | %.0f | %.1f |\n' "$seconds" "$megabytes" \
        "$(calculate "$seconds / $plain")"
    run_ours "${solve[@]}" --turns penalties.csv
    printf '| 1 to 30 s for each of %d turns | %.3f | %.0f | %.1f |\n' \
        "$(($(wc -l <penalties.csv) - 1))" "$seconds" "$megabytes" "$(calculate "$seconds / $plain")"
}
