# shellcheck shell=bash disable=SC2154
# a day of Sioux Falls with 25 to 250 demand layers

bench_layers() {
    local count pair first=""
    printf '\n| layers | s | time per layer, against 25 layers |\n|---|---|---|\n'
    for count in 25 100 250; do
        for ((pair = 0; pair < count; pair++)); do
            printf '[demand pair%d]\nadd = yes\norigin = %d\ndestination = %d\n' "$pair" \
                $((1 + pair / 23)) $((1 + (pair / 23 + 1 + pair % 23) % 24))
            printf 'mean = 100\namplitudes = 30\nperiods = 24h\npeaks = %02d:00\n' $((pair % 24))
        done >layers.ini
        run_ours track "$data/SiouxFalls_net.tntp" layers.ini --reference none
        first=${first:-$seconds}
        printf '| %d | %.2f | %.2f |\n' "$count" "$seconds" \
            "$(calculate "$seconds / $count / ($first / 25)")"
    done
}
