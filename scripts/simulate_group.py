"""Project each group's populations together."""

from salmonpva.engine.joint.tabulate import tabulate_joint
from salmonpva.workflow.job import running

with running(snakemake) as job:
    fits, groups, headline = job.read("fits"), job.setting("groups"), job.setting("headline")

    def joint(group):
        members = (fits[name] for name in group.assessed)
        return tabulate_joint(group.name, len(group.subgroups), members, headline)

    job.write((name, joint(groups[name])) for name in job.each(snakemake.params.names))
