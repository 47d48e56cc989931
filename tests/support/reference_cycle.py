"""A slow, plain life cycle, from the equations in docs/life-cycle.md. It imports no product code.

It reads an analysis's config as written, and follows one path a year at a time. A group of fish is
a Counter by (origin, sex, year of age). Projected years count from 1, and the past ends in year 0.
"""

import csv
import math
import pathlib
from collections import Counter
from functools import cache

from scipy.optimize import brentq


def in_year(setting, year, default):
    if not (isinstance(setting, dict) and "from" in setting):
        return default if setting is None else setting
    begun = [first for first in setting["from"] if first <= year]
    return setting["from"][max(begun)] if begun else default


def at_age(values, age):
    return values[min(age, len(values) - 1)] if isinstance(values, list) else values


def total(fish, origin=None):
    return sum(n for key, n in fish.items() if origin in (None, key[0]))


def times(fish, factor):
    return Counter({key: n * factor for key, n in fish.items()})


@cache
def record(file):
    with pathlib.Path(file).open(encoding="utf-8") as rows:
        return {int(r["year"]): {k: float(v) for k, v in r.items()} for r in csv.DictReader(rows)}


class Layout:
    """How the stages join up."""

    def __init__(self, analysis):
        self.stages = {name: stage or {} for name, stage in analysis["stages"].items()}
        self.names, self.hatchery = list(self.stages), analysis.get("hatchery") or {}
        self.females = analysis.get("female_share", 0.5)
        for method in (
            "routes",
            "share",
            "feeders",
            "entry_age",
            "longest",
            "clock",
            "has_returned",
        ):
            setattr(self, method, cache(getattr(self, method)))

    def routes(self, name):
        stage = self.stages[name]
        if "eggs" in stage or isinstance(stage.get("next"), dict):
            return stage.get("next", {})
        target = stage.get("next") or self.names[self.names.index(name) + 1]
        return {target: [0] * (stage.get("max_years", 1) - 1) + [1]}

    def share(self, name, target, sex, age):
        shares = self.routes(name)[target]
        return at_age(shares[sex] if isinstance(shares, dict) else shares, age)

    def feeders(self, name):
        return [other for other in self.names if name in self.routes(other)]

    def later(self, name):
        return {each for to in self.routes(name) for each in (to, *self.later(to))}

    def entry_age(self, name):
        """The oldest at which fish enter it."""
        return max((self.entry_age(f) + self.longest(f) for f in self.feeders(name)), default=0)

    def longest(self, name):
        stage = self.stages[name]
        if ages := stage.get("ages"):
            if "resample" in ages:
                row = next(iter(record(ages["resample"]).values()))
                ages = [int(key[4:]) for key in row if key.startswith("age_")]
            return max(ages) - self.entry_age(name)
        return stage.get("years") or stage.get("max_years", 0)

    def last_timed(self, name):
        if self.longest(name):
            return {name}
        return {each for feeder in self.feeders(name) for each in self.last_timed(feeder)}

    def clock(self, name):
        """The stage whose years of age its fish keep, if any."""
        if self.longest(name):
            return name if "max_years" in self.stages[name] else None
        clocks = {self.clock(feeder) for feeder in self.feeders(name)}
        return clocks.pop() if len(clocks) == 1 else None

    def collects_adults(self):
        if not self.hatchery:
            return False
        years = sum(map(self.longest, self.later(self.hatchery["collects"])))
        released_first = self.hatchery["collects"] in self.later(self.hatchery["releases"])
        return years == 0 or (years == 1 and released_first)

    def has_returned(self, name):
        """Whether the fish that enter it have met the year's harvest already."""
        if self.collects_adults() and name in self.later(self.hatchery["collects"]):
            return True
        if self.longest(name) or name == self.hatchery.get("releases"):
            return False
        if "eggs" in self.stages[name]:
            return bool(self.last_timed(name) & self.last_timed("spawners"))
        return "capacity" not in self.stages[name] and all(
            map(self.has_returned, self.routes(name))
        )

    def past_years(self):
        life = max(self.entry_age(name) + self.longest(name) for name in self.names)
        yearly = any("max_years" in stage for stage in self.stages.values())
        return (life + self.hatchery.get("age", 0)) * (3 if yearly else 1)


