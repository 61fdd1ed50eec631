import click

from ramscase.cli import base


@click.group()
def baseline() -> None:
    """Name positions in a project's history."""


@baseline.command("create")
@click.argument("name")
@base.project_option
@base.as_option
def create(name: str, key: str, username: str | None) -> None:
    """Name the project as it stands now. A baseline can never be changed."""
    project = base.open_project(key)
    from apps.lifecycle.services.baselines import create_baseline

    made = create_baseline(project, base.actor_named(username), name)
    click.echo(f"Created baseline {made.ref} at history position {made.shows}, hash {made.hash}.")
