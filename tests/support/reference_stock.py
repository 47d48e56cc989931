"""A slow, plain spawner-recruit simulator: one path, one year at a time.

It follows docs/methods.md and docs/inputs.md, reads a config's own values, and imports nothing
from the product.
"""

import math
from dataclasses import dataclass, field
from statistics import NormalDist

CURVES = {
    "ricker": lambda a, b, s: a * s * math.exp(-b * s),
    "beverton_holt": lambda a, b, s: a * s / (1 + a * s / b),
    "ski": lambda a, b, s: b * (1 - math.exp(-a * s / b)),
    "crowbar": lambda a, b, s: b * math.exp(-b / (math.e * a * s)) if s else 0,
    "hockey_stick": lambda a, b, s: min(a * s, b),
}


@dataclass
class Record:
    """What the tables say. A year of harvest maps each age, or None for all, to (rate, fish)."""

    natural: dict[int, float]
    hatchery: dict[int, float]
    harvest: dict[int, dict[int | None, tuple[float, float]]] = field(default_factory=dict)
    other_mortality: float = 0
    full_seeding: float = 1000
    empty_years: int | None = None  # the remainder, by two, of a line with no fish

    @property
    def last_year(self):
        return max(self.natural)

    def recent_rates(self, ages):
        """Each age's whole rate, in each of the last ten recorded years."""
        return [
            {
                age: 1 - (1 - rows.get(None, (0, 0))[0]) * (1 - rows.get(age, (0, 0))[0])
                for age in ages
            }
            for year, rows in sorted(self.harvest.items())
            if year <= self.last_year
        ][-10:] or [dict.fromkeys(ages, 0)]


def in_year(setting, year, last_year, default):
    if not (isinstance(setting, dict) and "from" in setting):
        return setting
    steps = {y + last_year if y < 1000 else y: value for y, value in setting["from"].items()}
    begun = [y for y in steps if y <= year]
    return steps[max(begun)] if begun else default


def planned(rows, run, cap):
    """The fish of each age that are left by a year's rows: those for all ages come first."""

    def share(rate, fish, of):
        return min(rate + fish / of, max(cap, rate)) if of else 0

    first = share(*rows.get(None, (0, 0)), sum(run.values()))
    left = {age: fish * (1 - first) for age, fish in run.items()}
    return {age: fish * (1 - share(*rows.get(age, (0, 0)), fish)) for age, fish in left.items()}


def target_rate(rule, run, exposed, parents, record, cap, random):
    if not isinstance(rule, dict):
        return rule
    if "escapement_goal" in rule:
        return min(max(run - rule["escapement_goal"], 0) / exposed, 1) if exposed else 0
    if "catch" in rule:
        return min(rule["catch"] / exposed, cap) if exposed else 0
    if "floor" in rule:
        small, large = rule["runs"]
        along = min(max((run - small) / (large - small), 0), 1)
        return rule["floor"] + along * (rule["cap"] - rule["floor"])
    row = sum(parents < limit * record.full_seeding for limit in rule["seeding"])
    column, level = 0, NormalDist().cdf(random.gauss(0, 1))
    while (level := level - rule["survival_shares"][column]) > 0:
        column += 1
    return rule["rates"][row][column]


def escaped(run, year, parents, record, config, random):
    """The fish that the fishery leaves of a run, which is given by age."""
    rule = in_year(config.get("harvest", "recent"), year, record.last_year, "recent")
    cap, recent = config.get("max_harvest", 0.85), record.recent_rates(run)
    if rule == "recent" and year in record.harvest:
        return sum(planned(record.harvest[year], run, cap).values())
    if rule == "recent":
        rates = random.choice(recent)
        return sum(fish * (1 - rates[age]) for age, fish in run.items())
    usual = {age: sum(rates[age] for rates in recent) for age in run}
    most = max(usual.values())
    exposed = sum(fish * (usual[age] / most if most else 1) for age, fish in run.items())
    whole, sd = sum(run.values()), math.sqrt(math.log1p(config.get("forecast_cv", 0) ** 2))
    error = math.exp(random.gauss(0, sd) - sd**2 / 2)
    rate = target_rate(rule, whole * error, exposed * error, parents, record, cap, random)
    if cv := config.get("harvest_cv"):
        rate = min(max(rate * (1 + random.gauss(0, cv)), 0), cap)
    return whole - rate * exposed


