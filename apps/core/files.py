"""Files, stored once under their SHA-256."""

import hashlib
import os
import tempfile
from pathlib import Path, PureWindowsPath
from typing import IO, Any, TypedDict

from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.http import FileResponse
from django.utils.translation import gettext as _

from apps.core.errors import Refused
from apps.core.text import clean_text


class StoredFile(TypedDict):
    name: str
    size: int
    sha256: str


class DurableStorage(FileSystemStorage):
    """A file is whole and on disk before it has its name."""

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: "File[bytes]") -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder, "draft")
            with draft.open("wb") as file:
                file.writelines(content.chunks())
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        return name


def _place(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


def _sha256(file: "File[bytes]") -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()


def store(file: "File[bytes]") -> StoredFile:
    name = " ".join(clean_text(PureWindowsPath(file.name or "").name).split())[-200:] or "file"
    if not file.size:
        raise Refused(_("%s is empty.") % name)
    if file.size > settings.MAX_FILE_BYTES:
        limit = settings.MAX_FILE_BYTES // 2**20
        raise Refused(_("%(name)s is larger than %(limit)d MB.") % {"name": name, "limit": limit})
    sha256 = _sha256(file)
    if not is_intact(sha256):
        default_storage.save(_place(sha256), file)
    return {"name": name, "size": file.size, "sha256": sha256}


def is_intact(sha256: str) -> bool:
    if not default_storage.exists(_place(sha256)):
        return False
    with default_storage.open(_place(sha256)) as file:
        return _sha256(file) == sha256


def open_stored(stored: Any) -> IO[bytes]:
    if not is_intact(stored["sha256"]):
        message = _("The stored copy of %s is missing or damaged. Upload the same file again.")
        raise Refused(message % stored["name"])
    return default_storage.open(_place(stored["sha256"]))


def read_stored(stored: Any) -> bytes:
    with open_stored(stored) as file:
        return file.read()


def download(stored: Any) -> FileResponse:
    """Always an attachment, so that an uploaded page or picture never runs as one of ours."""
    return FileResponse(open_stored(stored), as_attachment=True, filename=stored["name"])
