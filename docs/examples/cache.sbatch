#!/bin/bash
#SBATCH --job-name=cache
#SBATCH --array=1-10
#SBATCH --cpus-per-task=8
#SBATCH --mem=8G
#SBATCH --time=01:00:00
#SBATCH --output=cache-%A_%a.log

# Reads one output as a job array, for its means and statistics. The arguments go to "amrscope cache":
#
#   job=$(sbatch --parsable cache.sbatch blast.00400.athdf --field rho)
#   sbatch --dependency=afterany:$job --wrap "amrscope cache blast.00400.athdf --field rho"
#
# The second job merges the parts, does any that are missing, and prints the statistics.
# All nodes must see the output at one path, and share the cache folder: ~/.cache/amrscope, or AMRSCOPE_CACHE.

exec amrscope cache "$@" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
