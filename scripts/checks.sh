#!/usr/bin/env bash
# Every check, as `./run test` runs them. One that fails does not stop the others.
set -uo pipefail
cd "$(dirname -- "${BASH_SOURCE[0]}")/.." || exit

# Loading the settings makes a data folder, and no check may reach a real installation.
unset DATABASE_URL REDIS_URL DJANGO_SETTINGS_MODULE
for name in "${!RAMSCASE_@}"; do
    [[ $name = RAMSCASE_TEST_* ]] || unset "$name"
done
RAMSCASE_HOME=$(mktemp -d) || exit
export RAMSCASE_HOME
trap 'rm -rf "$RAMSCASE_HOME"' EXIT
trap 'exit 130' INT

failed=
check() {
    local title=$1 tool=$2
    shift 2
    printf '\n== %s\n' "$title"
    ".venv/bin/$tool" "$@" || failed+="${failed:+, }$title"
}

check lint ruff check .
check format ruff format --check .
check types mypy
check imports lint-imports
check migrations python manage.py makemigrations --check --dry-run
check tests python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal "$@"

printf '\n%s' "${MISSING_TOOLS-}"
if [ -n "$failed" ]; then
    echo "Failed: $failed."
    exit 1
fi
echo "Every check passed."
