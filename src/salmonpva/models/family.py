"""What a family of models offers a study."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.schema import Schema

if TYPE_CHECKING:
    from salmonpva.engine.context import Context, Planner
    from salmonpva.engine.settings import Method
    from salmonpva.pages.page import IndexSection, Section


class Methods(Protocol):
    METHODS: tuple[type[Method], ...]


class Planning(Protocol):
    def planner(self, name: str, method: Any, context: Context) -> Planner | None:
        """An analysis that belongs to no population has no planner, only a shared fit."""


@dataclass(frozen=True)
class Family:
    settings: LazyModule[Methods]
    plan: LazyModule[Planning]
    tables: tuple[Schema, ...] = ()  # these are always written, even if only as a header
    sections: tuple[LazyModule[Section], ...] = ()
    index_sections: tuple[LazyModule[IndexSection], ...] = ()


class Definition(Protocol):
    """The module `family` of a family's folder."""

    FAMILY: Family
