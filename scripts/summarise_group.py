"""Set each group's populations side by side, and judge its recovery."""

from salmonpva.study.groups.summary import summarise_group
from salmonpva.workflow.job import running

with running(snakemake) as job:
    joint, summaries = job.read("joint"), job.read("summaries")
    groups, rules = job.setting("groups"), job.setting("recovery")

    def summary(group):
        members = (summaries[name] for name in group.assessed)
        return summarise_group(group, rules, joint[group.name], members)

    job.write((name, summary(groups[name])) for name in job.each(joint))
