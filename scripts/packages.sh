# shellcheck shell=bash disable=SC2034
# The Debian packages that the scripts need, and the way to get them. Sourced, not run.

build_packages=(
    g++ meson ninja-build pkg-config
    libcctz-dev
    libcli11-dev
    libevdev-dev
    libexif-dev
    libfmt-dev
    libfreetype-dev
    libfribidi-dev
    libgdk-pixbuf-2.0-dev
    libgif-dev
    libgpiod-dev
    libjpeg-dev
    libmosquitto-dev
    libpng-dev
    libserialport-dev
    libspdlog-dev
    libsystemd-dev
    libtomlplusplus-dev
    libutf8proc-dev
    libwebp-dev
    nlohmann-json3-dev
    scdoc
    zlib1g-dev
)

# Besides those, to build the Debian package.
deb_packages=(build-essential debhelper)

emulator_packages=(cpio device-tree-compiler kmod python3 qemu-system-arm)

run_packages=(dbus-daemon tzdata)

unit_test_packages=(libgmock-dev libgtest-dev librapidcheck-dev)

test_packages=(
    "${unit_test_packages[@]}"
    dbus-system-bus-common
    fonts-dejavu-core
    libglib2.0-dev
    libnss-wrapper
    python3-dbus
    locales
    mosquitto
    mosquitto-clients
    openssl
    python3-jeepney
    python3-jinja2
    python3-jsonschema
    python3-pil
    python3-pytest
    python3-pytest-xdist
    sigrok-cli
    systemd
    xfonts-base
    xfonts-unifont
    zsh
)

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "This needs root, and there is no sudo. As root, run: $*" >&2
        return 1
    fi
}

# Installs those of the named packages that are missing.
need_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian; going on as if these were installed: $*" >&2
        return
    fi
    local package missing=()
    for package; do
        if [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    # One unreachable source of the user's should not stop an install from the others.
    as_root apt-get update -qq >&2 || true
    local install=(as_root env DEBIAN_FRONTEND=noninteractive
        apt-get install -y -qq --no-install-recommends "${missing[@]}")
    if [[ " ${missing[*]} " == *" mosquitto "* ]]; then
        without_system_broker "${install[@]}" >&2
    else
        "${install[@]}" >&2
    fi
}

# Debian starts a broker along with its package, and again at each boot. The tests start their own.
without_system_broker() {
    local status=0
    [[ ! -d /run/systemd/system ]] || as_root systemctl mask --quiet --runtime mosquitto.service
    "$@" || status=$?
    [[ ! -d /run/systemd/system ]] || as_root systemctl unmask --quiet --runtime mosquitto.service
    if [[ -e /etc/init.d/mosquitto ]]; then
        as_root update-rc.d mosquitto disable
        as_root rm -f /etc/systemd/system/multi-user.target.wants/mosquitto.service
        # Without systemd there was no mask.
        as_root invoke-rc.d --quiet mosquitto stop || true
    fi
    return "$status"
}
