"""Every result table, from the engine, the status metrics and each family."""

from salmonpva.engine import tables as engine
from salmonpva.models.families import FAMILIES
from salmonpva.status import tables as status

SCHEMAS = {
    schema.name: schema
    for tables in (engine.TABLES, status.TABLES, *(family.tables for family in FAMILIES))
    for schema in tables
}
TABLE_PATHS = [f"tables/{schema.path}" for schema in SCHEMAS.values()]  # from the results folder