def equilibrium(curve):
    """The largest S with f(S) = S."""
    high = 1e6
    while curve(high * 0.99) < high * 0.99:
        high *= 0.99
    low = high * 0.99
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if curve(middle) >= middle else (low, middle)
    return low


def simulate(parameters, record, config, random):
    """Each projected year's natural spawners, and its catch."""

    def curve(spawners):
        return CURVES[parameters["curve"]](parameters["a"], parameters["b"], spawners)

    ages, rrs, last = config["ages"], config.get("rrs", 1), record.last_year
    ceiling = config["ceiling"] * equilibrium(curve) if "ceiling" in config else math.inf
    sigma, rho = parameters["sigma"], parameters.get("rho", 0)
    deviation, modal_age = random.gauss(0, sigma), max(sorted(ages), key=ages.get)
    parents, recruits, natural, catches = {}, {}, [], []
    for year in range(last + 1 - max(ages), last + 1 + config["years"]):
        has_line, survival, capacity = year % 2 != record.empty_years, 1, 1
        if year <= last:
            start = config.get("start", "recent")
            if start == "recent":
                start = record.natural[year] + rrs * record.hatchery[year]
            parents[year] = min(start, ceiling) * has_line
        else:
            noise = math.exp(random.gauss(0, parameters.get("return_sd", 0)))
            run = {age: recruits[year - age] * share * noise for age, share in ages.items()}
            left = escaped(run, year, parents[year - modal_age], record, config, random)
            catches.append(sum(run.values()) - left)
            other = in_year(config.get("other_mortality", "recent"), year, last, "recent")
            left *= 1 - (record.other_mortality if other == "recent" else other)
            natural.append(min(left, ceiling))
            strays = in_year(config.get("hatchery_spawners", "none"), year, last, "none")
            if strays == "recent":
                counted = [y for y in sorted(record.hatchery) if y % 2 != record.empty_years]
                strays = record.hatchery[random.choice(counted[-10:])]
            parents[year] = natural[-1] + (0 if strays == "none" else rrs * strays * has_line)
            survival, capacity = (
                in_year(config.get(name, 1), year, last, 1) for name in ("survival", "capacity")
            )

        spawners, slope = parents[year], parameters.get("trend", 0)
        deviation = rho * deviation + random.gauss(0, sigma * math.sqrt(1 - rho**2))
        logs = deviation + slope * (min(year - last, 20) if slope > 0 else year - last)
        logs -= sigma**2 / 2 * config.get("bias_correction", False)
        born = survival * capacity * curve(spawners / capacity) * math.exp(logs)
        if spawners < config["failure_below"]:
            born = 0
        if spawners < (threshold := config.get("depensation_below", 0)):
            born *= 1 - math.exp(spawners * math.log(0.05) / (threshold - 1))
        recruits[year] = min(born, ceiling)
    return natural, catches


def meets(criterion, natural, record):
    """Whether a path ever meets a criterion. Years with no brood line do not count."""
    years = range(record.last_year + 1, record.last_year + 1 + len(natural))
    counted = {
        y: fish for y, fish in zip(years, natural, strict=True) if y % 2 != record.empty_years
    }
    if criterion["rule"] == "at_year":
        year = max(y for y in counted if y <= record.last_year + criterion["year"])
        return counted[year] < criterion["threshold"]
    for end in years[criterion["window"] - 1 :]:
        window = [fish for y, fish in counted.items() if end - criterion["window"] < y <= end]
        if window:
            level = sum(window) / len(window) if criterion["rule"] == "average" else max(window)
            if level < criterion["threshold"]:
                return True
    return False
