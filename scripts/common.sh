# shellcheck shell=bash
# What the scripts share. Source it; it sets $root.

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
quick_packages=(xvfb xauth assimp-testmodels ffmpeg locales)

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

# The tests that are not quick try exports in real readers, jobs on a real Slurm, and the real Debian package.
install_for_all_tests() {
    local other_packages=(
        blender python3-numpy chromium
        python3-venv libgl1 libsm6 libxfixes3 libxi6 libxkbcommon0 libxrender1 libxt6
        munge slurm-client slurmctld slurmd hostname dpkg-dev file desktop-file-utils shared-mime-info
    )
    command -v npm >/dev/null || other_packages+=(nodejs npm)
    install_missing "${app_packages[@]}" "${quick_packages[@]}" "${other_packages[@]}"
    local readers=$root/build/release/readers
    if [[ ! -d $readers/node_modules/gltf-validator || ! -d $readers/node_modules/tinyusdz ]]; then
        mkdir -p "$readers"
        npm install --prefix "$readers" --no-save --no-package-lock --no-audit --no-fund --ignore-scripts \
            gltf-validator@2.0.0-dev.3.10 tinyusdz@0.9.0-rc10 >&2
    fi
    # The copy is made last, so an install that was cut short, or a change of version, is done again.
    local pinned=$root/tests/export/readers/requirements.txt
    if ! cmp -s "$pinned" "$readers/python/requirements.txt"; then
        /usr/bin/python3 -m venv --clear "$readers/python"
        "$readers/python/bin/python" -m pip install --only-binary :all: --no-compile --requirement "$pinned" >&2
        cp "$pinned" "$readers/python"
    fi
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

# exec_with_display COMMAND...: on a virtual display if there is no other.
exec_with_display() {
    if [[ -z ${DISPLAY:-} && -z ${WAYLAND_DISPLAY:-} ]]; then
        exec xvfb-run --auto-servernum --server-args "-screen 0 1600x1000x24" "$@"
    fi
    exec "$@"
}
