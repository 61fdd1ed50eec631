# shellcheck shell=bash disable=SC2154
# Part of ./run: what pip cannot install.

PANGO_PACKAGES=(libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0)

# Debian package : a command that it provides : the tests that are skipped without it
TEST_TOOLS=(
    "chromium:chromium:the browser tests"
    "poppler-utils:pdftotext:the tests that read PDFs"
    "git:git:the test of installing from a git URL"
    "procps:ps:the tests that stop and kill the worker"
)

has() { command -v "$1" >/dev/null 2>&1; }
is_debian() { has apt-get && has dpkg-query; }

# Fails where it may not install. Only `./run test` tries sudo, and never asks for a password.
apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=120) output
    is_debian || return 1
    if [ "$(id -u)" != 0 ]; then
        { [ "$mode" = test ] && has sudo && sudo -n true 2>/dev/null; } || return 1
        apt=(sudo -n "${apt[@]}")
    fi
    say "Installing system packages: $*..."
    if [ -z "${apt_updated-}" ]; then
        "${apt[@]}" update >&2 </dev/null || true
        apt_updated=yes
    fi
    output=$("${apt[@]}" install --no-install-recommends "$@" 2>&1 </dev/null) && return
    say "$output"
    return 1
}

has_pango() {
    local package
    if is_debian; then
        for package in "${PANGO_PACKAGES[@]}"; do
            [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) = *"ok installed"* ]] || return 1
        done
    else
        "$venv/bin/python" -c 'import weasyprint' >/dev/null 2>&1
    fi
}

ensure_pango() {
    if [ "$(uname)" = Darwin ]; then
        # Homebrew's libraries are not on the loader's path.
        export DYLD_FALLBACK_LIBRARY_PATH=${DYLD_FALLBACK_LIBRARY_PATH:-/opt/homebrew/lib:/usr/local/lib:/usr/lib}
    fi
    has_pango && return
    apt_install "${PANGO_PACKAGES[@]}" && return
    say "Pango is missing, so no PDF can be made and the tests of PDFs fail. To install it:"
    say "  Debian, Ubuntu: sudo apt install ${PANGO_PACKAGES[*]}"
    say "  Fedora:         sudo dnf install pango"
    say "  macOS:          brew install pango"
}

ensure_test_tools() {
    local entry package command tests
    export MISSING_TOOLS=
    for entry in "${TEST_TOOLS[@]}"; do
        IFS=: read -r package command tests <<<"$entry"
        has "$command" || apt_install "$package" ||
            MISSING_TOOLS+="Skipped $tests: $command is missing (Debian: $package)."$'\n'
    done
}
