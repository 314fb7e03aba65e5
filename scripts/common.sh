# shellcheck shell=bash
# What scripts/run, scripts/test and scripts/lint share. Source it; it sets $root.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Paths in the compiler cache are relative, so another checkout reuses this one's objects.
export CCACHE_BASEDIR=$root

# Debian 12 packages that building and running the application need.
# shellcheck disable=SC2034
app_packages=(
    g++ cmake ninja-build ccache mold pkg-config python3
    qt6-base-dev qt6-qpa-plugins libqt6opengl6-dev libqt6svg6 libgl1-mesa-dri fonts-dejavu-core
    libvtk9-dev libeigen3-dev libassimp-dev libtbb-dev libhwy-dev libopenvdb-dev libimath-dev libboost-dev
    libbullet-dev libembree-dev libopenexr-dev nlohmann-json3-dev libcli11-dev libzstd-dev libxxhash-dev
    libqhull-dev libtinygltf-dev libmeshoptimizer-dev libpugixml-dev zlib1g-dev
    libopenimageio-dev libopencolorio-dev libstb-dev libdraco-dev
)

# install_missing PACKAGE...
install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. The build needs the equivalents of: $*" >&2
        return
    fi
    local installed package missing=() as_root=()
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n')
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if (($(id -u) != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}" >&2
}

# configure [CMAKE_OPTION...]: the first time, or whenever options are given.
configure() {
    if (($# > 0)) || [[ ! -f $root/build/release/build.ninja ]]; then
        cmake -S "$root" --preset release "$@" >&2
    fi
}

# build TARGET...: it prints to standard error, which leaves the program's own
# output clean for pipes.
build() {
    ninja -C "$root/build/release" -j "$(nproc)" "$@" >&2
}
