# Sourced by ./run, ./run-tests and .ci/run. `prepare EXTRAS` makes .venv if need be and puts it on PATH.

# The range of requires-python in pyproject.toml.
is_supported() {
    "$1" -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))' 2>/dev/null
}

find_python() {
    local python
    for python in python3 python3.13 python3.12 python3.11; do
        is_supported "$python" && echo "$python" && return
    done
    echo "finhealth-db needs Python 3.11, 3.12 or 3.13 on PATH, because dbt does not run on 3.14. Install one of those." >&2
    return 1
}

prepare() {
    local root wanted python
    root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
    wanted="$root/.venv/installed-${1:-base}-$(cd "$root" && cat pyproject.toml constraints.txt finhealth_db/version.py | cksum | cut -d' ' -f1)"
    if [ ! -e "$wanted" ]; then
        python=$(find_python) || return 1
        echo "Installing into .venv. This happens once, and takes a minute or two." >&2
        { [ -x "$root/.venv/bin/pip" ] && is_supported "$root/.venv/bin/python"; } || "$python" -m venv --clear "$root/.venv" >&2
        (cd "$root" && .venv/bin/python -m pip install --quiet --disable-pip-version-check \
            --constraint constraints.txt --editable ".${1:+[$1]}" >&2)
        touch "$wanted"
    fi
    export PATH="$root/.venv/bin:$PATH"
}
