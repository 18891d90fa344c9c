# shellcheck shell=bash disable=SC2154
# one equilibrium on five networks

bench_cold() {
    local entry name gap toll distance ours our_memory product=1 mean_at_least=""
    have_release || true
    printf '\n| network | gap | ours, s | ours, MB | speed ratio to 1.0 | tap-b, s | tap-b, MB | speed ratio | memory ratio |\n'
    printf '|---|---|---|---|---|---|---|---|---|\n'
    for entry in "Winnipeg 1e-8 0 0" "ChicagoSketch 1e-8 0.02 0.04" "berlin-center 1e-8 0 0" \
        "Austin 1e-6 0 0" "Terrassa-Asym 1e-8 0 0"; do
        read -r name gap toll distance <<<"$entry"
        tidy_network "$data/${name}_net.tntp" "$toll" "$distance" >"${name}_net.tntp"
        cp "$data/${name}_trips.tntp" .
        run_ours solve "${name}_net.tntp" --gap "$gap"
        ours=$seconds our_memory=$megabytes at_least=""
        speed_up solve "${name}_net.tntp" --gap "$gap"
        printf '| %s | %s | %.3f | %.0f | %s ' "$name" "$gap" "$ours" "$our_memory" "$gain"
        if [[ -n $peer ]]; then
            run_peer "${name}_net.tntp" "${name}_trips.tntp" "$gap"
            printf '| %s%.2f | %s%.0f | %s%.1f | %s%.2f ' "$at_least" "$seconds" "$at_least" "$megabytes" \
                "$at_least" "$(calculate "$seconds / $ours")" \
                "${at_least:+at most }" "$(calculate "$our_memory / $megabytes")"
            product=$(calculate "$product * $seconds / $ours") mean_at_least=${mean_at_least:-$at_least}
        fi
        printf '|\n'
    done
    [[ -z $peer ]] || printf '\nGeometric mean of the speed ratios: %s%.1f\n' "$mean_at_least" \
        "$(calculate "$product^0.2")"
}
