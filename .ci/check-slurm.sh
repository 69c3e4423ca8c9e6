#!/usr/bin/env bash
# Sends Table 1 to a real one-node Slurm, requeues a task, and holds the result against a single run.
set -euo pipefail
cd "$(dirname "$0")/.."

feederlab=${FEEDERLAB:?name the binary}
work=$(mktemp -d)
daemons=()
finish() {
    (($? == 0)) || tail -n 20 "$work"/*.log "$work"/results/logs/* >&2 || true
    if ((${#daemons[@]})); then
        timeout 10 scancel --me || true
        kill "${daemons[@]}" || true
        wait
    fi
    rm -rf "$work"
}
trap finish EXIT

fail() { echo "error: $1" >&2 && exit 1; }

# Usage: await WHAT COMMAND...
await() {
    local deadline=$((SECONDS + 300))
    until "${@:2}" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || fail "gave up waiting for $1"
        sleep 0.1
    done
}

start() {
    "$@" >"$work/$1.log" 2>&1 &
    daemons+=($!)
}

export SLURM_CONF=$work/slurm.conf
chmod 755 "$work"
mkdir "$work/state" "$work/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=check
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES
CONF
(umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
start munged --foreground --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munged.pid" --seed-file "$work/munge.seed"
await munged munge --no-input --socket "$work/munge.socket"
start slurmctld -D
start slurmd -D -N node

is_idle() { [[ $(sinfo --noheader --format %T) == idle ]]; }
is_empty() { local jobs && jobs=$(squeue --noheader) && [[ -z $jobs ]]; }
is_waiting() { [[ $(squeue --noheader --jobs "$1" --format %T) == PENDING ]]; }
await "the node" is_idle

options=(--reading printed --series 1-12)
sent=$(just slurm table-1 3 "${options[@]}" --out "$work/results")
[[ $sent =~ job\ array\ ([0-9]+) ]] || fail "no job array in: $sent"
array=${BASH_REMATCH[1]}

# The first block is shard 1's.
await "stored runs" test -f "$work/results/sweep/runs/printed.s0001.b001.parquet"
scontrol requeue "${array}_1"
await "the requeue" is_waiting "${array}_1"
# Slurm holds a requeued task back for two minutes, and refuses it within the same second.
sleep 2
scontrol update JobId="${array}_1" StartTime=now
await "the jobs" is_empty

"$feederlab" reproduce table-1 "${options[@]}" --out "$work/single" >/dev/null 2>"$work/single.log"
diff -r -x '.*' "$work/single/sweep/runs" "$work/results/sweep/runs"
cmp "$work"/{single,results}/sweep/tables/table-1.csv
[[ -s $work/results/report.html ]] || fail "the report job wrote no report"
grep -q interrupted "$work/results/logs/shard-$array-1.log" || fail "shard 1 was not interrupted"

solved() { sed -n 's/,//g; s/.*solved \([0-9]*\) runs.*/\1/p' "$@" | awk '{ all += $1 } END { print all }'; }
(($(solved "$work"/results/logs/shard-*) < $(solved "$work/single.log"))) ||
    fail "the requeued task started again from nothing"
[[ $(grep '"threads"' "$work/results/sweep/manifest.json" | tr -dc '0-9\n' | sort -u) == 1 ]] ||
    fail "a task used more than its one core"
echo "Three shards, one of them requeued, gave exactly a single run's result."
