# salmonpva run --workflow-profile slurm --default-resources "slurm_account='A'" "slurm_partition='P'"
# See docs/cluster.md. It has no `groups`, because the rules make batches of their own.
executor: slurm
jobs: 100 # in the queue at once
cores: 1 # for each
local-cores: 2 # on the submitting machine
retries: 2 # each doubles the memory and the time
latency-wait: 60
slurm-pass-command-as-script: true # the last gather's command is too long for an argument
show-failed-logs: true # a node's errors would otherwise stay in its own log

# As in ../default, which this profile replaces.
rerun-incomplete: true
nolock: true
keep-going: true
scheduler: greedy
logger: salmonpva
quiet: [host]
