"""Every result table, from the engine, the status metrics, the groups and each family."""

from salmonpva.base.schema import declared_in
from salmonpva.engine import tables as engine
from salmonpva.models.families import FAMILIES
from salmonpva.status import tables as status
from salmonpva.study.groups import tables as groups

SCHEMAS = {
    schema.name: schema
    for tables in (*map(declared_in, (engine, status, groups)), *(f.tables for f in FAMILIES))
    for schema in tables
}
TABLE_PATHS = [f"tables/{schema.path}" for schema in SCHEMAS.values()]  # from the results folder
