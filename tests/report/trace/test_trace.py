"""`--trace` on the virtual clock: its records, its formats and its file."""

import json
import resource
import signal
from collections import defaultdict
from itertools import pairwise

import pytest

from support.traces import of_type, read_trace

# Messages take 1, and 3 to or from the slow saw.
SAWS = """
stages: {cut: [quick, slow]}
products: {bar: {route: [{stage: cut, time: {quick: 4, slow: 6}}]}}
orders: [{id: A, product: bar}]
policy: {routing: sw, patience: 100}
network: {delay: 1, links: [{between: [stage/cut, machine/slow], delay: 3}]}
"""
MANY = ["--set", "generate.stages=3", "--set", "generate.orders=30"]


@pytest.fixture
def trace(takt, shop_file, tmp_path):
    """Simulates a scenario's text, and returns the records of its trace."""

    def simulate(text, *options):
        takt("sim", shop_file(text), *options, "--trace", tmp_path / "trace")
        return read_trace(tmp_path / "trace")

    return simulate


def transmissions(records):
    keys = ("kind", "from", "to", "sent", "received")
    return [tuple(message[key] for key in keys) for message in of_type(records, "message")]


def test_a_bid_round(trace):
    records = trace(SAWS)
    assert transmissions(records) == [
        ("handover", "coordinator", "stage/cut", 0, 1),
        ("ask", "stage/cut", "machine/quick", 1, 2),
        ("ask", "stage/cut", "machine/slow", 1, 4),
        ("forecast", "machine/quick", "stage/cut", 2, 3),
        ("forecast", "machine/slow", "stage/cut", 4, 7),
        ("handover", "stage/cut", "machine/quick", 7, 8),
        ("handover", "machine/quick", "coordinator", 12, 13),
    ]
    assert records[5] == {
        "type": "routing",
        "time": 7,
        "order": "A",
        "operation": "cut",
        "stage": "cut",
        "duration": 6,
        "options": [
            {"machine": "quick", "time": 4, "stay": 4, "age": 5},
            {"machine": "slow", "time": 6, "stay": 6, "age": 3},
        ],
        "chosen": "quick",
    }


@pytest.mark.parametrize("policy", ["forecasts=publish", "routing=best-fit", "routing=first-idle"])
def test_a_status_is_as_old_as_its_sending(trace, policy):
    """Both saws say at 0 that they are idle. The job reaches the stage at 11."""
    records = trace(SAWS, "--set", f"policy.{policy}", "--set", "orders.0.arrival=10")
    [routing] = of_type(records, "routing")
    assert (routing["time"], routing["duration"], routing["chosen"]) == (11, 0, "quick")
    assert [(option["stay"], option["age"]) for option in routing["options"]] == [(4, 11), (6, 11)]


def test_a_route_that_was_fixed_has_one_option(trace):
    [routing] = of_type(trace(SAWS, "--routing", "stpt"), "routing")
    assert routing["options"] == [{"machine": "quick", "time": 4, "stay": None, "age": None}]


def test_a_choice_between_operations_has_its_own_type(trace):
    records = trace(
        "stages: {cut: [saw], burn: [laser]}\npolicy: {routing: sp}\n"
        "products: {bar: {route: [{one_of: [{stage: cut, time: 9}, {stage: burn, time: 2}]}]}}\n"
        "orders: [{id: A, product: bar}]\n"
    )
    choice, routing = (record for record in records if record["type"] != "message")
    assert (choice["type"], choice["chosen"]) == ("operation_choice", "burn")
    assert [(o["operation"], o["machine"]) for o in choice["options"]] == [
        ("cut", "saw"),
        ("burn", "laser"),
    ]
    assert (routing["type"], routing["operation"], routing["chosen"]) == (
        "routing",
        "burn",
        "laser",
    )


def test_lost_messages_resends_and_acknowledgements(trace):
    messages = of_type(trace(SAWS, "--set", "network.loss=0.6"), "message")
    for sender, receiver in {(m["from"], m["to"]) for m in messages if m["kind"] == "handover"}:
        job = [
            m for m in messages if (m["from"], m["to"], m["kind"]) == (sender, receiver, "handover")
        ]
        assert [message["resend"] for message in job] == [False] + [True] * (len(job) - 1)
        assert any(message["received"] is not None for message in job)
    assert any(message["resend"] for message in messages)
    assert any(message["received"] is None for message in messages)
    assert {message["kind"] for message in messages if message["ack"]} == {"packet"}


def test_a_message_in_flight_at_the_end_shows_when_it_would_arrive(trace):
    assert transmissions(trace(SAWS, "--set", "until=5"))[-1][3:] == (4, 7)


def test_a_microsecond_survives_in_a_unit_of_days(trace):
    message = trace(SAWS, "--set", "time_unit=day", "--set", "network.delay=1us")[0]
    assert round(message["received"] * 86_400_000_000) == 1


def test_names_stay_text(trace):
    name = 'a "b"\\ <ü>'
    records = trace(SAWS.replace("id: A", f"id: {json.dumps(name)}"))
    assert {record["order"] for record in records if "order" in record} == {name}


