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
        return Analysis(
            name=name,
            method=method.method,
            title=method.title,
            model=MODEL,
            options=None,
            rrs=(None,),
            paths=1000,
            scenarios=(scenario,),
        )

    return plan
