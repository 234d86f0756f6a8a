# shellcheck shell=bash
# What the test scripts share. Each takes the prefix of an installed spq as its argument.

set -euo pipefail
prefix=$1
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib
passed=0 failed=0 skipped=0

# check NAME COMMAND...: runs the command, and shows its output only if it fails.
check() {
    local name=$1 status
    shift
    set +e
    (set -e; "$@") > output.log 2>&1
    status=$?
    set -e
    if [ $status = 0 ]; then
        echo "ok      $name"
        passed=$((passed + 1))
    else
        echo "FAILED  $name"
        cat output.log
        failed=$((failed + 1))
    fi
}

# have PROGRAM: whether an optional program is there. With CI set, its absence is a failure.
have() {
    command -v "$1" > /dev/null && return
    echo "skipped what needs $1, which is not installed"
    if [ -n "${CI:-}" ]; then failed=$((failed + 1)); else skipped=$((skipped + 1)); fi
    return 1
}

c99() {
    # shellcheck disable=SC2086
    "${CC:-cc}" -std=c99 -pedantic -Wall -Wextra -Werror -O2 -g "$@" ${CPPFLAGS:-} ${LDFLAGS:-}
}

memcheck() {
    valgrind --quiet --error-exitcode=1 --leak-check=full "$@"
}

finish() {
    echo "$passed passed, $failed failed, $skipped skipped"
    [ $failed = 0 ]
}
