"""Everything that a population's report shows."""

from dataclasses import dataclass
from functools import cached_property

from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Assessment
from salmonpva.engine.headline import Headline, Leading


@dataclass(frozen=True)
class Summary:
    assessment: Assessment
    tables: ResultTables
    headline: Headline

    @cached_property
    def leading(self) -> Leading:
        return Leading.of(self.assessment, self.headline)
