# shellcheck shell=bash
# Building with Meson. Sourced, not run.

# As many compilers as the cores and the memory allow.
build_jobs() {
    # The largest source file takes the compiler a little less than this.
    local job_megabytes=700 available jobs
    available=$(awk '/^MemAvailable:/ { print int($2 / 1024) }' /proc/meminfo)
    jobs=$((available / job_megabytes))
    echo $((jobs < 1 ? 1 : jobs > $(nproc) ? $(nproc) : jobs))
}

# configure FOLDER [OPTION...]. A folder that is set up already keeps the options not named here.
configure() {
    local folder=$1 log
    shift
    if [[ ! -f $folder/build.ninja ]]; then
        # Debug information would cost a small Pi much time and memory.
        set -- setup "$folder" -Ddebug=false "$@"
    elif (($#)); then
        set -- configure "$folder" "$@"
    else
        return 0
    fi
    if ! log=$(meson "$@" 2>&1); then
        echo "$log" >&2
        return 1
    fi
}

# build FOLDER [TARGET...]
build() {
    # A batch names its files by their whole paths, which would keep two clones from sharing a cache.
    CCACHE_BASEDIR=$PWD ninja -j "$(build_jobs)" -C "$@" >&2
}
