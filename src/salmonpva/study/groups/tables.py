"""The tables of a group that follow from its populations' own."""

from salmonpva.base.schema import Schema

GROUP_POPULATIONS_TABLE = Schema(
    "group_populations",
    "group:str subgroup:str population:str | analysis:str? horizon:int? probability?"
    " category:str? note:str",
    "Every population of each group, with its leading risk or the reason that it has none.",
)
RECOVERY_TABLE = Schema(
    "recovery",
    "group:str rule:int subgroup:str | populations:int needed:int meeting:int unknown:int"
    " result:str in_the_way:str risk horizon:int group_result:str",
    "Each [recovery rule](groups.md#recovery-rules), numbered from 1: `met`, `not met` or"
    " `unknown`. `group_result` is that of all the rules together.",
)
RECOVERY_POPULATIONS_TABLE = Schema(
    "recovery_populations",
    "group:str rule:int subgroup:str population:str | result:str probability note:str",
    "Whether each population's risk is low enough for each rule.",
)
