# shellcheck shell=bash disable=SC2154,SC2034
# Release 1.0 as a baseline for scripts/bench.

release_commit=1a323dd
release=${BENCH_RELEASE:-}
[[ -z $release || $release == - ]] || release=$(realpath -e "$release")

# Whether there is a release to compare with. Unless one was named, the first call builds it.
have_release() {
    if [[ -z $release ]] && git -C "$root" cat-file -e "$release_commit" 2>/dev/null; then
        echo "Building release 1.0; BENCH_RELEASE can name one that is built." >&2
        mkdir "$scratch/release"
        git -C "$root" archive "$release_commit" | tar -x -C "$scratch/release"
        quietly cmake -S "$scratch/release" -B "$scratch/release/build" || exit 1
        quietly cmake --build "$scratch/release/build" --parallel "$(nproc)" --target wardrop-track ||
            exit 1
        release=$scratch/release/build/wardrop-track
    elif [[ -z $release ]]; then
        echo "This copy lacks commit $release_commit; BENCH_RELEASE can name release 1.0." >&2
        release=-
    fi
    [[ $release != - ]]
}

# run_capped PROGRAM FOLDER ARGUMENT...: sets `at_least` if it was stopped or missed its gap.
run_capped() {
    measure timeout "$cap" "$1" "${@:3}" --threads "$threads" --no-plots --quiet --out "$2"
    at_least=""
    case $status in
    0) ;;
    3 | 124) at_least="at least " ;;
    *) fail "$1 ${*:3}" ;;
    esac
}

# speed_up ARGUMENT...: after run_ours with the same arguments, sets `gain` to the release's time
# over ours, or to "-".
speed_up() {
    local ours=$seconds seconds megabytes cores at_least
    gain=-
    if have_release; then
        run_capped "$release" release-results "$@"
        printf -v gain '%s%.2f' "$at_least" "$(calculate "$seconds / $ours")"
    fi
}

versus_heading() {
    have_release || true
    printf '\n| %s | s | cores | MB | 1.0, s | 1.0, cores | 1.0, MB | speed ratio | aim | memory ratio |\n' "$1"
    printf '|---|---|---|---|---|---|---|---|---|---|\n'
}

# versus LABEL AIM ARGUMENT...: a row under that heading. AIM is the least speed ratio wanted.
# Leaves our own time and memory in `ours` and `our_memory`, and whether we ended in `ended`.
versus() {
    run_capped "$program" results "${@:3}"
    ours=$seconds our_memory=$megabytes ended=yes
    [[ -z $at_least ]] || ended=""
    printf '| %s | %s%.3f | %.2f | %.0f ' "$1" "$at_least" "$seconds" "$cores" "$megabytes"
    if [[ -z $ended ]] || ! have_release; then
        printf '| | | | | %s | |\n' "$2"
        return
    fi
    run_capped "$release" release-results "${@:3}"
    printf '| %s%.3f | %.2f | %.0f | %s%.2f | %s | %.2f |\n' "$at_least" "$seconds" "$cores" \
        "$megabytes" "$at_least" "$(calculate "$seconds / $ours")" "$2" \
        "$(calculate "$our_memory / $megabytes")"
}
