#!/usr/bin/env bash
# Sends an experiment to Slurm: one array task for each shard, then one job for the report.
# Usage: slurm-submit.sh EXPERIMENT SHARDS [options of `feederlab run`]
# EXPERIMENT is a file, the name of one in experiments/, or a target of `feederlab reproduce`.
# FEEDERLAB_CPUS sets the cores of each task. Slurm's own SBATCH_* variables set the rest.
set -euo pipefail

if (($# < 2)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
    echo "error: give an experiment and a number of shards, such as: just slurm sweep 8 --series 1-100" >&2
    exit 2
fi
if ! command -v sbatch >/dev/null; then
    echo "error: sbatch is not on the PATH. Run this on a Slurm cluster's login node." >&2
    exit 1
fi
scripts=$(cd "$(dirname "$0")" && pwd)
feederlab=$(command -v "${FEEDERLAB:-feederlab}")
experiment=$1 shards=$2
shift 2

if [[ -f $experiment || $experiment == *.toml ]]; then
    command=(run "$experiment" "$@")
elif [[ -f $scripts/../experiments/$experiment.toml ]]; then
    command=(run "$scripts/../experiments/$experiment.toml" "$@")
else
    command=(reproduce "$experiment" "$@")
fi
out=results
while (($#)); do
    case $1 in
    --out) out=${2:?--out needs a folder} ;;
    --out=*) out=${1#--out=} ;;
    esac
    shift
done

# A bad file or option is refused here, before anything waits in the queue. The tasks set these two
# options themselves.
"$feederlab" "${command[@]}" --shard 1/1 --threads 1 --dry-run >/dev/null

mkdir -p "$out/logs"
logs=${out//%/%%}/logs
common=(--parsable --cpus-per-task "${FEEDERLAB_CPUS:-1}")
array=$(sbatch "${common[@]}" --array "1-$shards" --output "$logs/shard-%A-%a.log" \
    "$scripts/slurm-shard.sh" "$shards" "$feederlab" "${command[@]}")
array=${array%%;*}
# After any ending, so that a failed shard is named in the log and no job waits for ever.
report=$(sbatch "${common[@]}" --dependency "afterany:$array" --output "$logs/report-%j.log" \
    "$scripts/slurm-report.sh" "$feederlab" "$out")
echo "Sent job array $array with $shards shards, and report job ${report%%;*}."
echo "Logs:   $out/logs"
echo "Report: $out/report.html, once they are done"
