import os
import signal
import sys
from contextlib import closing
from typing import Any

import click

from ramscase.cli.base import Failure, note, open_database
from ramscase.cli.supervisor import Worker

THREADS = 8


def _load_demonstration() -> None:
    from apps.demo.loading import load_demonstration

    click.echo(f"{'Role':<10}{'Login':<16}Password")
    for login in load_demonstration():
        click.echo(f"{login.role:<10}{login.name:<16}{login.password}")


@click.command()
def demo() -> None:
    """Load the demonstration projects DOOR and LAMP, and print a login for each role."""
    open_database()
    _load_demonstration()


def _listen(host: str, port: int) -> Any:
    from django.conf import settings
    from waitress import create_server

    from ramscase.wsgi import application

    settings.ALLOWED_HOSTS.append(host)
    largest = settings.MAX_FILE_BYTES + 2**20
    try:
        return create_server(
            application,
            host=host,
            port=port,
            threads=THREADS,
            max_request_body_size=largest,
            ident="",
        )
    except (OSError, ValueError) as error:
        raise Failure(
            f"Cannot listen on {host}:{port} ({error}). Try another --port or --host."
        ) from None


@click.command()
@click.option("--demo", "with_demo", is_flag=True, help="Load the demonstration first.")
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
def serve(with_demo: bool, host: str, port: int) -> None:
    """Run the web server and a worker until Ctrl-C."""
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, lambda *_: sys.exit(0))
    open_database()
    from django.conf import settings

    from apps.accounts.models import User

    server = _listen(host, port)
    if os.geteuid() == 0:
        note("Running as root. For real use, start it as an ordinary user.")
    # The port is given up first, because the worker takes a moment to stop.
    with Worker(settings.HOME), closing(server):
        if with_demo:
            _load_demonstration()
        elif not User.objects.exists():
            click.echo("There is no account yet. Make one with: ramscase user create NAME --admin")
        settings.SEND_JOBS = True
        # A name with several addresses gets a server for each.
        port = getattr(server, "effective_port", None) or server.effective_listen[0][1]
        click.echo(f"\nramscase is at http://{f'[{host}]' if ':' in host else host}:{port}/")
        click.echo(f"Its data is in {settings.HOME}. Ctrl-C stops it.")
        server.run()
