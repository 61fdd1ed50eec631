"""Upkeep of the SQLite file that carries Celery's messages where there is no Redis."""

import sqlite3
from contextlib import closing
from functools import cache

from django.conf import settings
from filelock import FileLock

from ramscase.celery import app


@cache
def prepare() -> None:
    """The transport looks before it creates its tables, so of two processes one would fail."""
    if settings.QUEUE_FILE:
        with FileLock(settings.HOME / "queue.lock"), app.connection_for_write() as connection:
            connection.default_channel.queue_declare(app.conf.task_default_queue)


def drop_delivered() -> None:
    """The transport only hides a delivered message, and reads past all of them at every poll."""
    if settings.QUEUE_FILE:
        with closing(sqlite3.connect(settings.QUEUE_FILE)) as queue, queue:
            queue.execute("DELETE FROM kombu_message WHERE NOT visible")
