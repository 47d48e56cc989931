"""Write the manifest."""

from pathlib import Path
from typing import Any

from salmonpva.audit.manifest import write_manifest
from salmonpva.base.store import load
from salmonpva.pipeline.job import logged

snakemake: Any

with logged(snakemake):
    results = Path(snakemake.output.manifest).parents[1]
    write_manifest(results, load(snakemake.input.provenance), snakemake.params.fingerprints)
