"""A small study for each method that projects."""

from salmonpva.engine.settings import Projected
from salmonpva.study.settings import METHODS
from support.cycles import chinook
from support.studies import QUICK, river, write_tables

PROJECTED = [name for name, method in METHODS.items() if issubclass(method, Projected)]


def study_of(folder, method, tables=None, **settings):
    """One analysis, `x`, of a river at some risk."""
    data = write_tables(folder, **(tables or river(a=1.6, sigma=0.7)))
    analysis = {"method": method, **QUICK}
    if method == "given":
        parameters = "curve,a,b,sigma,rho\nricker,1.6,0.001,0.7,0.3\n"
        analysis |= write_tables(folder, parameters=parameters)
        analysis |= {"start": "recent", "replicates": 100 * settings.pop("replicates", 10)}
    if method == "life_cycle":
        analysis["stages"] = chinook(adults={"survival": {"mean": 0.02, "sd": 0.015}})
    return {"data": data, "analyses": {"x": analysis | settings}}
