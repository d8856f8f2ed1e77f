"""A silent machine is routed around, and keeps its jobs until a person fences it."""

import signal

import pytest

SAW = "machine/saw-1"


def strand_two_jobs(shop, how):
    """Leaves two jobs with the silent saw-1: "running" has started, and "waiting" has not."""
    agents = shop.open_unsupervised()
    agents["machine/saw-2"].kill()
    shop.until(lambda: shop.agent("machine/saw-2")["state"] == "silent")
    shop.add("running", "beam")
    shop.until(lambda: len(shop.starts()) == 3)
    shop.supervisor.send_signal(signal.SIGSTOP)  # the saw cannot finish meanwhile
    shop.add("waiting")
    shop.until(lambda: len(shop.rows(SAW, "held_job")) == 2)
    agents[SAW].send_signal(how)
    shop.supervisor.send_signal(signal.SIGCONT)
    shop.start_agent("machine/saw-2")
    shop.until(lambda: shop.agent(SAW)["state"] == "silent")
    return agents


def cuts(shop):
    return [(order, attempt, on) for order, what, attempt, on in shop.starts()[2:] if what == "cut"]


def test_new_work_goes_around_and_old_work_waits(shop):
    agents = strand_two_jobs(shop, signal.SIGSTOP)
    shop.add("new")
    assert shop.await_end("new") == ["completed"]
    assert cuts(shop) == [("running", 1, "saw-1"), ("new", 1, "saw-2")]
    agents[SAW].send_signal(signal.SIGCONT)
    assert shop.await_end("running", "waiting") == ["completed"] * 2
    shop.assert_each_ran_once(["running", "waiting", "new"])


@pytest.mark.parametrize(
    ("verdict", "status", "attempts"),
    [("done", "completed", [1]), ("retry", "completed", [1, 2]), ("scrap", "scrapped", [1])],
)
def test_a_fence_reissues_what_has_not_started_and_asks_about_the_rest(
    shop, verdict, status, attempts
):
    agents = strand_two_jobs(shop, signal.SIGSTOP)
    doubt = {"order": "running", "operation": "cut", "machine": "saw-1", "attempt": 1}
    assert shop.ask("fence", "saw-1")["doubts"] == [doubt | {"id": "1-0-1", "unverified": False}]
    assert shop.await_end("waiting") == ["completed"]

    agents[SAW].send_signal(signal.SIGCONT)  # it wakes up believing that it has both
    shop.until(lambda: shop.agent(SAW)["state"] == "idle")
    shop.ask("order", "decide", "running", verdict)
    assert shop.await_end("running") == [status]
    assert [attempt for order, attempt, _ in cuts(shop) if order == "running"] == attempts
    assert [cut for cut in cuts(shop) if cut[0] == "waiting"] == [("waiting", 1, "saw-2")]
    assert shop.stop()["unfinished"] == 0


def test_a_machine_that_lost_its_disk_comes_back_after_a_fence(shop):
    strand_two_jobs(shop, signal.SIGKILL)[SAW].wait()
    for file in shop.node_directory(SAW).glob("journal.db*"):
        file.unlink()
    without_journal = shop.start_agent(SAW)
    shop.until(lambda: shop.agent(SAW)["state"] == "journal_fault")
    without_journal.terminate()
    without_journal.wait()
    shop.until(lambda: shop.agent(SAW)["state"] == "silent")
    shop.ask("fence", "saw-1")
    shop.start_agent(SAW, "--fresh")
    shop.until(lambda: shop.agent(SAW)["state"] == "idle")
    shop.ask("order", "decide", "running", "done")
    shop.await_end("running", "waiting")
    shop.await_end(shop.add("after")["order"])
    shop.assert_each_ran_once(["running", "waiting", "after"])


def test_a_machine_that_is_reachable_is_fenced_only_by_force(shop, takt):
    shop.open()
    shop.until(lambda: shop.agent(SAW)["state"] == "idle")
    assert "--force" in takt("fence", "saw-1", "--state", shop.state, status=2).stderr
    shop.ask("fence", "saw-1", "--force")
    assert shop.agent(SAW)["fences"] == 1
