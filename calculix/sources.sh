# shellcheck shell=bash
# Sourced by scripts/calculix: fetches upstream tarballs from Debian's or Ubuntu's source packages.
# It works in a private apt folder, so that the system's stays untouched.

downloads=${root:?}/target/calculix/downloads

# The Debian suites that have a tarball, and its SHA-256. The checksum stands in for their signatures, which
# an older system cannot check, and for their dates, which a lagging mirror cannot keep.
declare -A known=(
    [calculix-ccx_2.20]="bookworm b9a6075e181a777bbcfadd3ad21a70749dfdbb439373df3b4895cd2f438343ab"
    [calculix-ccx_2.23]="sid,forky 9c88385c10fb04f5dc6c4e98027a51bebdd8aee3920e05190d6c1dd08357d6e7"
    [calculix-ccx-test_2.23]="sid,forky be2259fd9a7b990d0453b30708e1b05f2cd4b6df4a90fa96f0e4abd1ae7beaa0"
    [spooles_2.2]="sid,bookworm a84559a0e987a1e423055ef4fdf3035d55b65bbe4bf915efaa1a35bef7f8c5dd"
)

# Runs apt-get or apt-cache on the private lists named $1.
private() {
    local apt=$downloads/apt/$1
    "$2" -qq -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$apt/sources" \
        -o "Dir::State::lists=$apt/lists" -o "Dir::Cache=$apt/cache" "${@:3}"
}

# Makes the private lists of the system's own sources, or of a suite on the system's Debian mirror.
list_sources() {
    local apt=$downloads/apt/$1 file mirror
    [ ! -d "$apt" ] || return 0
    mkdir -p "$apt"/{sources,lists/partial,cache/archives/partial}
    if [ "$1" = own ]; then
        for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
            [ -f "$file" ] || continue
            sed -E '/^deb-src /d; s/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$file" >"$apt/sources/${file##*/}"
        done
    else
        # shellcheck disable=SC2016
        mirror=$(private own apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
        [ -z "$mirror" ] || echo "deb-src [trusted=yes check-valid-until=no] $mirror $1 main" >"$apt/sources/suite.list"
    fi
    # Third-party repositories often have no sources; only the download itself has to succeed.
    private "$1" apt-get update >>"$downloads/log" 2>&1 || true
}

# The package versions of the source package $2 in the lists $1.
offered() {
    list_sources "$1"
    private "$1" apt-cache showsrc --only-source "$2" 2>/dev/null | sed -n 's/^Version: //p'
}

# Prints the path of the upstream tarball of the source package $1 in version $2, or fails.
fetch() {
    local suites checksum suite release tarball
    read -r suites checksum <<<"${known[$1_$2]:-}"
    mkdir -p "$downloads"
    for suite in kept own ${suites//,/ }; do
        if [ "$suite" != kept ]; then
            on_debian || return 1
            release=$(offered "$suite" "$1" | grep "^$2-" | sed -n 1p) || continue
            say "Downloading the source package $1 $release"
            # Only upstream's part is needed, so the rest may be missing.
            (cd "$downloads" && private "$suite" apt-get source --download-only --tar-only "$1=$release") \
                >>"$downloads/log" 2>&1 || true
        fi
        for tarball in "$downloads/$1_$2".orig.tar.*; do
            if [ -f "$tarball" ] && { [ -z "$checksum" ] || [ "$(sha256sum <"$tarball")" = "$checksum  -" ]; }; then
                echo "$tarball"
                return 0
            fi
        done
    done
    return 1
}

# Ubuntu takes the CalculiX that it has itself.
default_version() {
    local own=
    if on_debian && grep -qE '^ID(_LIKE)?=.*ubuntu' /etc/os-release; then
        own=$(offered own calculix-ccx | sed -n 's/^\(2\.2[0-3]\)-.*/\1/p' | sort | tail -n 1)
    fi
    echo "${own:-2.23}"
}
