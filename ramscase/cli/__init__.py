"""The `ramscase` command. Each subcommand imports what it needs, so that all start fast."""

import click

from ramscase import __version__
from ramscase.cli import accounts, baselines, calc, case, serve, tables
from ramscase.cli.base import Commands


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ramscase")
def main() -> None:
    """Safety and dependability cases that know when they are no longer true.

    Data lives in RAMSCASE_HOME, by default your user's data directory.
    """


for command in (
    serve.serve,
    serve.demo,
    accounts.project,
    accounts.user,
    tables.import_,
    tables.export,
    case.status,
    case.report,
    baselines.baseline,
    case.check_history,
    calc.calc,
):
    main.add_command(command)
