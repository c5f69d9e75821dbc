#!/bin/bash
# Runs batches under real Slurm and Open MPI. Needs root, and Debian's slurmctld, slurmd,
# slurm-client, munge, openmpi-bin, iproute2 and procps. Everything lives in new network and process
# namespaces: the daemons see only loopback, and all of them end with this script.
set -euo pipefail

source_root=$(cd "$(dirname "$0")/../.." && pwd)
EXGAP=$(realpath "${EXGAP:-src/exgap}")
export EXGAP PATH=$PATH:/usr/sbin:/sbin

skip() {
    echo "skipped: $1" >&2
    exit 77
}

if [ "${1:-}" != --inside ]; then
    for tool in slurmctld slurmd sbatch munged mpirun ip pgrep; do
        command -v $tool >/dev/null || skip "$tool is not installed"
    done
    isolate=(unshare --net --uts --ipc --pid --kill-child --mount-proc)
    "${isolate[@]}" true || skip "cannot make namespaces"
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    "${isolate[@]}" "$0" --inside "$scratch"
    exit
fi

fail() {
    echo "FAILED: $1" >&2
    tail -n 15 ./*.log >&2
    exit 1
}

await() {
    local deadline=$((SECONDS + 90))
    until "$@"; do
        ((SECONDS < deadline)) || fail "waited in vain for: $*"
        sleep 0.1
    done
}

# One node that claims four cores, so that two tasks of two run at once on any machine.
start_slurm() {
    mkdir state spool
    mungekey --create --keyfile="$PWD/munge.key"
    munged --force --socket="$PWD/munge.socket" --key-file="$PWD/munge.key" \
        --pid-file="$PWD/munge.pid" --seed-file="$PWD/munge.seed" --log-file="$PWD/munge.log" \
        2>>munge.log
    export SLURM_CONF=$PWD/slurm.conf
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$PWD/munge.socket
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=16384
PartitionName=all Nodes=ALL Default=YES
END
    slurmctld -D >slurmctld.log 2>&1 &
    slurmd -D -N localhost >slurmd.log 2>&1 &
    await node_is_idle
}

node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
has_finished_one() { grep -qs 'left]' "$1"; }

# Each instance takes its time limit, however fast the machine is.
SLOW=(models --tolerance 0 --time-limit 0.5 --jobs 1)
QUICK=(models --tolerance 0 --iteration-limit 80)
COUNT=12

expect_complete() {
    local code=0
    [ "$(grep -c _limit, "$1/results.csv")" = $COUNT ] || fail "$1/results.csv is not complete"
    "$EXGAP" batch --out "$1" --collect >collect.log 2>&1 || code=$?
    [ $code = 1 ] || fail "--collect of $1 gave $code"
    grep -q "\"parts\": $2," "$1/batch.json" || fail "$1 does not have $2 parts"
    echo "ok: $1"
}

submit() {
    sbatch --parsable --cpus-per-task=2 --array="$1" "$source_root/examples/slurm/batch.sbatch" \
        "${SLOW[@]}" --out "$2"
}

test_cancelled_task() {
    local job
    job=$(submit 3-7:2 cancelled)
    await has_finished_one "exgap-${job}_5.log"
    scancel "${job}_5"
    await queue_is_empty
    ! pgrep -x exgap || fail "a worker outlived its task"
    [ ! -e cancelled/results.csv ] || fail "results.csv appeared before the last part was done"
    "$EXGAP" batch --out cancelled --collect >collect.log 2>&1 && fail "--collect missed a part"
    grep -q 'part 2/3 has' collect.log || fail "--collect does not name the cancelled part"
    grep -l '"again": false' cancelled/runs/*/result.json | xargs sha256sum >finished.sums

    job=$(submit 5 cancelled)
    await queue_is_empty
    grep -q resuming "exgap-${job}_5.log" || fail "the lone task did not resume"
    sha256sum --quiet --check finished.sums || fail "finished instances were solved again"
    expect_complete cancelled 3
}

