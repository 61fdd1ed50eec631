"""WeasyPrint, confined to the report's own assets. No other module imports it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import fontpkg
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.core import files
from apps.core.errors import Refused

FONT_URL = "asset:inter"
POINTS_PER_PIXEL = 0.75

# Spreadsheets carry these as line breaks; the other controls have no glyph.
_LINE_BREAKS = re.compile("[\x0b\x0c\x85\u2028\u2029]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Page:
    """What is remembered of a laid-out page, in PDF points from its bottom left corner."""

    landscape: bool
    anchors: dict[str, float]  # name -> height of its top edge
    links: list[tuple[str, tuple[float, float, float, float]]]  # anchor name, rectangle


class Layout:
    """Laid-out pages. They are large, so write them and let them go."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self.pages = [_describe(page) for page in document.pages]

    def write(self, page_count: int) -> bytes:
        """The first pages as a PDF without links, which can be resolved only after joining."""
        pages = self._document.pages[:page_count]
        for page in pages:
            page.links, page.anchors, page.bookmarks = [], {}, []
        return bytes(self._document.copy(pages).write_pdf())


class Engine:
    """Holds the fonts and parsed stylesheets that all pieces of one report share."""

    def __init__(self, stylesheets: Sequence[str] = (), pictures: Collection[str] = ()) -> None:
        # WeasyPrint would leave a picture out in silence.
        if not all(map(files.is_intact, pictures)):
            raise Refused(
                _("A requirement's picture is missing or damaged. Import its document again.")
            )
        self._weasyprint = weasyprint = _import_weasyprint()
        self._fetcher = asset_fetcher(pictures)
        self._fonts = weasyprint.text.fonts.FontConfiguration()
        self._stylesheets = [
            weasyprint.CSS(
                string=render_to_string(name, {"font_url": FONT_URL}),
                font_config=self._fonts,
                url_fetcher=self._fetcher,
            )
            for name in ("pdf/frame.css", "pdf/content.css", *stylesheets)
        ]

    def lay_out(self, html: str) -> Layout:
        source = self._weasyprint.HTML(string=printable(html), url_fetcher=self._fetcher)
        # Only with the hints does a numbered list keep its start and its kind of numeral.
        options = {"stylesheets": self._stylesheets, "presentational_hints": "<ol " in html}
        return Layout(source.render(font_config=self._fonts, **options))


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\N{WHITE SQUARE}", _LINE_BREAKS.sub("\n", text))


def asset_fetcher(pictures: Collection[str] = ()) -> Any:
    """A URL fetcher that serves only the font and these pictures; the default reads any file."""
    urls = _import_weasyprint().urls

    class AssetFetcher(urls.URLFetcher):  # type: ignore[misc,name-defined]
        def fetch(self, url: str, headers: object = None) -> Any:
            scheme, _colon, sha256 = url.partition(":")
            if scheme == "sha256" and sha256 in pictures:
                stored = {"sha256": sha256, "name": url}
                return urls.URLFetcherResponse(url, files.read_stored(stored))
            if url != FONT_URL:
                raise ValueError(f"{url} is not an asset of the report")
            return urls.URLFetcherResponse(url, fontpkg.path("Inter").read_bytes())

    return AssetFetcher()


def _import_weasyprint() -> Any:
    try:
        import weasyprint
    except OSError as error:  # how cffi reports a missing shared library
        raise Refused(
            _(
                "A PDF needs the Pango library, which could not be loaded. On Debian or Ubuntu, "
                "run “sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0”. "
                "On macOS, run “brew install pango”. Then restart ramscase."
            )
        ) from error
    return weasyprint


def _describe(page: Any) -> Page:
    def x(pixels: float) -> float:
        return pixels * POINTS_PER_PIXEL

    def y(pixels: float) -> float:
        return float(page.height - pixels) * POINTS_PER_PIXEL

    return Page(
        landscape=page.width > page.height,
        anchors={name: y(box[1]) for name, box in page.anchors.items()},
        links=[
            (target, (x(left), y(bottom), x(right), y(top)))
            for kind, target, (left, top, right, bottom), _box in page.links
            if kind == "internal"
        ],
    )
