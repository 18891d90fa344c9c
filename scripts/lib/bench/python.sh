# shellcheck shell=bash disable=SC2154
# a kept Python model against runs of the program, and its memory

bench_python() {
    install_packages python3-pandas
    build build wardrop
    PYTHONPATH=${program%/*}/python /usr/bin/python3 -B "$root/scripts/lib/bench/python.py" \
        "$program" "$data" "$threads"
}
