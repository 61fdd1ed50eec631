#!/usr/bin/env bash
# Rewrite requirements.lock from pyproject.toml. Versions stay as they are unless
# `--upgrade` or `--upgrade-package NAME` is given.
set -euo pipefail
cd "$(dirname -- "${BASH_SOURCE[0]}")/.."

[ -x .venv/bin/uv ] || .venv/bin/python -m pip install --quiet uv
.venv/bin/uv pip compile pyproject.toml --extra test --universal --python-version 3.11 \
    --no-annotate --custom-compile-command scripts/lock.sh --quiet \
    --output-file requirements.lock "$@"