test_requeued_task() {
    local job
    job=$(submit 0-1 requeued)
    await has_finished_one "exgap-${job}_0.log"
    scontrol requeue "${job}_0"
    await is_alone_and_pending "${job}_0"
    scontrol update JobId="${job}_0" StartTime=now
    await queue_is_empty
    grep -q resuming "exgap-${job}_0.log" || fail "the requeued task did not resume"
    expect_complete requeued 2
}

is_alone_and_pending() { [ "$(squeue --noheader --array --format='%i %t')" = "$1 PD" ]; }

test_srun() {
    srun --ntasks=3 --kill-on-bad-exit "$EXGAP" batch "${QUICK[@]}" --out srun --shard auto \
        >srun.log 2>&1 || fail "srun"
    expect_complete srun 3
}

# SLURM_PROCID and SLURM_NTASKS are set here too, though only one process runs.
test_script_without_srun() {
    sbatch --quiet --ntasks=2 --output=script.log \
        --wrap "'$EXGAP' batch ${QUICK[*]} --out script --shard auto"
    await queue_is_empty
    expect_complete script 1
}

test_wrapped_by_a_script() {
    srun --ntasks=2 sh -c "'$EXGAP' batch ${QUICK[*]} --out wrapped --shard auto; true" \
        >wrapped.log 2>&1 || fail "srun with a wrapper"
    expect_complete wrapped 2
}

# The job inherits the variables of the step that submits it.
test_job_submitted_from_a_step() {
    echo "'$EXGAP' batch ${QUICK[*]} --out nested --shard auto" >nested.sh
    # shellcheck disable=SC2016 # each task expands it
    srun --ntasks=3 sh -c '[ $SLURM_PROCID != 0 ] || sbatch --quiet -n 1 -o nested.log --wrap "sh nested.sh"'
    await queue_is_empty
    expect_complete nested 1
}

# Only the first task of the step has a terminal. A step that it starts is a real one.
test_interactive_shell() {
    script --quiet --command 'srun --ntasks=3 --pty bash --norc' pty.log >/dev/null <<END
'$EXGAP' batch ${QUICK[*]} --out pty --shard auto; \
srun --overlap -n 2 '$EXGAP' batch ${QUICK[*]} --out pty-step --shard auto; exit
END
    expect_complete pty 1
    expect_complete pty-step 2
}

test_mpirun() {
    local mpirun=(mpirun --allow-run-as-root --oversubscribe --mca oob_tcp_if_include lo)
    "${mpirun[@]}" -n 3 --bind-to none "$EXGAP" batch "${QUICK[@]}" --out mpirun --shard auto \
        >mpirun.log 2>&1 || fail "mpirun"
    expect_complete mpirun 3
    [ "$(nproc)" -gt 1 ] || return 0
    "${mpirun[@]}" -n 1 --bind-to hwthread "$EXGAP" batch "${QUICK[@]}" --out bound --shard auto \
        >bound.log 2>&1 || fail "mpirun with binding"
    grep -q -e '--bind-to none' bound.log || fail "no warning of a rank bound to one core"
    expect_complete bound 1
}

cd "$2"
export TMPDIR=$PWD
unset "${!SLURM_@}" "${!SBATCH_@}" "${!OMP_@}"
hostname localhost
ip link set lo up
# getaddrinfo finds no IPv4 host while 127.0.0.1 is the only address.
ip address add 127.0.0.2/8 dev lo
mkdir models
for i in $(seq $COUNT); do
    "$EXGAP" generate cover --nonzeros $((2000 + 100 * i)) --seed "$i" -o "models/$i.mps" 2>/dev/null
done

test_mpirun
start_slurm
test_srun
test_script_without_srun
test_wrapped_by_a_script
test_job_submitted_from_a_step
test_interactive_shell
test_cancelled_task
test_requeued_task
