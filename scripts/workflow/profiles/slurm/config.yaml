# Each part, the index and the merge is one Slurm job. Memory is in MB, and runtime in minutes.
# If your site needs them, add slurm_account and slurm_partition to default-resources.
executor: slurm
jobs: 100
keep-going: true
rerun-incomplete: true
# A shared file system may be slow to show another node's files.
latency-wait: 60
default-resources:
  mem_mb: 4000
  runtime: 120
