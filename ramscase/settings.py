"""Django settings. Everything an operator may change is an environment variable."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
import fontpkg_inter
from django.core.exceptions import ImproperlyConfigured

from ramscase import __version__
from ramscase.home import home_folder, secret_key


def _listed(variable: str) -> list[str]:
    return [part.strip() for part in os.environ.get(variable, "").split(",") if part.strip()]


def _positive(variable: str, default: int) -> float:
    text = os.environ.get(variable) or str(default)
    with suppress(ValueError):
        if 0 < float(text) <= 10**8:
            return float(text)
    raise ImproperlyConfigured(f"{variable} must be a number above 0 and up to 1e8, not “{text}”.")


def _time_zone() -> str:
    name = os.environ.get("RAMSCASE_TIME_ZONE") or "UTC"
    try:
        return ZoneInfo(name).key
    except (KeyError, ValueError, OSError):
        message = f"RAMSCASE_TIME_ZONE must be a name such as Europe/Prague, not “{name}”."
        raise ImproperlyConfigured(message) from None


def _database(home: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL") or "sqlite:///ramscase.sqlite3"
    try:
        found: dict[str, Any] = dict(dj_database_url.parse(url))
    except ValueError:
        found = {}
    if found.get("ENGINE") == "django.db.backends.postgresql":
        found["OPTIONS"] = {"connect_timeout": 10} | found.get("OPTIONS", {})
    elif found.get("ENGINE") == "django.db.backends.sqlite3":
        # Server and worker have different working folders, and must mean the same file.
        found["NAME"] = home / found["NAME"]
        found["OPTIONS"] = {
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 120,
        }
    else:
        # Its value is not repeated, because it may hold a password.
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgres://USER:PASSWORD@HOST:PORT/NAME, "
            "with special characters percent-encoded."
        )
    return found | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


def _redis_url() -> str:
    url = os.environ.get("REDIS_URL", "")
    with suppress(ValueError):
        parts = urlsplit(url)
        if not url or (parts.scheme in ("redis", "rediss") and parts.port != 0):
            return url
    raise ImproperlyConfigured("REDIS_URL must look like redis://HOST:PORT/0.")


_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

HOME = home_folder()
SECRET_KEY = os.environ.get("RAMSCASE_SECRET_KEY") or secret_key(HOME)
DEBUG = os.environ.get("RAMSCASE_DEBUG") == "1"
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *_listed("RAMSCASE_HOSTS")]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "lucide",
    "apps.accounts",
    "apps.core",
    "apps.jobs",
    "apps.records",
    "apps.exchange",
    "apps.breakdown",
    "apps.requirements",
    "apps.reviews",
    "apps.analyses",
    "apps.phases",
    "apps.evidence",
    "apps.cbc",
    "apps.hazards",
    "apps.fmea",
    "apps.lifecycle",
    "apps.reports",
    "apps.gates",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "apps.core.middleware.content_security_policy",
]

ROOT_URLCONF = "ramscase.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "apps.core.visits.visit_context",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "lucide.templatetags.lucide",
                "apps.records.tags",
            ],
        },
    }
]

DATABASES = {"default": _database(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "projects"
LOGOUT_REDIRECT_URL = "login"

LANGUAGE_CODE = "en"
TIME_ZONE = _time_zone()

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static", ("fonts", fontpkg_inter.ROOT / "files")]
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": {
        "BACKEND": "apps.core.files.DurableStorage",
        "OPTIONS": {"location": HOME / "files"},
    },
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
MAX_FILE_BYTES = 500 * 1024 * 1024
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["apps.accounts.api.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "apps.core.api.base.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "apps.core.api.base.explain_refusal",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "ramscase",
    "VERSION": __version__,
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
}

QUEUE_FILE = None if _redis_url() else HOME / "queue.sqlite3"
CELERY_BROKER_URL = _redis_url() or f"sqla+sqlite:///{quote(str(QUEUE_FILE))}"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False

# Commands switch this off and run their jobs themselves.
SEND_JOBS = True
# Heavy jobs run in a process of their own, under the two caps below.
ISOLATE_JOBS = True
JOB_LEASE_SECONDS = _positive("RAMSCASE_JOB_LEASE_SECONDS", 15)
JOB_SECONDS = _positive("RAMSCASE_JOB_SECONDS", 1800)
JOB_MEGABYTES = int(_positive("RAMSCASE_JOB_MEGABYTES", 4096))

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
