"""What the Celery worker does: one task, and a sweeper beside it."""

import logging
import os
import signal
import threading
import time
from uuid import UUID

from celery.signals import worker_init, worker_ready
from django.conf import settings
from django.db import close_old_connections
from kombu.transport.sqlalchemy import Transport

from apps.jobs import queue_file, running, services
from ramscase.celery import app

logger = logging.getLogger(__name__)

# Not a transport option, because this transport hands all of those to SQLAlchemy.
Transport.polling_interval = 0.2


@app.task(name=services.TASK)  # type: ignore[untyped-decorator]
def run_job(id: str) -> None:
    running.run(UUID(id))


def _sweep_for_ever() -> None:
    server = os.environ.get("RAMSCASE_SERVER_PID")
    while True:
        if server and os.getppid() != int(server):
            # The `serve` that started this worker was killed, and nobody else would stop it.
            os.kill(os.getpid(), signal.SIGTERM)
            return
        try:
            close_old_connections()
            services.sweep()
            queue_file.drop_delivered()
        except Exception:
            logger.exception("The sweep failed and will be tried again")
        time.sleep(settings.JOB_LEASE_SECONDS / 5)


@worker_init.connect  # type: ignore[untyped-decorator]
def prepare_queue(**_: object) -> None:
    queue_file.prepare()


@worker_ready.connect  # type: ignore[untyped-decorator]
def start_sweeper(**_: object) -> None:
    threading.Thread(target=_sweep_for_ever, name="sweeper", daemon=True).start()
