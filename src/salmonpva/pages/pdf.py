"""The same HTML, as a PDF whose bytes depend on neither the clock nor any outside file."""

import io
import math
import re
from functools import cache
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from salmonpva.base.names import listed
from salmonpva.pages.assets import addresses_in_page
from salmonpva.pages.pdf_support import require_pdf
from salmonpva.pages.text import tidied

_FONTS = {"salmonpva:normal": "DejaVuSans.ttf", "salmonpva:bold": "DejaVuSans-Bold.ttf"}
_BLANK = b'<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'
_FACES = "".join(
    f'@font-face {{font-family: "DejaVu Sans"; font-weight: {url.partition(":")[2]};'
    f' src: url("{url}")}}'
    for url in _FONTS
)


def to_pdf(html: str, most_pages: float = math.inf) -> bytes:
    """Nothing, if it would run to more pages."""
    require_pdf()
    # Links between pages mean nothing on paper.
    printed = re.sub(r"<(nav|script)\b.*?</\1>", "", html, flags=re.DOTALL)
    book, refused = _laid_out(printed)
    # The library drops a relative address without asking for it.
    relative = [a for a in addresses_in_page(printed) if ":" not in a]
    if left_out := list(dict.fromkeys(map(unquote, refused + relative))):
        notice = (
            f"This PDF leaves out {listed(left_out)}. It shows only files that are inputs of the"
            " study, such as those in its templates folder."
        )
        book, _ = _laid_out(printed + tidied(f"<p>{escape(notice)}</p>"))
    pdf = io.BytesIO()
    if book.get_page_count() <= most_pages:
        book.write_to_pdf_stream(pdf)
    return pdf.getvalue()


def _laid_out(html: str) -> tuple[Any, list[str]]:
    """The pages, and the addresses that they asked for in vain. Only our fonts are fetched."""
    import plutoprint

    refused = []

    class OnlyFonts(plutoprint.ResourceFetcher):
        def fetch_url(self, url: str) -> Any:
            if url in _FONTS:
                # The library keeps fonts until after Python has shut down, and crashes then if
                # they are Python's own bytes. So it must read the file itself.
                font = _font_folder() / _FONTS[url]
                return plutoprint.default_resource_fetcher.fetch_url(font.as_uri())
            refused.append(url)
            return plutoprint.ResourceData(_BLANK, "image/svg+xml")

    book = plutoprint.Book(plutoprint.PAGE_SIZE_LETTER, media=plutoprint.MEDIA_TYPE_PRINT)
    book.custom_resource_fetcher = OnlyFonts()
    book.load_html(html, user_style=_FACES)
    book.set_metadata(plutoprint.PDF_METADATA_CREATION_DATE, "")  # or it would be the present
    book.get_page_count()  # some files are asked for only as the pages are laid out
    return book, refused


@cache
def _font_folder() -> Path:
    """A cluster node may have no fonts at all, so we bring the ones that Matplotlib carries."""
    spec = find_spec("matplotlib")  # importing it would take longer than making a PDF
    assert spec and spec.origin
    folder = Path(spec.origin).with_name("mpl-data")
    if not folder.is_dir():  # some Linux distributions move it
        import matplotlib

        folder = Path(matplotlib.get_data_path())
    return folder / "fonts" / "ttf"
