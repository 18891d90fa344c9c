# shellcheck shell=bash disable=SC2154
# Chicago Regional, from a tenth of it to the whole

bench_scale() {
    local percent
    have_release || true
    printf '\n| Chicago Regional, to 1e-6 | links | zones | pairs | iterations | s | MB | speed ratio to 1.0 |\n'
    printf '|---|---|---|---|---|---|---|---|\n'
    for percent in 10 32 100; do
        central_nodes "$data/ChicagoRegional_node.tntp" "$percent" >nodes
        cropped_network "$data/ChicagoRegional_net.tntp" nodes >part_net.tntp
        gravity_trips part_net.tntp nodes >part_trips.tntp
        run_ours solve part_net.tntp --gap 1e-6 --drop-unreachable
        speed_up solve part_net.tntp --gap 1e-6 --drop-unreachable
        printf '| %s%% of the nodes | %s | %s | %s | %s | %.2f | %.0f | %s |\n' "$percent" \
            "$(grep -c ';' part_net.tntp)" "$(grep -c Origin part_trips.tntp)" \
            "$(grep -c ';' part_trips.tntp)" "$(from_summary iterations)" "$seconds" "$megabytes" \
            "$gain"
    done
}
