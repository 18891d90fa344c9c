# shellcheck shell=bash disable=SC2154
# reading OpenStreetMap extracts over a tenfold range, up to five million nodes

# write_street_grid NODES: an invented extract of about so many nodes, as XML. All lie on two-way
# streets, with a junction at every tenth; a real map has far fewer links for its size.
write_street_grid() {
    awk -v nodes="$1" 'function id(x, y) { return 1 + y * side + x }
    function street(line, upright,    i, j) {
        for (i = 0; i + 1 < side; i += 50) {
            printf "<way id=\"%d\">", ++ways
            for (j = i; j <= i + 50 && j < side; j++)
                printf "<nd ref=\"%d\"/>", upright ? id(line, j) : id(j, line)
            printf "<tag k=\"highway\" v=\"%s\"/>", line % 100 ? "residential" : "primary"
            printf "<tag k=\"name\" v=\"Street %d-%d\"/></way>\n", line, upright
        }
    }
    BEGIN {
        side = 10 * int(sqrt(nodes / 19) + 1) + 1
        print "<osm version=\"0.6\">"
        for (y = 0; y < side; y++)
            for (x = 0; x < side; x += y % 10 ? 10 : 1)
                printf "<node id=\"%d\" lon=\"%.4f\" lat=\"%.4f\"/>\n", id(x, y), 4 + x / 1e4, 50 + y / 1e4
        for (line = 0; line < side; line += 10) {
            street(line, 0)
            street(line, 1)
        }
        print "</osm>"
    }'
}

bench_extract() {
    local nodes form
    local -A first
    install_packages osmium-tool
    printf 'origin,destination,volume\n1,11,100\n' >trip.csv
    printf '\n| nodes | form | check, s | MB | time a node, against the smallest |\n|---|---|---|---|---|\n'
    for nodes in 500000 1500000 5000000; do
        write_street_grid "$nodes" | gzip -1 >grid.osm.gz
        osmium cat --overwrite grid.osm.gz -o grid.osm.pbf
        for form in osm.pbf osm.gz; do
            measure "$program" check "grid.$form" --demand trip.csv
            ((status == 0)) || fail "check grid.$form"
            : "${first[$form]:=$(calculate "$seconds / $nodes")}"
            printf '| %d | %s | %.1f | %.0f | %.2f |\n' "$nodes" "$form" "$seconds" "$megabytes" \
                "$(calculate "$seconds / $nodes / ${first[$form]}")"
        done
    done
}
