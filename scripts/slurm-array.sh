#!/usr/bin/env bash
# Runs one shard of a command in each task of a Slurm job array. {} in an argument becomes the shard's number.
#
#   sbatch --array=1-8 scripts/slurm-array.sh runner batch ecd graphs/* -o 'part-{}.csv'
#   sbatch --array=1-8 scripts/slurm-array.sh target/release/xtask reproduce tables --full
#
# Both commands resume, so a task that was stopped can be submitted again. Some tasks alone do not
# tell how many shards there are, so say it: SHARDS=8 sbatch --array=3,5 ...
#
#SBATCH --job-name=giro
#SBATCH --output=giro-%A-%a.log
#SBATCH --open-mode=append
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

fail() {
    echo "slurm-array.sh: $1" >&2
    exit 2
}

[ $# -gt 0 ] || fail "give the command to run"
[ -n "${SLURM_ARRAY_TASK_ID:-}" ] || fail "submit this with sbatch --array=1-N"
if [ -z "${SHARDS:-}" ]; then
    SHARDS=$SLURM_ARRAY_TASK_COUNT
    [ "$SLURM_ARRAY_TASK_MIN-$SLURM_ARRAY_TASK_MAX" = "1-$SHARDS" ] || fail "use --array=1-N, or set SHARDS=N"
fi

exec "${@//\{\}/$SLURM_ARRAY_TASK_ID}" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS"
