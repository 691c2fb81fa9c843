# Sourced by ./run, ./run-tests and .ci/run. `prepare EXTRAS` makes .venv if need be and puts it on PATH.
prepare() {
    local root wanted python
    root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
    wanted="$root/.venv/installed-${1:-base}-$(cat "$root/pyproject.toml" "$root/constraints.txt" | cksum | cut -d' ' -f1)"
    if [ ! -e "$wanted" ]; then
        for python in python3 python3.13 python3.12 python3.11 ""; do
            [ -n "$python" ] || { echo "finhealth-db needs Python 3.11 or later on PATH." >&2; return 1; }
            "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && break
        done
        echo "Installing into .venv. This happens once, and takes a minute or two." >&2
        [ -x "$root/.venv/bin/pip" ] || "$python" -m venv "$root/.venv" >&2
        (cd "$root" && .venv/bin/python -m pip install --quiet --disable-pip-version-check \
            --constraint constraints.txt --editable ".${1:+[$1]}" >&2)
        touch "$wanted"
    fi
    export PATH="$root/.venv/bin:$PATH"
}
