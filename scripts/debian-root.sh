# shellcheck shell=bash
# Debian systems in a folder, for cross builds and checks. Sourced after packages.sh, not run.

# The Debian mirror that this machine's apt uses. DEBIAN_MIRROR names another.
debian_mirror() {
    local mirror=${DEBIAN_MIRROR:-}
    if [[ -z $mirror ]]; then
        # shellcheck disable=SC2016
        mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    fi
    if [[ -z $mirror ]]; then
        echo "apt knows no Debian mirror; run apt-get update, or set DEBIAN_MIRROR" >&2
        return 1
    fi
    echo "$mirror"
}

# make_root FOLDER RELEASE OPTION...: runs mmdebstrap, unless FOLDER was made with these options.
make_root() {
    local folder=$1 release=$2 mirror
    shift 2
    [[ -d $folder && $(cat "$folder.options" 2>/dev/null) == "$release $*" ]] && return
    need_packages mmdebstrap debian-archive-keyring
    mirror=$(debian_mirror) || return
    echo "Fetching Debian $release into $folder" >&2
    rm -f "$folder.options"
    as_root rm -rf --one-file-system "$folder"
    mkdir -p "$(dirname "$folder")"
    # Its hooks talk even with --quiet.
    as_root mmdebstrap --quiet --mode=root --skip=check/qemu \
        --hook-dir=/usr/share/mmdebstrap/hooks/merged-usr \
        --dpkgopt=force-unsafe-io "$@" "$release" "$folder" "$mirror" >/dev/null || return
    echo "$release $*" >"$folder.options"
}

# in_root FOLDER COMMAND...: the command's mounts and processes end with it.
in_root() {
    local folder=$1
    shift
    as_root unshare --pid --fork --kill-child --mount-proc --root="$folder" \
        env -i PATH=/usr/sbin:/usr/bin HOME=/root LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive "$@"
}

# The packages that a .deb depends on, for --include.
depends_of() {
    dpkg-deb --field "$1" Depends | sed -E 's/ [(|][^,]*//g; s/ //g; s/default-dbus-system-bus/dbus/'
}
