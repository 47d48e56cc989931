from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.schema import Schema
from salmonpva.engine.model import Model
from salmonpva.models.family import Family

_PLAN, _MODEL = LazyModule("models.toy.plan"), LazyModule("models.toy.model")
TOY_TABLE = Schema("toy", "analysis:str population:str | start", "Where the toy starts.")

FAMILY = Family(_PLAN, _PLAN, (TOY_TABLE,), (LazyModule("models.toy.report"),))
MODEL = Model(fit=_MODEL, project=_MODEL, describe=_MODEL)
