"""The phase models and project templates that the files under data/ hold."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_DATA = Path(__file__).parent / "data"


def _read(folder: str) -> dict[str, dict[str, Any]]:
    files = sorted((_DATA / folder).glob("*.toml"))
    return {file.stem: tomllib.loads(file.read_text(encoding="utf-8")) for file in files}


@cache
def catalogue() -> dict[str, dict[str, Any]]:
    """Templates, each with the phases of its model, and then the models by themselves."""
    models = _read("models")
    return {name: models[one["model"]] | one for name, one in _read("templates").items()} | models
