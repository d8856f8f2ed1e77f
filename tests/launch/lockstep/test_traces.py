"""`run` and `sim` write the same trace, and tracing changes no result."""

import os
import shlex

import pytest

from support.traces import check_ages, check_each_job_sent_has_a_routing, check_trace, read_trace

PUMPS = "pump-works.yaml --set 'arrivals={every: exp(17), count: 5, work_factor: 2}'"
FLOW_SHOP = "flow-shop.yaml --set generate.stages=3 --set generate.orders=15"
MOULDS = "mould-shop.yaml --set generate.orders=3 --set warm_up=0"
JOB_SHOP = "make-to-order.yaml --set 'generate={shop: job-shop, machines: 4, orders: 15}'"
PUBLISH = "--set policy.forecasts=publish"
JITTER = "--set network.delay=5s --set network.jitter=40s"
LOSS = "--set network.loss=0.2"

CASES = [
    "five-machines.yaml --release plan --routing plan",
    f"four-stages.yaml --routing datc {JITTER} {LOSS}",
    f"{PUMPS} --routing priced",
    f"{PUMPS} --set policy.goal=just-in-time {JITTER}",
    f"{PUMPS} --routing first-idle {JITTER} {LOSS}",
    f"{FLOW_SHOP} --routing brs+all {JITTER}",
    f"{FLOW_SHOP} --routing mal {PUBLISH} {JITTER}",
    f"{JOB_SHOP} --dispatch 2PT+WINQ+NPT",
    f"{MOULDS} --release pr1 --routing smw",
    f"{MOULDS} --release immediate --routing smw-dynamic {JITTER}",
    # In seed 10, a passive message reaches a machine when a resend is due.
    *(f"tangle.yaml --seed {1 + n}" for n in range(int(os.environ.get("TAKT_TANGLES", "15")))),
]
MICROSECONDS_IN = {"second": 10**6, "minute": 60 * 10**6, "hour": 3600 * 10**6}


@pytest.mark.parametrize("case", CASES)
def test_both_hosts_write_one_trace_and_the_untraced_results(takt, examples, tmp_path, case):
    example, *options = shlex.split(case)
    shop = [examples / example, *options]
    plain = takt.summary("sim", *shop, "--out", tmp_path / "plain")
    for host in ("sim", "run"):
        out = tmp_path / host
        summary = takt.summary(host, *shop, "--out", out, "--trace", out / "trace")
        assert summary | {key: plain[key] for key in ("wall_seconds", "processes")} == plain
        for name in ("schedule.csv", "orders.csv"):
            assert (out / name).read_bytes() == (tmp_path / "plain" / name).read_bytes()
    assert (tmp_path / "run/trace").read_bytes() == (tmp_path / "sim/trace").read_bytes()

    records = read_trace(tmp_path / "sim/trace")
    check_trace(records, tmp_path / "sim")
    check_each_job_sent_has_a_routing(records)
    check_ages(records, 2 / MICROSECONDS_IN[plain["time_unit"]])


def test_both_hosts_write_one_file_for_perfetto(takt, examples, tmp_path):
    shop = [examples / "four-stages.yaml", *shlex.split(f"{JITTER} {LOSS}")]
    for host in ("sim", "run"):
        takt(host, *shop, "--trace", tmp_path / host, "--trace-format", "perfetto")
    assert (tmp_path / "run").read_bytes() == (tmp_path / "sim").read_bytes() != b""
