"""The planned analyses of a population, and the ensembles of draws that fitting yields."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, Self

from salmonpva.base.arrays import Floats
from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.names import counted
from salmonpva.base.notes import Note
from salmonpva.base.schema import Schema
from salmonpva.base.tables import ResultTables
from salmonpva.data.population import Population, Series
from salmonpva.engine.model import Model

STANDARD_HORIZONS, TESTED_HORIZON = (25, 50, 100), 20


@dataclass(frozen=True)
class Criterion:
    """What counts as extinct, or as too low."""

    threshold: float
    rule: Literal["consecutive", "average", "at_year"]
    window: int = 1
    year: int | None = None
    _: KW_ONLY
    extinction: bool = True  # and not merely a count that is too low
    # Which years of the cycle, from the first projected, have fish. Criteria skip the others.
    living: tuple[bool, ...] = field(default=(True,), compare=False)
    tested: bool = field(default=False, compare=False)  # if so, also report TESTED_HORIZON

    def horizons(self, years: int) -> list[int]:
        if self.year is not None:
            return [self.year]
        usual = (TESTED_HORIZON,) * self.tested + STANDARD_HORIZONS
        return [horizon for horizon in usual if horizon < years] + [years]

    def describe(self) -> str:
        below = f"fewer than {counted(round(self.threshold), 'spawner')}"
        if self.threshold != round(self.threshold):
            below = f"fewer than {self.threshold:,g} spawners"
        if self.rule == "at_year":
            return f"{below} in year {self.year}"
        if self.window == 1:
            return f"{below} in any year"
        if self.rule == "average":
            return f"an average of {below} over {self.window} years"
        return f"{below} for {self.window} years in a row"


@dataclass(frozen=True)
class Settings:
    """The base of a model's own settings for one scenario."""

    def varied(self, **changes: Any) -> Self:
        """Return a copy with these settings replaced, as in the search for a target."""
        return replace(self, **changes)

    def scaled(self, survival: float) -> Self:
        """Return a copy with survival multiplied by this, on top of the scenario's own change."""
        raise NotImplementedError

    def level(self, vary: str, stage: str | None = None) -> float:
        """The multiplier on survival or capacity, in the long run."""
        return 1


@dataclass(frozen=True)
class Scenario:
    name: str
    years: int
    criteria: dict[str, Criterion]
    settings: Any  # the model's own `Settings`


@dataclass(frozen=True)
class Target:
    vary: Literal["survival", "capacity", "harvest", "start"]
    criterion: str
    risk: float
    stage: str | None = None


@dataclass(frozen=True)
class Hindcast:
    """A test of an analysis against years that it has not seen."""

    cut_years: tuple[int, ...]  # each is the last year that one forecast may see
    years: int
    settings: Settings
    shared: str | None = None  # the shared fit that redoes the analysis's own at each cut


@dataclass(frozen=True)
class Survival:
    """Survival over each interval, as one analysis passes it to another. NaN is unknown."""

    model: str
    label: str  # its name as a report shows it
    estimates: Floats
    draws: Floats  # draws × intervals


@dataclass(frozen=True)
class Sharing:
    """How an analysis's process error is correlated among the populations of a group."""

    prior: tuple[float, float]  # the shapes of a beta distribution of the correlation
    stated: float | None = None
    # The next two align its process error with that of populations under a different model.
    age: float | None = None  # the mean age at return, where its deviations belong to broods
    counterparts: tuple[tuple[str, str], ...] = ()  # pairs of its stream and the other model's


@dataclass(frozen=True)
class Extent:
    """How large an analysis's simulation is, to estimate its memory and time."""

    draws: tuple[int, ...] = ()  # the number of draws for each rrs and curve
    series: int = 1  # the abundances whose yearly distributions are kept
    arrays: int = 1  # the number of years × paths arrays that a projection fills
    doublings_a_year: float = 0  # growth of the highest paths, where nothing bounds them


@dataclass(frozen=True, kw_only=True)
class Basis:
    """How an analysis treats one population's counts."""

    on_total: bool = False  # it projects total spawners, as natural ones are unknown
    drops_zeros: bool = False  # it omits zero counts, so other analyses lead before it
    has_origin: bool = True  # it says whether its spawners are natural
    has_counts: bool = False  # it has its own counts, which its report section shows


