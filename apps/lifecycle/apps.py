from functools import partial

from django.apps import AppConfig


class LifecycleConfig(AppConfig):
    name = "apps.lifecycle"

    def ready(self) -> None:
        from apps.core.services import PROJECT_TEMPLATES, Template
        from apps.lifecycle.catalogue import catalogue
        from apps.lifecycle.services.adopting import apply

        for name, one in catalogue().items():
            PROJECT_TEMPLATES[name] = Template(one["title"], one["summary"], partial(apply, name))
