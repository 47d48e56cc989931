from typing import ClassVar, Literal

from salmonpva.models.toy.family import MODEL

from salmonpva.engine.analysis import Analysis, Scenario
from salmonpva.engine.settings import Projected


class Toy(Projected):
    title: ClassVar[str] = "Toy"

    method: Literal["toy"]
    decline: float


METHODS = (Toy,)


def planner(name, method, context):
    def plan(population, notes):
        criteria = context.criteria(method, population, None)
        scenario = Scenario("base", method.years, criteria, method.decline)
        return Analysis(name, method.method, method.title, MODEL, None, (None,), 1000, (scenario,))

    return plan
