"""Fill a template."""

from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, DictLoader, PackageLoader, PrefixLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from salmonpva import __version__
from salmonpva.pages.assets import embedded
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.pdf_support import can_write_pdf
from salmonpva.pages.text import tidied


@cache
def _environment(own: tuple[tuple[str, str], ...]) -> SandboxedEnvironment:
    """A study's own templates win over ours, which they can extend as `salmonpva/<name>`."""
    ours = PackageLoader("salmonpva.pages")
    environment = SandboxedEnvironment(
        loader=ChoiceLoader([DictLoader(dict(own)), ours, PrefixLoader({"salmonpva": ours})]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.globals["can_write_pdf"] = can_write_pdf
    return environment


def render(template: str, front: FrontMatter, **values: Any) -> str:
    environment = _environment(tuple(front.templates.items()))
    page = environment.get_template(template).render(front=front, version=__version__, **values)
    return embedded(tidied(page), front.assets)
