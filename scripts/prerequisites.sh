# shellcheck shell=bash
# Sourced by the other scripts: installs what they need on Debian, and names it elsewhere.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root" || exit 1
# The scripts, the tests and the docs all look for the build under target/.
export CARGO_TARGET_DIR=$root/target

say() { printf '== %s\n' "$*" >&2; }
fail() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

on_debian() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

links_with() { echo 'int main(void) { return 0; }' | cc -x c - -o /dev/null "$1" 2>/dev/null; }

# Whether this machine has what the Debian package $1 provides.
provided() {
    if on_debian; then
        [ "$(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
        return
    fi
    case $1 in
        libc6-dev) links_with -lm ;;
        libspooles-dev) links_with -lspooles ;;
        libarpack2-dev) links_with -larpack ;;
        liblapack-dev) links_with -llapack ;;
        python3-venv) python3 -c 'import ensurepip' 2>/dev/null ;;
        dpkg-dev) command -v dpkg-deb >/dev/null ;;
        *) command -v "$1" >/dev/null ;;
    esac
}

# Makes sure of the Debian packages named, or of their equivalents.
require() {
    local missing=() package as_root=()
    for package in "$@"; do
        provided "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    on_debian || fail "install your system's equivalents of these Debian packages: ${missing[*]}"
    if [ "$(id -u)" -ne 0 ]; then
        command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    say "About to install with apt-get: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq || say "Some package lists did not update; trying with the rest"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

require_rust() {
    command -v cargo >/dev/null || PATH=$PATH:$HOME/.cargo/bin
    command -v cargo >/dev/null || fail "cargo is missing: install Rust 1.89 or later"
    require gcc libc6-dev
}

conda=$(command -v micromamba mamba conda | head -n 1 || true)

# Makes sure that the folder $1 holds the conda-forge packages named after it.
from_conda_forge() {
    [ "$(cat "$1/installed" 2>/dev/null)" != "${*:2}" ] || return 0
    [ -n "$conda" ] || fail "put micromamba, mamba or conda on PATH, to install from conda-forge: ${*:2}"
    say "About to install from conda-forge, into $1: ${*:2}"
    rm -rf "$1"
    "$conda" create --yes --quiet --prefix "$root/$1" --override-channels --channel conda-forge "${@:2}"
    echo "${*:2}" >"$1/installed"
}

project_version() { sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml"; }

# Lets cargo link against glibc 2.28, which RHEL 8 has. $sysroot is where that lies.
link_for_old_glibc() {
    [ "$(uname -sm)" = "Linux x86_64" ] || fail "the released binaries are built on Linux for x86-64"
    from_conda_forge target/glibc sysroot_linux-64=2.28 libgcc
    sysroot=$root/target/glibc/x86_64-conda-linux-gnu/sysroot
    export CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=$root/target/glibc/cc
    printf '#!/usr/bin/env bash\nexec cc %q %q %q %q %q "$@"\n' \
        "--sysroot=$sysroot" "-B$sysroot/usr/lib64" "-L$sysroot/lib64" "-L$sysroot/usr/lib64" \
        "-L$root/target/glibc/lib" >target/glibc/cc
    chmod +x target/glibc/cc
}
