"""The same HTML, as a PDF."""

import io
import math
import re
from functools import cache
from pathlib import Path

import matplotlib
import plutoprint

_FONTS = {"normal": "DejaVuSans.ttf", "bold": "DejaVuSans-Bold.ttf"}


@cache
def _faces() -> str:
    """A cluster node may have no fonts at all, so we bring the ones that Matplotlib carries."""
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    return "".join(
        f'@font-face {{font-family: "DejaVu Sans"; font-weight: {weight}; src:'
        f' url("{(folder / file).as_uri()}")}}'
        for weight, file in _FONTS.items()
    )


def to_pdf(html: str, most_pages: float = math.inf) -> bytes:
    """Nothing, if it would run to more pages."""
    book = plutoprint.Book(plutoprint.PAGE_SIZE_LETTER, media=plutoprint.MEDIA_TYPE_PRINT)
    # Links between pages mean nothing on paper.
    printed = re.sub(r"<(nav|script)\b.*?</\1>", "", html, flags=re.DOTALL)
    book.load_html(printed, user_style=_faces())
    pdf = io.BytesIO()
    if book.get_page_count() <= most_pages:
        book.write_to_pdf_stream(pdf)
    return pdf.getvalue()