class Path:
    """Each quantity is worked out from those before it, when it is first asked for."""

    def __init__(self, layout, past, scenario=None, random=None, first=None):
        """`past` holds each past year's eggs and broodstock, and maybe the adults that pass."""
        self.layout, self.past, self.scenario, self.random = layout, past, scenario or {}, random
        self.first = 1 - layout.past_years() if first is None else first
        for method in (
            "drawn_year",
            "rate",
            "entering",
            "survivors",
            "alive",
            "leaving",
            "hatchery",
        ):
            setattr(self, method, cache(getattr(self, method)))

    def hatchery(self, year):
        changes = self.scenario.get("hatchery", {}) if year > 0 else {}
        merged = self.layout.hatchery | changes
        merged["relative_survival"] = {
            **self.layout.hatchery.get("relative_survival", {}),
            **changes.get("relative_survival", {}),
        }
        return merged

    def multiplier(self, setting, stage, year):
        """The stage None is the whole cycle."""
        given = self.scenario.get(setting)
        by_stage = given if isinstance(given, dict) and "from" not in given else {None: given}
        return in_year(by_stage.get(stage), year, 1) if year > 0 else 1

    def escaping(self, year):
        harvest = in_year(self.scenario.get("harvest"), year, 0) if year > 0 else 0
        return self.multiplier("survival", None, year) * (1 - harvest)

    def drawn_year(self, name, year, among=None):
        given = [each for each in self.layout.stages[name].values() if isinstance(each, dict)]
        every = {y for each in given if "resample" in each for y in record(each["resample"])}
        return self.random.choice(among or sorted(every))

    def resampled(self, name, year, file, column):
        rows = record(file)
        if not self.random:
            return sum(row[column] for row in rows.values()) / len(rows)
        if (drawn := self.drawn_year(name, year)) not in rows:
            drawn = self.drawn_year(name, year, tuple(rows))
        return rows[drawn][column]

    def rate(self, name, setting, age, year):
        given = self.layout.stages[name].get(setting, 1)
        if not isinstance(given, dict):
            return at_age(given, age)
        if "resample" in given:
            return self.resampled(name, year, given["resample"], given["column"])
        listed = len(given["mean"]) if isinstance(given["mean"], list) else 1
        if age >= listed:
            return self.rate(name, setting, listed - 1, year)
        mean = at_age(given["mean"], age)
        if not self.random:
            return mean
        if setting == "eggs":
            return self.random.gammavariate((mean / given["sd"]) ** 2, given["sd"] ** 2 / mean)
        size = given.get("concentration") or mean * (1 - mean) / given["sd"] ** 2 - 1
        return self.random.betavariate(mean * size, (1 - mean) * size)

    def durations(self, name, year):
        stage = self.layout.stages[name]
        ages = stage.get("ages")
        if not ages:
            return {stage.get("years", 0): 1}
        if file := ages.get("resample"):
            columns = [key for key in next(iter(record(file).values())) if key.startswith("age_")]
            ages = {int(key[4:]): self.resampled(name, year, file, key) for key in columns}
        return {age - self.layout.entry_age(name): share for age, share in ages.items()}

    def by_sex(self, origin, fish):
        females = self.layout.females
        return {(origin, "female", 0): fish * females, (origin, "male", 0): fish * (1 - females)}

    def laid(self, year):
        success = {"natural": 1, "hatchery": self.hatchery(year).get("rrs", 1)}
        return sum(
            n * success[origin] * self.rate(name, "eggs", age, year)
            for name, stage in self.layout.stages.items()
            if "eggs" in stage
            for (origin, sex, age), n in self.spawning(name, year).items()
            if sex == "female"
        )

    def entering(self, name, year):
        layout, fish = self.layout, Counter()
        if year < self.first:
            return fish
        if name == layout.names[0]:
            fish.update(self.by_sex("natural", self.laid(year) if year > 0 else self.past["eggs"]))
        for feeder in layout.feeders(name):
            keeps_age = layout.clock(name) and layout.clock(name) == layout.clock(feeder)
            for (origin, sex, age), n in self.leaving(feeder, year)[0][name].items():
                fish[origin, sex, age if keeps_age else 0] += n
        return fish

    def beverton_holt(self, name, fish, year):
        relative = self.hatchery(year)["relative_survival"].get(name, 1)
        capacity = self.layout.stages[name].get("capacity", math.inf)
        capacity *= self.multiplier("capacity", name, year) * self.multiplier(
            "capacity", None, year
        )
        alive = Counter()
        for (origin, sex, age), n in fish.items():
            p = self.rate(name, "survival", age, year) * self.multiplier("survival", name, year)
            p = min(min(p, 1) * (relative if origin == "hatchery" else 1), 1)
            alive[origin, sex, age] = n * p
        return times(alive, 1 / (1 + total(alive) / capacity))

    def survivors(self, name, year):
        """Of the fish that enter in this year."""
        return self.beverton_holt(name, self.entering(name, year), year)

    def staying(self, name, year):
        """The fish that begin another year in a stage with `max_years`."""
        layout, fish = self.layout, Counter()
        for (origin, sex, age), n in self.alive(name, year).items():
            gone = sum(layout.share(name, to, sex, age) for to in layout.routes(name))
            fish[origin, sex, age + 1] += n * max(1 - gone, 0)
        for other, stage in layout.stages.items():
            if "repeat" in stage and layout.clock(other) == name:
                for (origin, sex, age), n in self.spawning(other, year).items():
                    fish[origin, sex, age + 1] += n * self.rate(other, "repeat", age, year)
        return {key: n for key, n in fish.items() if key[2] < layout.longest(name)}

    def alive(self, name, year):
        """The fish that come through the stage in this year, before any of them return."""
        layout, fish = self.layout, Counter()
        if year < self.first:
            return fish
        if "max_years" in layout.stages[name]:
            fish.update(self.entering(name, year - 1))
            fish.update(self.staying(name, year - 1))
            fish = self.beverton_holt(name, fish, year)
        else:
            longest = layout.longest(name)
            for entered in range(year - longest, year) if longest else [year]:
                share = self.durations(name, entered).get(year - entered, 0)
                fish.update(times(self.survivors(name, entered), share))
        taken_in = year - layout.hatchery.get("age", 0)
        if name == layout.hatchery.get("releases") and taken_in >= self.first:
            young = self.broodstock(taken_in) * self.hatchery(taken_in)["young_per_fish"]
            fish.update(self.by_sex("hatchery", young))
        return fish

    def broodstock(self, year):
        if year <= 0:
            return self.past["broodstock"]
        return self.leaving(self.layout.hatchery["collects"], year)[1]

    def returns_on(self, name, target):
        return self.layout.has_returned(target) and not self.layout.has_returned(name)

    def route(self, name, target, year):
        fish = self.alive(name, year).items()
        return {key: n * self.layout.share(name, target, *key[1:]) for key, n in fish}

    def leaving(self, name, year):
        """The fish that go on to each stage, and the number that the hatchery takes."""
        going = {
            to: times(
                self.route(name, to, year), self.escaping(year) if self.returns_on(name, to) else 1
            )
            for to in self.layout.routes(name)
        }
        hatchery, fish = self.hatchery(year), sum(map(total, going.values()))
        if name != hatchery.get("collects") or not fish:
            return going, 0
        taken = min(hatchery["broodstock"], hatchery.get("max_share", 1) * fish)
        if year > 0 and hatchery.get("stop_year") is not None and year > hatchery["stop_year"]:
            taken = 0
        passing = self.past.get("passed", fish - taken)
        return {to: times(each, passing / fish) for to, each in going.items()}, taken

    def spawning(self, name, year):
        fished_here = name == "spawners" and not self.layout.has_returned(name)
        return times(self.alive(name, year), self.escaping(year) if fished_here else 1)

    def count(self, name, year, origin=None):
        if "eggs" in self.layout.stages[name]:
            return total(self.spawning(name, year), origin)
        homeward = [to for to in self.layout.routes(name) if self.returns_on(name, to)]
        run = sum(total(self.route(name, to, year), origin) for to in homeward)
        whole = self.multiplier("survival", None, year)
        alive = total(self.alive(name, year), origin)
        return run * whole + (0 if math.isclose(alive, run) else alive - run)

    def until(self, last):
        for year in range(self.first, last + 1):
            for name in self.layout.names:
                self.alive(name, year)
        return self


