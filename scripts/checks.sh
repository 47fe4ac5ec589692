# shellcheck shell=bash
# One line a check, for scripts that end with all_passed. Sourced, not run.

failed_checks=0

# check NAME COMMAND...: the command runs in a subshell that stops at its first error, and its
# output shows only if it fails.
check() {
    local name=$1 output status
    shift
    set +e
    output=$(
        set -e
        "$@" 2>&1
    )
    status=$?
    set -e
    if ((status == 0)); then
        echo "PASS $name"
    else
        uniq <<<"$output" | tail -n 60 | sed 's/^/    /' >&2
        echo "FAIL $name"
        failed_checks=$((failed_checks + 1))
    fi
}

# same EXPECTED ACTUAL
same() {
    [[ $1 == "$2" ]] && return
    printf 'expected: %s\n     got: %s\n' "$1" "$2"
    return 1
}

all_passed() {
    ((failed_checks == 0))
}
