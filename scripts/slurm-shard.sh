#!/usr/bin/env bash
# One task of the job array. Usage: slurm-shard.sh SHARDS FEEDERLAB ARGUMENTS...
# A requeued task runs the same command, which carries on from the stored runs.
#SBATCH --job-name=feederlab
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

shards=$1
shift
exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}"
