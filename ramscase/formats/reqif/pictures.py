"""Pictures, recognised by their content, from the archive or from a data: address."""

import posixpath
from base64 import b64decode
from hashlib import sha256
from io import BytesIO
from urllib.parse import unquote

from . import limits
from .model import Picture

_FORMATS = {"PNG": "image/png", "JPEG": "image/jpeg", "MPO": "image/jpeg", "GIF": "image/gif"}


def attachment_name(address: str) -> str:
    """One spelling for a path, which cannot lead out of the archive."""
    return posixpath.normpath("/" + unquote(address).replace("\\", "/").lstrip("/"))[1:]


def _media_type(data: bytes) -> str:
    from PIL import Image

    try:
        with Image.open(BytesIO(data), formats=["PNG", "JPEG", "GIF"]) as image:
            if image.width * image.height > limits.MAX_PICTURE_PIXELS:
                return ""
            image.verify()
            return _FORMATS[image.format or ""]
    except Exception:  # Pillow reports damage with many kinds of exception.
        return ""


class Gallery:
    """Resolves addresses to digests, and keeps the pictures that were asked for."""

    def __init__(self, attachments: dict[str, bytes]) -> None:
        self.attachments = attachments
        self.pictures: dict[str, Picture] = {}
        self.digests: dict[str, str] = {}

    def resolve(self, address: str) -> str:
        key = address if address.startswith("data:") else "/" + attachment_name(address)
        if key not in self.digests:
            self.digests[key] = self.load(key)
        return self.digests[key]

    def load(self, key: str) -> str:
        name, data = "", self.attachments.get(key[1:], b"")
        if key.startswith("/"):
            name = posixpath.basename(key)
        else:
            try:
                data = b64decode(unquote(key.partition(";base64,")[2]))
            except ValueError:
                return ""
        if not data or not (media_type := _media_type(data)):
            return ""
        digest = sha256(data).hexdigest()
        name = name or f"picture.{media_type.partition('/')[2]}"
        self.pictures.setdefault(digest, Picture(name, media_type, data))
        return digest
