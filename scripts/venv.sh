# shellcheck shell=bash disable=SC2154
# Part of ./run: .venv/ and the locked packages in it.

find_python() {
    local range name
    # A Python newer than the lock was made for may lack wheels, so it comes last.
    for range in '< (3, 14)' ''; do
        for name in python3 python3.13 python3.12 python3.11 python3.14 python; do
            if "$name" -c "import sys; sys.exit(not (3, 11) <= sys.version_info $range)" 2>/dev/null; then
                echo "$name"
                return
            fi
        done
    done
    return 1
}

venv_is_usable() {
    # Its scripts hold absolute paths, so it does not survive a move of the checkout.
    [ ! -f "$venv/checkout" ] || [ "$(cat "$venv/checkout")" = "$root" ] || return 1
    "$venv/bin/python" -c 'import pip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
}

ensure_venv() {
    local python package
    venv_is_usable && return
    python=$(find_python) ||
        die "ramscase needs Python 3.11 or newer. Debian, Ubuntu: sudo apt install python3-venv. macOS: brew install python@3.13."
    if ! "$python" -c 'import ensurepip, venv' 2>/dev/null; then
        package=$("$python" -c 'import sys; print("python3.%d-venv" % sys.version_info[1])')
        apt_install "$package" ||
            die "Python's venv module is missing. Debian, Ubuntu: sudo apt install $package"
    fi
    say "Making .venv/ with $("$python" --version)..."
    "$python" -m venv --clear "$venv" || die "$venv could not be made."
    printf '%s\n' "$root" >"$venv/checkout"
}

# Prints a dot for each package, and pip's own words only if it fails.
pip_install() {
    local log=$venv/install.log line
    if ! "$venv/bin/python" -u -m pip install --disable-pip-version-check --no-input \
        --prefer-binary --constraint requirements.lock "$@" 2>&1 | tee "$log" |
        while IFS= read -r line; do
            case $line in
            Collecting*) printf . >&2 ;;
            "Installing collected"*) printf ' unpacking ' >&2 ;;
            esac
        done; then
        say
        tail -n 20 "$log" >&2
        die "The installation failed; all of its output is in $log. Run ./run again to retry."
    fi
}

ensure_python_packages() {
    local wanted target=.
    wanted=$(cat "$root/requirements.lock" "$root/pyproject.toml" | cksum)
    [ "$(cat "$venv/installed-$mode" 2>/dev/null)" != "$wanted" ] || return 0
    [ "$mode" = serve ] || target='.[test]'
    printf 'Installing Python packages, which takes a minute or two ' >&2
    (
        cd "$root" || exit
        # The build tools come from the lock too, which an isolated build would ignore.
        pip_install hatchling editables
        pip_install --no-build-isolation --editable "$target"
    )
    say "done."
    rm -f "$venv"/installed-*
    echo "$wanted" | tee "$venv/installed-serve" >"$venv/installed-$mode"
}