def test_comparisons_are_not_traced(trace):
    assert trace(SAWS, "--baseline", "--best-plain") == trace(SAWS)


def test_the_printed_summary(takt, shop_file, tmp_path):
    printed = takt("sim", shop_file(SAWS), "--trace", tmp_path / "trace").stdout
    lines = [" ".join(line.split()) for line in printed.replace(".0 min", " min").splitlines()]
    assert lines[-7:] == [
        "Trace count lost median 99% longest",
        "handover 3 0 1 min 1 min 1 min",
        "ask 2 0 1 min 3 min 3 min",
        "forecast 2 0 1 min 3 min 3 min",
        "all messages 7 0 1 min 3 min 3 min",
        "time per decision 1 6 min 6 min 6 min",
        "age of information 2 3 min 5 min 5 min",
    ]


def perfetto_tracks(takt, path, *shop):
    """The slices of each track, by the names of its process and its thread."""
    takt("sim", *shop, "--trace", path, "--trace-format", "perfetto")
    events = json.loads(path.read_text())
    processes = {e["pid"]: e["args"]["name"] for e in events if e["name"] == "process_name"}
    threads = {e["tid"]: e["args"]["name"] for e in events if e["name"] == "thread_name"}
    tracks = defaultdict(list)
    for event in events:
        if event["ph"] == "X":
            tracks[processes[event["pid"]], threads[event["tid"]]].append(event)
    return tracks


def test_perfetto_shows_decisions_work_and_flows(takt, shop_file, tmp_path):
    tracks = perfetto_tracks(takt, tmp_path / "trace", shop_file(SAWS), "--set", "time_unit=second")

    def slices(*track):
        return [(e["name"], e["ts"] / 1e6, e["dur"] / 1e6) for e in tracks[track]]

    assert slices("stage/cut", "decisions 1") == [("A cut to quick", 1, 6)]
    assert slices("machine/quick", "work") == [("A cut", 8, 4)]
    assert slices("machine/slow", "messages") == [("ask", 4, 0), ("forecast", 4, 0)]
    forecast = tracks["machine/slow", "messages"][1]
    [arrival] = (e for e in tracks["stage/cut", "messages"] if e["bind_id"] == forecast["bind_id"])
    assert (forecast["flow_out"], arrival["flow_in"], arrival["ts"]) == (True, True, 7e6)


def test_no_slices_of_a_perfetto_track_overlap(takt, examples, tmp_path):
    shop = [examples / "flow-shop.yaml", *MANY, "--routing", "brs", "--set", "network.jitter=60"]
    tracks = perfetto_tracks(takt, tmp_path / "trace", *shop)
    assert any(thread == "decisions 2" for _, thread in tracks)
    for events in tracks.values():
        spans = sorted((event["ts"], event["ts"] + event["dur"]) for event in events)
        assert all(first[1] <= second[0] for first, second in pairwise(spans))


@pytest.mark.parametrize("name", ["shop.yaml", "./list.csv", "link", "out/summary.json"])
def test_it_replaces_no_file_of_the_run(takt, shop_file, tmp_path, name):
    orders = tmp_path / "list.csv"
    orders.write_text("id,product\nA,bar\n")
    shop = shop_file(SAWS.replace("[{id: A, product: bar}]", "list.csv"))
    (tmp_path / "link").symlink_to(shop)
    before = shop.read_text(), orders.read_text()
    done = takt("sim", shop, "--out", "out", "--trace", name, cwd=tmp_path, status=2)
    assert "--trace: the trace would replace" in done.stderr
    assert (shop.read_text(), orders.read_text()) == before


@pytest.mark.parametrize(
    ("options", "error"),
    [
        (["--trace", "missing/trace"], "'missing/trace': No such file or directory; name a file"),
        (["--trace", "."], "Is a directory"),
        (["--trace", ""], "the name is empty"),
        (["--trace", "t", "--trace-format", "xml"], "'xml'; write jsonl or perfetto"),
        (["--trace-format", "perfetto"], "requires --trace"),
    ],
)
def test_bad_options(takt, shop_file, tmp_path, options, error):
    assert error in takt("sim", shop_file(SAWS), *options, cwd=tmp_path, status=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["shop.yaml"]


def test_only_a_run_that_starts_replaces_an_older_trace(takt, shop_file, tmp_path):
    shop, older, new = shop_file(SAWS), tmp_path / "older", tmp_path / "new"
    older.write_text("older\n" * 1000)
    for path in (older, new):
        takt("sim", shop, "--routing", "none", "--trace", path, status=2)
    assert older.read_text() == "older\n" * 1000 and not new.exists()
    takt("sim", shop, "--trace", older)
    assert len(read_trace(older)) == 8


@pytest.mark.parametrize("orders", [2, 500])
def test_a_full_disk_fails_the_run(takt, examples, tmp_path, orders):
    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    shop = [examples / "flow-shop.yaml", "--set", f"generate.orders={orders}"]
    done = takt("sim", *shop, "--trace", "trace", cwd=tmp_path, preexec_fn=fill_disk, status=1)
    assert "cannot write the trace 'trace': File too large" in done.stderr
