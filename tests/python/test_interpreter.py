"""Ctrl-C, the GIL and the end of the interpreter."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import takt

# A run of it would take hours.
PRELUDE = """
import os, signal, sys, threading, takt, gymnasium
ENDLESS = {"stages": {"s": ["a", "b"]}, "products": {"p": {"route": [{"stage": "s", "time": 1}]}},
           "arrivals": {"every": 1, "count": 10**9}}
STUDY = {"scenario": ENDLESS, "vary": {"policy.routing": ["sw", "sp"]}}
TREE = {"generate": "assembly-tree"}
"""
CALLS = [
    "takt.simulate(ENDLESS, routing='sw')",
    "takt.simulate(ENDLESS, routing=lambda d: 0)",
    "takt.study(STUDY)",
    "takt.study(STUDY, dispatch=lambda d: 0)",
    "takt.plan(TREE, method='nsga2', iterations=10**12)",
    "gymnasium.make('takt/Dispatch-v0', scenario=ENDLESS, routing='sw').reset()",
]


@pytest.mark.parametrize("call", CALLS)
def test_ctrl_c_ends_a_call_and_the_next_one_works(script, call):
    """The signal comes once the process has computed for a while, and so is inside the call."""
    done = script(
        PRELUDE
        + f"""
threads = len(os.listdir("/proc/self/task"))
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
try:
    {call}
except KeyboardInterrupt:
    while len(os.listdir("/proc/self/task")) > threads:  # the work stops too
        os.sched_yield()
    print(takt.simulate(TREE).summary["completed"])
"""
    )
    assert done.stdout == "1\n"


@pytest.mark.parametrize("call", CALLS)
def test_other_threads_run_meanwhile_and_the_interpreter_can_exit(script, call):
    """The main thread could not go on if the endless call kept the GIL."""
    done = script(
        PRELUDE
        + f"""
import time
threading.Thread(target=lambda: {call}, daemon=True).start()
began = time.process_time() - time.thread_time()
while time.process_time() - time.thread_time() < began + 0.2:
    os.sched_yield()
print("done")
"""
    )
    assert (done.stdout, done.stderr) == ("done\n", "")


def test_threads_and_nested_runs_share_nothing(copies):
    def flow_time(seed, routing="sw"):
        result = takt.simulate({"generate": "work-centres"}, seed=seed, routing=routing)
        return result.summary["mean_flow_time"]

    def nested(decision):
        if decision.order == "7":
            assert flow_time(1, copies.sw) == expected[1]
        return copies.sw(decision)

    expected = [flow_time(seed) for seed in range(6)]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(flow_time, range(6), ["sw", copies.sw, nested] * 2)) == expected
