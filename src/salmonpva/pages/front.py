"""What reports take from the study as a whole. Changing it redoes no computation."""

from dataclasses import dataclass, field

from salmonpva.base.notes import Note
from salmonpva.engine.headline import Headline


@dataclass(frozen=True, kw_only=True)
class FrontMatter:
    title: str
    headline: Headline = field(default_factory=Headline)
    author: str = ""
    agency: str = ""
    logo: str = ""  # a data URI
    caveat: str = ""
    text: dict[str, str] = field(default_factory=dict)  # by population
    templates: dict[str, str] = field(default_factory=dict)  # the study's own, by file name
    notes: tuple[Note, ...] = ()
    long_ago: int = 0  # a record that ends by this year says nothing of the present
    frameworks: tuple[str, ...] = ("noaa",)
    full_detail: bool = False  # in the PDFs
    assets: dict[str, str] = field(default_factory=dict)  # what the templates load, in base64