def steady(layout, **past):
    return Path(layout, past, first=-layout.past_years() - 6).until(0)


def past_of(analysis, start):
    """The eggs and broodstock of each year before the projection."""
    layout = Layout(analysis)
    hatchery = layout.hatchery
    few = steady(Layout(analysis | {"hatchery": None}), eggs=1e-9)
    if spawners := few.count("spawners", 0):
        eggs = start * few.laid(0) / spawners
    else:
        ages = range(layout.longest(clock) if (clock := layout.clock("spawners")) else 1)
        fecundity = sum(few.rate("spawners", "eggs", age, 0) for age in ages) / len(ages)
        eggs = start * layout.females * fecundity
    if not (start and hatchery.get("broodstock")):
        return {"eggs": eggs, "broodstock": 0}

    past, most = {"eggs": eggs, "broodstock": hatchery["broodstock"]}, hatchery.get("max_share", 1)
    for _ in range(30):
        if layout.collects_adults():
            passed = _passed(layout, past, start)
            path = steady(layout, **past, passed=passed)
            allowed = passed * most / (1 - most) if most < 1 else math.inf
        else:
            path = steady(layout, **past)
            allowed = most * path.count(hatchery["collects"], 0)
        share = path.count("spawners", 0, "hatchery") / (path.count("spawners", 0) or 1)
        last, past = (
            past,
            {
                "eggs": eggs * (1 - share + hatchery.get("rrs", 1) * share),
                "broodstock": min(hatchery["broodstock"], allowed),
            },
        )
        if all(math.isclose(past[key], last[key], rel_tol=1e-6) for key in past):
            break
    return past


def _passed(layout, past, start):
    """The adults that must pass the hatchery for `start` to spawn."""

    @cache
    def spawners(scarcity):
        return steady(layout, **past, passed=start / scarcity).count("spawners", 0)

    if not spawners(1e6):
        return start
    if spawners(1e-6) <= start or spawners(1e6) >= start:
        return start * (1e6 if spawners(1e-6) <= start else 1e-6)
    return start / brentq(lambda x: start / spawners(x) - 1, 1e-6, 1e6, rtol=1e-8)


def simulate(analysis, scenario=None, random=None, paths=1):
    """Paths with noise, given a `random.Random`, and otherwise without."""
    scenario = scenario or {}
    past = past_of(analysis, scenario.get("start", analysis["start"]))
    layout = Layout(analysis)
    return (Path(layout, past, scenario, random).until(analysis["years"]) for _ in range(paths))


def falls_below(spawners, threshold, window, rule):
    """Whether a list of each year's spawners meets a criterion."""
    runs = [spawners[first : first + window] for first in range(len(spawners) - window + 1)]
    return any((sum(run) / window if rule == "average" else max(run)) < threshold for run in runs)
