#!/usr/bin/env bash
# The job that follows the array. Usage: slurm-report.sh FEEDERLAB OUT
#SBATCH --job-name=feederlab-report
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

exec "$1" report "$2" --strict --threads "${SLURM_CPUS_PER_TASK:-1}"
