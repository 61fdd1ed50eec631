import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ramscase.settings")

app = Celery("ramscase", include=["apps.jobs.worker"])
app.config_from_object("django.conf:settings", namespace="CELERY")
