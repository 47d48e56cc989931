# salmonpva run --workflow-profile slurm --default-resources "slurm_account='A'" "slurm_partition='P'"
# See docs/cluster.md.
executor: slurm
jobs: 100 # in the queue at once
cores: 1 # for each; the executor runs the steps of a group one at a time, however many it holds
local-cores: 2 # on the submitting machine
retries: 2 # each doubles the memory and the time
latency-wait: 60
slurm-pass-command-as-script: true # a large group's command is too long for an argument

# A population's stages take seconds, so one Slurm job does them all, for four populations.
groups:
  fit: population
  simulate: population
  targets: population
  hindcast: population
  summarise: population
  report: population
  fit_shared: shared
group-components:
  population: 4
  shared: 4

# As in ../default, which this profile replaces.
rerun-incomplete: true
nolock: true
rerun-triggers: [mtime, params]
scheduler: greedy
quiet: [host]
