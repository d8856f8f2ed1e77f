#!/bin/sh
# Tries examples/studies/slurm.sh on a real one-node Slurm, and compares its outputs with a plain
# run's. It is no part of CI. As root, with Debian's slurmctld, slurmd and slurm-client installed:
#   tests/slurm/one_node.sh build/takt
# The cluster lives in namespaces of its own, so it reaches no network and ends with this script.
set -eu
[ $$ = 1 ] || exec timeout 300 unshare --net --uts --pid --fork --kill-child --mount-proc "$0" "$@"
TAKT=$(realpath "$1")
examples=$(realpath "$(dirname "$0")/../../examples")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
hostname localhost
ip link set lo up
# The resolver offers no IPv4 address to a host that has only 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

cat >slurm.conf <<END
ClusterName=takt
SlurmctldHost=localhost(127.0.0.1)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
StateSaveLocation=$work
SlurmdSpoolDir=$work
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES
END
echo CgroupPlugin=cgroup/v1 >cgroup.conf
export TAKT SLURM_CONF="$work/slurm.conf"
slurmctld -L slurmctld.log
slurmd -L slurmd.log
until [ "$(sinfo --noheader --format=%t)" = idle ]; do sleep 0.2; done

cp "$examples/pump-works.yaml" shop.yaml
"$examples/studies/slurm.sh" shop.yaml sharded 4
while [ -n "$(squeue --noheader)" ]; do sleep 0.2; done
"$TAKT" study shop.yaml --out plain >/dev/null
for file in runs.csv means.csv differences.csv study.json report.html; do
  cmp "sharded/$file" "plain/$file"
done
echo "Four shards on Slurm gave the outputs of one plain run."
