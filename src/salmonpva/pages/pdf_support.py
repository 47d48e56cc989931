"""Whether this machine can write PDFs. The PDF library has no wheel for some platforms."""

from functools import cache
from importlib import import_module

NO_PDF = (
    "No PDF is written, because the PDF library, plutoprint, is not installed or cannot be loaded."
    " It has no ready-made build for Intel Macs, macOS before 15, or Arm Linux and Windows. The"
    " tables and the HTML reports are complete, and a browser can print a report as a PDF."
)


@cache
def can_write_pdf() -> bool:
    """Being installed is not enough, since a build from source may lack a system library."""
    try:
        import_module("plutoprint")
    except (ImportError, OSError):
        return False
    return True
