"""Modules that are imported only when needed.

A job imports only the parts that its population uses, so it starts sooner.
"""

import importlib
from dataclasses import dataclass
from typing import Generic, TypeVar, cast

T = TypeVar("T")


@dataclass(frozen=True)
class LazyModule(Generic[T]):
    """A module that offers the protocol `T`, by its name within the package."""

    module: str

    def load(self) -> T:
        # The name may come from an untrusted work file, so only our models are imported.
        if not self.module.startswith(("models.", "status.")):
            raise ValueError(f"{self.module} is no part of a model")
        return cast(T, importlib.import_module(f"salmonpva.{self.module}"))