@dataclass(frozen=True, kw_only=True)
class Reliability:
    """How far a method's results can be trusted."""

    track_record: str = ""  # a sentence, if its risks have passed the test on real runs
    benchmark_rank: int | None = None  # of the methods that estimate benchmarks, the lowest leads
    benchmark_caution: str = ""
    harvest_caution: str = ""  # to stand beside whatever it says of harvest


class Unsupported(Exception):
    """This population's data cannot support the analysis. The message is the reason."""


@dataclass(frozen=True, kw_only=True)
class Analysis:
    name: str
    method: str  # as in the config; a label, which no model asks about
    title: str  # the method in plain words
    model: Model
    options: Any  # the estimator's own frozen dataclass
    rrs: tuple[float | None, ...]
    paths: int  # summed over all its ensembles, to size the chunks
    scenarios: tuple[Scenario, ...]  # none, where it is fitted but cannot be projected
    targets: dict[str, Target] = field(default_factory=dict)
    needs: tuple[str, ...] = ()  # names of shared fits
    hindcast: Hindcast | None = None
    basis: Basis = Basis()
    reliability: Reliability = Reliability()
    draws_table: Schema | None = None  # where its draws are saved, in a file of its name
    sharing: Sharing | None = None  # None if it cannot be projected jointly with its group
    extent: Extent = Extent()

    @property
    def extras(self) -> tuple[str, ...]:
        """The optional workflow rules that it needs: `targets`, `hindcast` or both."""
        asked = {"targets": self.targets, "hindcast": self.hindcast and self.hindcast.cut_years}
        return tuple(stage for stage, wanted in asked.items() if wanted)


@dataclass(frozen=True)
class Skipped:
    """An analysis that a population's data cannot support."""

    name: str
    method: str
    title: str
    reason: str

    @property
    def note(self) -> Note:
        return Note("warning", f"Skipped: {self.reason}.", analysis=self.name)


@dataclass(frozen=True)
class Assessment:
    """Everything that decides one population's results, aside from shared fits."""

    population: Population
    seed: int
    analyses: tuple[Analysis, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def needs(self) -> list[str]:
        """The shared fits that its own fits use."""
        return sorted({name for analysis in self.analyses for name in analysis.needs})


@dataclass(frozen=True)
class SharedFit:
    """A fit that spans several populations, or that belongs to none."""

    name: str
    estimator: LazyModule[
        Any
    ]  # its fit(options, histories of the members) returns a `SharedResult`
    members: tuple[str, ...] = ()
    _: KW_ONLY
    options: Any = None
    pools: bool = True  # its members are the populations whose analyses need it
    report: LazyModule[Any] | None = None  # for an analysis with a report of its own
    intervals: int = 0  # of the `Survival`s that it yields


@dataclass(frozen=True)
class SharedResult:
    name: str = ""
    value: Any = None  # for the analyses that need it
    tables: dict[str, ResultTables] = field(default_factory=dict)  # by population; "" is the study
    fit: SharedFit | None = None  # for one that has a report of its own


def rows_for(population: str, results: Iterable[SharedResult]) -> ResultTables:
    tables = ResultTables()
    for result in results:
        tables.extend(result.tables.get(population, ResultTables()))
    return tables


@dataclass(frozen=True)
class Ensemble:
    """One set of parameter draws, ready to project. Path `i` uses draw `i % draws`."""

    analysis: str
    rrs: float | None
    curve: str
    draws: int
    replicates: int
    _: KW_ONLY
    inputs: Any  # the model's own frozen dataclass
    last_year: int = 0  # projected year 1 follows it; 0 where there is no calendar
    sampled: bool = True  # the draws are a random sample, and so add to simulation error
    other_prior: Floats | None = None  # importance weights that give results under another prior
    one_step_residuals: Series = field(
        default_factory=Series
    )  # used to estimate the correlation among populations

    @property
    def paths(self) -> int:
        return self.draws * self.replicates

    @property
    def labels(self) -> dict[str, Any]:
        return {"analysis": self.analysis, "rrs": self.rrs, "curve": self.curve}


@dataclass(frozen=True)
class Fitted:
    assessment: Assessment
    ensembles: tuple[Ensemble, ...]
    tables: ResultTables

    def ensembles_of(self, analysis: Analysis, rrs: float | None) -> dict[int, Ensemble]:
        """Return the ensemble of each curve, keyed by its index in `ensembles`."""
        wanted = (analysis.name, rrs)
        return {
            p: ensemble
            for p, ensemble in enumerate(self.ensembles)
            if (ensemble.analysis, ensemble.rrs) == wanted
        }
