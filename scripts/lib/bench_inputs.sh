# shellcheck shell=bash
# The input files that scripts/bench derives from the public data. Each goes to standard output.

# tidy_network FILE TOLL_FACTOR DISTANCE_FACTOR
# The same network with cost factors in its metadata and a detached ";", as tap-b needs.
tidy_network() {
    awk -v toll="$2" -v distance="$3" '
        { sub(/\r$/, "") }
        /<END OF METADATA>/ {
            print "<TOLL FACTOR> " toll "\n<DISTANCE FACTOR> " distance "\n<END OF METADATA>"
            next
        }
        /<ORIGINAL HEADER>/ { next }
        { sub(/[ \t]*;[ \t]*$/, "\t;"); print }' "$1"
}

# The Chicago day has two invented profiles, which differ only in when they peak.
day_mean=0.35
day_amplitudes="0.18 0.12"
outbound_peaks="9 8"
return_peaks="16 17"

# day_scenario TRIPS_FILE
day_scenario() {
    local layer name peaks transpose
    printf '[run]\nhours = 24\nstep = 1min\ngap = 1e-8\n'
    for layer in "outbound,$outbound_peaks,no" "return,$return_peaks,yes"; do
        IFS=, read -r name peaks transpose <<<"$layer"
        printf '[demand %s]\nmatrix = %s\ntranspose = %s\n' "$name" "$1" "$transpose"
        printf 'mean = %s\namplitudes = %s\nperiods = 24h 12h\n' "$day_mean" "$day_amplitudes"
        printf 'peaks = %02d:00 %02d:00\n' "${peaks% *}" "${peaks#* }"
    done
}

# day_trips TRIPS_FILE HOUR: that scenario's demand at one hour, as a TNTP trip table.
day_trips() {
    awk -v hour="$2" -v mean="$day_mean" -v amplitudes="$day_amplitudes" \
        -v outbound="$outbound_peaks" -v back="$return_peaks" '
        function profile(peaks,   size, peak, turn) {
            split(amplitudes, size); split(peaks, peak); turn = atan2(0, -1) / 12
            return mean + size[1] * cos(turn * (hour - peak[1])) \
                        + size[2] * cos(2 * turn * (hour - peak[2]))
        }
        BEGIN { there = profile(outbound); home = profile(back) }
        /<NUMBER OF ZONES>/ { zones = $4 + 0 }
        /^[<~]/ { next }
        $1 == "Origin" { origin = $2 + 0; next }
        {
            gsub(/[:;]/, " ")
            for (i = 1; i < NF; i += 2) {
                trips[origin, $i + 0] += there * $(i + 1)
                trips[$i + 0, origin] += home * $(i + 1)
                total += (there + home) * $(i + 1)
            }
        }
        END {
            printf "<NUMBER OF ZONES> %d\n<TOTAL OD FLOW> %.6f\n<END OF METADATA>\n", zones, total
            for (from = 1; from <= zones; from++) {
                printf "\nOrigin %d\n", from
                for (to = 1; to <= zones; to++)
                    if (trips[from, to] > 0) printf "%d : %.12g;\n", to, trips[from, to]
            }
        }' "$1"
}

# central_nodes NODE_FILE PERCENT: "node x y" for that share of the nodes, nearest their centre.
central_nodes() {
    awk 'NR > 1 { n++; id[n] = $1; x[n] = $2; y[n] = $3; cx += $2; cy += $3 }
         END { for (i = 1; i <= n; i++)
                   printf "%.0f %d %d %d\n", (x[i] - cx / n)^2 + (y[i] - cy / n)^2, id[i], x[i], y[i] }' "$1" |
        sort -n | awk -v percent="$2" '{ row[NR] = $2 " " $3 " " $4 }
            END { for (i = 1; i <= NR * percent / 100; i++) print row[i] }' | sort -n
}

# cropped_network NET_FILE NODES: the links with both ends among the output of central_nodes.
cropped_network() {
    awk 'NR == FNR { kept[$1]; next }
         /<FIRST THRU NODE>|<NUMBER OF ZONES>/ { print }
         ($1 in kept) && ($2 in kept) { row[++n] = $0 }
         END { print "<NUMBER OF LINKS> " n "\n<END OF METADATA>"
               for (i = 1; i <= n; i++) print row[i] }' "$2" "$1"
}

# gravity_trips NET_FILE NODES: invented demand on all pairs of the network's zones. Each zone
# sends 750 veh/h, which fall off by a factor of e every 6 miles. Coordinates are in feet.
gravity_trips() {
    awk 'NR == FNR { if (/<NUMBER OF ZONES>/) last_zone = $4 + 0; linked[$1]; next }
         $1 <= last_zone && ($1 in linked) { n++; id[n] = $1; x[n] = $2; y[n] = $3 }
         END {
             print "<NUMBER OF ZONES> " last_zone "\n<END OF METADATA>"
             for (i = 1; i <= n; i++) {
                 sum = 0
                 for (j = 1; j <= n; j++)
                     sum += pull[j] = (i != j) * exp(-sqrt((x[i] - x[j])^2 + (y[i] - y[j])^2) / 31680)
                 print "Origin " id[i]
                 for (j = 1; j <= n; j++)
                     if (j != i) printf "%d : %.4g;\n", id[j], 750 * pull[j] / sum
             }
         }' "$1" "$2"
}
