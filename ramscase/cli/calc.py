import json
from typing import BinaryIO

import click

from ramscase.cli.base import Failure, print_json
from ramscase.methods.catalogue import METHODS
from ramscase.methods.method import InputError

MAX_BYTES = 20 * 2**20


def _inputs_help() -> str:
    lines = (
        f"{method.name}: "
        + ", ".join(i.name if i.required else f"[{i.name}]" for i in method.inputs)
        for method in METHODS.values()
    )
    return "\n\n".join(lines)


@click.command(epilog=_inputs_help())
@click.argument("method", type=click.Choice(list(METHODS)), metavar="METHOD")
@click.argument("file", type=click.File("rb"), default="-")
def calc(method: str, file: BinaryIO) -> None:
    """Run a method on JSON from FILE or standard input, and print JSON."""
    name, data = getattr(file, "name", "<stdin>"), file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise Failure(f"{name} is larger than {MAX_BYTES // 2**20} MB.")
    try:
        given = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise Failure(f"{name} is not valid JSON: {error}") from None
    try:
        print_json(METHODS[method].run(given))
    except InputError as error:
        raise Failure(f"{name}: {error}") from None
