# shellcheck shell=bash
# What the scripts share: where the project is, its Debian packages, and building it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

build_packages=(gcc libc6-dev make cmake pkg-config libigraph-dev libglpk-dev libgsl-dev
    libjansson-dev libinih-dev libcsv-dev libhdf5-dev libxml2-dev zlib1g-dev libreadosm-dev
    tzdata)
# shellcheck disable=SC2034 # used by the scripts that source this file
figure_packages=(gnuplot-nox fonts-dejavu-core)

is_installed() {
    # Any of gnuplot's packages will do, and they replace one another.
    if [[ $1 == gnuplot-nox ]] && command -v gnuplot >/dev/null; then
        return 0
    fi
    [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]
}

# install_packages PACKAGE...: installs those that are missing, and says so.
install_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        return 0 # not Debian: CMake names what it cannot find
    fi
    local missing=() package as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    if ((${#missing[@]} == 0)); then
        return 0
    fi
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing. Ask an administrator to run:" >&2
            echo "  apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing Debian packages${as_root:+ with sudo}: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 </dev/null || true # one stale source need not stop us
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y --no-install-recommends "${missing[@]}"
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    if ! output=$("$@" 2>&1 </dev/null); then
        printf '%s\n' "$output" >&2
        return 1
    fi
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
    install_packages "${build_packages[@]}"
    quietly cmake -S "$root" -B "$root/$1" "${@:2}"
}

# build FOLDER [TARGET]
build() {
    quietly cmake --build "$root/$1" --parallel "$(nproc)" ${2:+--target "$2"}
}

# Brings build/wardrop-track up to date.
build_program() {
    if [[ ! -x $root/build/wardrop-track ]]; then
        install_packages "${build_packages[@]}"
        echo "Building wardrop-track; this happens once." >&2
        configure build
    fi
    build build wardrop-track
}
