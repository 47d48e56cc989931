"""Whether this machine can write PDFs. The PDF library has no wheel for some platforms."""

from functools import cache
from importlib import import_module

from salmonpva.base.faults import refuse

_WHY = (
    "the PDF library, plutoprint, is not installed or cannot be loaded. It has no ready-made build"
    " for Intel Macs, macOS before 15, or Linux and Windows on Arm"
)
NO_PDF = (
    f"No PDFs were written, because {_WHY}. The tables and the HTML reports are complete, and a"
    " browser can print a report as a PDF."
)


@cache
def can_write_pdf() -> bool:
    """Being installed is not enough, since a build from source may lack a system library."""
    try:
        import_module("plutoprint")
    except (ImportError, OSError):
        return False
    return True


def require_pdf() -> None:
    """For whatever asks for a PDF by name."""
    if not can_write_pdf():
        raise refuse(
            f"no PDF can be written, because {_WHY}",
            "Ask for the report's .html file, which a browser can print as a PDF.",
        )
