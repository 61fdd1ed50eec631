import gc

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class CoreConfig(AppConfig):
    name = "apps.core"

    def ready(self) -> None:
        # At the usual threshold, a large change spends a quarter of its time in collections
        # that walk its own live drafts, and more the larger it is.
        gc.set_threshold(50_000)
        for name in ("kinds", "derived", "tables", "tasks"):
            autodiscover_modules(name)
