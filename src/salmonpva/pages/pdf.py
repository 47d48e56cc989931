"""The same HTML, as a PDF."""

import io
import re
from pathlib import Path

import matplotlib
import plutoprint

_FONTS = {"normal": "DejaVuSans.ttf", "bold": "DejaVuSans-Bold.ttf"}


def to_pdf(html: str) -> bytes:
    # A cluster node may have no fonts at all, so we bring the ones that Matplotlib carries.
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    faces = "".join(
        f'@font-face {{font-family: "DejaVu Sans"; font-weight: {weight}; src:'
        f' url("{(folder / file).as_uri()}")}}'
        for weight, file in _FONTS.items()
    )
    book = plutoprint.Book(plutoprint.PAGE_SIZE_LETTER, media=plutoprint.MEDIA_TYPE_PRINT)
    # Links between pages mean nothing on paper.
    book.load_html(re.sub(r"<nav\b.*?</nav>", "", html, flags=re.DOTALL), user_style=faces)
    pdf = io.BytesIO()
    book.write_to_pdf_stream(pdf)
    return pdf.getvalue()
