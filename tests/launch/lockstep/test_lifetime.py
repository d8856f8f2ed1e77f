"""However a run ends, it leaves nothing behind; and no agent can make it hang."""

import os
import resource
import signal

import pytest

UNDER_WAY = "orders closed"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("agents", [1, 23], ids=["starting", "started"])
def test_the_agents_end_with_the_launcher(start_run, number, agents):
    run = start_run()
    run.await_agents(agents)
    run.launcher.send_signal(number)
    assert run.end() == -number
    assert run.files() == []


def test_ctrl_c_ends_all_and_blames_no_agent(start_run):
    run = start_run()
    run.await_agents()
    run.await_message(UNDER_WAY)
    os.killpg(run.launcher.pid, signal.SIGINT)
    assert run.end() == -signal.SIGINT
    assert "died" not in run.errors
    assert run.files() == []


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_agent_ends_with_the_launcher(start_run, number):
    run = start_run()
    run.await_agents()
    run.await_message(UNDER_WAY)  # by then, every agent is bound to end with its parent
    run.signal_agent("coordinator", signal.SIGSTOP)
    run.launcher.send_signal(number)
    assert run.end() == -number


@pytest.mark.parametrize(
    ("name", "number", "message"),
    [
        ("coordinator", signal.SIGKILL, ""),
        ("stage/mill", signal.SIGTERM, ""),
        ("machine/lathe-2", signal.SIGKILL, UNDER_WAY),
    ],
)
def test_a_dead_agent_is_named_and_ends_the_run(start_run, name, number, message):
    run = start_run()
    run.await_agents()
    run.await_message(message)
    run.signal_agent(name, number)
    assert run.end() == 1
    last = run.errors.splitlines()[-1]
    assert name in last and f"died: it was killed by {number.name}" in last
    assert run.files() == []


def test_a_slow_agent_is_named_and_awaited(start_run, takt, examples, tmp_path):
    run = start_run(orders=40)
    run.await_agents(1)
    run.signal_agent("coordinator", signal.SIGSTOP)
    run.await_message(f"(process {run.pids['coordinator']})")
    run.signal_agent("coordinator", signal.SIGCONT)
    assert run.end() == 0
    assert run.files() == ["orders.csv", "out", "report.html", "schedule.csv", "summary.json"]
    takt("sim", examples / "pump-works.yaml", "--set", "arrivals.count=40", "--out", tmp_path)
    schedule = (run.directory / "out" / "schedule.csv").read_bytes()
    assert schedule == (tmp_path / "schedule.csv").read_bytes()


def test_a_low_limit_on_open_files_is_raised_or_explained(takt, examples):
    def limit(soft, hard):
        return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))

    shop = examples / "five-machines.yaml"
    takt("run", shop, preexec_fn=limit(12, 200))
    assert "ulimit -n" in takt("run", shop, status=1, preexec_fn=limit(12, 12)).stderr


def test_a_bad_rule_is_bad_input_and_no_agents_fault(takt, examples):
    errors = takt("run", examples / "four-stages.yaml", "--routing", "brz", status=2).stderr
    assert "brz" in errors and "agent" not in errors
