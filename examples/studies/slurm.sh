#!/bin/sh
# Runs a study as a Slurm job array, and merges the shards once all have succeeded.
#   slurm.sh STUDY OUT SHARDS [SBATCH_OPTION...]
# Every node must see STUDY, OUT and takt, which TAKT may name. To continue after a failure, run it again.
set -eu
[ $# -ge 3 ] || { echo "usage: $0 STUDY OUT SHARDS [SBATCH_OPTION...]" >&2; exit 2; }
export TAKT="${TAKT:-takt}" STUDY="$1" OUT="$2" SHARDS="$3"
shift 3
mkdir -p "$OUT"

# shellcheck disable=SC2016 # the job's own shell expands these
array=$(sbatch --parsable --array="1-$SHARDS" --output="$OUT/shard-%a.log" "$@" --wrap \
  '"$TAKT" study "$STUDY" --out "$OUT" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --threads "$SLURM_CPUS_ON_NODE"')
# shellcheck disable=SC2016
sbatch --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes --output="$OUT/merge.log" "$@" --wrap \
  '"$TAKT" study "$STUDY" --out "$OUT" --merge'
