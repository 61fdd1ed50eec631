import sys

import click

from ramscase.cli.base import actor_named, as_option, note, open_database, open_project

ROLES = ["manager", "engineer", "assessor", "customer", "viewer"]
stdin_option = click.option(
    "--password-stdin", is_flag=True, help="Read the password; otherwise one is made and printed."
)


@click.group()
def project() -> None:
    """Create projects."""


@project.command("create")
@click.argument("key")
@click.option("--name", default="")
@click.option(
    "--template",
    default="",
    metavar="NAME",
    help="A template or phase model, such as road-vehicle or en-50126.",
)
@as_option
def create_project(key: str, name: str, template: str, username: str | None) -> None:
    """Create a project. With --as, that user manages it."""
    open_database()
    from apps.core import services

    created = services.create_project(actor_named(username), key, name, template=template)
    click.echo(f"Created project {created.key}.")


@click.group()
def user() -> None:
    """Create accounts, roles, passwords and API tokens."""


def _password(from_stdin: bool) -> str:
    from apps.accounts.services import new_password

    return sys.stdin.readline().rstrip("\r\n") if from_stdin else new_password()


@user.command("create")
@click.argument("name")
@stdin_option
@click.option("--admin", is_flag=True, help="May create and manage every project.")
@click.option("--full-name", default="", help="Printed beside their decisions.")
@click.option("--project", "key", metavar="KEY")
@click.option("--role", type=click.Choice(ROLES))
@as_option
def create_user(
    name: str,
    password_stdin: bool,
    admin: bool,
    full_name: str,
    key: str | None,
    role: str | None,
    username: str | None,
) -> None:
    """Create an account, and perhaps make it a member of a project."""
    if bool(key) != bool(role):
        raise click.UsageError("--project and --role go together.")
    open_database()
    from django.db import transaction

    from apps.accounts import services as accounts
    from apps.core import services

    joined, password = open_project(key) if key else None, _password(password_stdin)
    with transaction.atomic():
        with services.as_invalid():
            created = accounts.create_user(name, password, full_name=full_name, admin=admin)
        if joined:
            services.set_role(joined, actor_named(username), created, role)
    note(f"Created the account {name}." + ("" if password_stdin else " Its password is:"))
    if not password_stdin:
        click.echo(password)


@user.command("role")
@click.argument("name")
@click.option("--project", "key", required=True, metavar="KEY")
@click.option("--role", type=click.Choice([*ROLES, "none"]), required=True)
@as_option
def set_role(name: str, key: str, role: str, username: str | None) -> None:
    """Give an account its role in a project."""
    joined = open_project(key)
    from apps.core import services

    member = services.find_user(name)
    services.set_role(joined, actor_named(username), member, None if role == "none" else role)


@user.command("password")
@click.argument("name")
@stdin_option
def set_password(name: str, password_stdin: bool) -> None:
    """Replace a forgotten password."""
    open_database()
    from apps.accounts import services as accounts
    from apps.core import services

    found, password = services.find_user(name), _password(password_stdin)
    with services.as_invalid():
        accounts.set_password(found, password)
    if not password_stdin:
        click.echo(password)


@user.command()
@click.argument("name")
def token(name: str) -> None:
    """Print a new API token."""
    open_database()
    from apps.accounts.services import create_token
    from apps.core.services import find_user

    click.echo(create_token(find_user(name)))
