"""Run a fit that is made once, for several populations or for none."""

from dataclasses import replace

from salmonpva.base import plugins
from salmonpva.domain.analysis import SharedFit, SharedResult
from salmonpva.reconstruct.history import History


def fit_shared(shared: SharedFit, members: list[History]) -> SharedResult:
    result = plugins.load("salmonpva.fit.shared", shared.module).fit(shared.options, members)
    return replace(result, name=shared.name)
