"""Where one name is shared by several species, each is a population of its own."""

from collections import defaultdict
from collections.abc import Iterable

from salmonpva.base.names import fold
from salmonpva.data.read.records import Table


def name_by_species(counts: list[Table], every: Iterable[Table]) -> None:
    species: dict[str, dict[str, str]] = defaultdict(dict)
    for record in (record for table in counts for record in table.records):
        if label := record.get("species", ""):
            own = species[fold(record.get("population", ""))]
            own[fold(label)] = min(own.get(fold(label), label), label)
    shared = {name: own for name, own in species.items() if len(own) > 1}
    for table in (table for table in every if shared and "species" in table.columns):
        for record in table.all_records:
            name, label = record.get("population", ""), record["species"]
            if label := shared.get(fold(name), {}).get(fold(label)):
                record.values["population"] = f"{name} ({label})" if name else label
        if "" in shared and "population" not in table.columns:
            table.columns.append("population")
        if any(table is each for each in counts):
            table.remark("has several species under one name. Each is a population of its own.")
