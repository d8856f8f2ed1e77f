"""A running shop at size: a backlog and a long past, a huge order, and a fence of a long queue.

With 5,000 open orders and a million past events, the targets are these. A restart takes at most
twice as long as with no past. A quote answers within two seconds, and 500 rows are entered within
two seconds. No heartbeat is missed meanwhile, so no gap is as long as two of them.
"""

import contextlib
import random
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

from common import print_heading, print_row
from common.live_shop import LiveShop, Watch, until
from common.long_past import write_past

OPEN_ORDERS = 5_000
PAST_EVENTS = 1_000_000
ROWS = 500
PARTS = 9_999
FENCED_JOBS = 9_000
REPEATS = 5
HEARTBEAT = 0.5
STAGES = {stage: [f"{stage}-1", f"{stage}-2"] for stage in ("saw", "turn", "mill", "drill", "pack")}
PRODUCTS = 20
WATCH_HEADING = ("longest gap in heartbeats, s", "longest wait for a status, s", "shown as silent")


def shop_of(stages: dict[str, list[str]], products: dict[str, Any]) -> dict[str, Any]:
    """A scenario must have an order, and this one is done at once."""
    stage, machines = next(iter(stages.items()))
    trifle = {"route": [{"stage": stage, "time": dict.fromkeys(machines, 0.01)}]}
    return {
        "time_unit": "second",
        "stages": stages,
        "products": products | {"trifle": trifle},
        "orders": [{"id": "first", "product": "trifle"}],
        "network": {"heartbeat": HEARTBEAT},
    }


def job_shop() -> dict[str, Any]:
    """Each product visits every stage, in an order of its own. An operation takes about 20 s."""
    draw = random.Random(1)
    products = {
        f"p{number}": {
            "route": [
                {"stage": stage, "time": dict.fromkeys(STAGES[stage], draw.randint(10, 30))}
                for stage in draw.sample(list(STAGES), len(STAGES))
            ]
        }
        for number in range(PRODUCTS)
    }
    return shop_of(STAGES, products)


def add_rows(shop: LiveShop, name: str, count: int) -> None:
    """The due dates are spread over the time that the backlog takes."""
    draw = random.Random(name)
    rows = [f"{name}-{row},p{row % PRODUCTS},{draw.randint(1_000, 70_000)}" for row in range(count)]
    shop.add_orders("id,product,due", rows)


def seconds_of(action: Callable[[], object]) -> float:
    began = time.monotonic()
    action()
    return time.monotonic() - began


def await_rest(shop: LiveShop) -> None:
    """Waits until every agent is heard, and all messages have been accepted."""
    until(
        lambda: not shop.silent_agents() and not any(a["unsent"] for a in shop.status()["agents"])
    )


def restart_seconds(shop: LiveShop) -> float:
    """From the start of the coordinator's process until it answers. It is the least of several."""

    def start() -> None:
        shop.start("coordinator")
        until(shop.answers, pause=0.005)

    times = []
    for _ in range(REPEATS):
        await_rest(shop)
        shop.kill("coordinator")
        times.append(seconds_of(start))
    return min(times)


def cells_of(watch: Watch) -> list[str]:
    silent = ", ".join(sorted(watch.shown_silent)) or "none"
    return [f"{watch.longest_beat_gap:.2f}", f"{watch.longest_answer:.2f}", silent]


def measure_request(shop: LiveShop, name: str, request: Callable[[int], object]) -> None:
    await_rest(shop)
    with shop.watch() as watch:
        times = []
        for repeat in range(REPEATS):
            began = time.monotonic()
            request(repeat)
            times.append(time.monotonic() - began)
            await_rest(shop)
    print_row(name, f"{statistics.median(times):.2f}", f"{max(times):.2f}", *cells_of(watch))


def quote(shop: LiveShop, product: int) -> None:
    answer = shop.command("order", "quote", f"p{product}", "--due-in", 30_000)
    if answer["projected"] is None:
        print("A quote was answered without a projection.", file=sys.stderr)


def measure_backlog_and_past(stack: contextlib.ExitStack) -> None:
    shop = LiveShop(stack, job_shop())
    add_rows(shop, "open", OPEN_ORDERS)
    without = restart_seconds(shop)
    shop.kill("coordinator")
    journal = shop.state / "coordinator/journal.db"
    closed = write_past(journal, PAST_EVENTS, {stage: both[0] for stage, both in STAGES.items()})
    shop.start("coordinator")
    until(shop.answers)
    if shop.command("order", "show", f"past-{closed}")["status"] != "completed":
        sys.exit("the coordinator does not find the past that was written")
    with_past = restart_seconds(shop)

    print_heading(f"restart, with {OPEN_ORDERS:,} open orders", "seconds", "ratio")
    print_row("no past", f"{without:.2f}", 1)
    past = f"{PAST_EVENTS:,} events of {closed:,} closed orders"
    print_row(past, f"{with_past:.2f}", f"{with_past / without:.2f}")
    print_heading("with that past", "median, s", "longest, s", *WATCH_HEADING)
    measure_request(shop, "a quote", lambda repeat: quote(shop, repeat))
    measure_request(shop, f"{ROWS} rows", lambda repeat: add_rows(shop, f"list{repeat}", ROWS))


def print_burst(shop: LiveShop, name: str, action: Callable[[], object]) -> None:
    with shop.watch() as watch:
        seconds = seconds_of(action)
    largest = max(shop.agents, key=shop.peak_megabytes)
    print_row(
        name, f"{seconds:.1f}", f"{shop.peak_megabytes(largest):.0f}, {largest}", *cells_of(watch)
    )


def measure_huge_order(stack: contextlib.ExitStack) -> None:
    stages = {"saw": ["saw-1", "saw-2"], "pack": ["pack-1"]}
    part = {"route": [{"stage": "saw", "time": {"saw-1": 1000, "saw-2": 1000}}]}
    parts = {f"part{number}": part for number in range(PARTS)}
    kit = {"parts": parts, "route": [{"stage": "pack", "time": {"pack-1": 1}}]}
    shop = LiveShop(stack, shop_of(stages, {"kit": kit}))

    def add() -> None:
        shop.command("order", "add", "huge", "kit")
        until(lambda: sum(agent["jobs"] for agent in shop.status()["agents"]) == PARTS + 1)

    print_burst(shop, f"an order of {PARTS:,} parts", add)


def measure_fence(stack: contextlib.ExitStack) -> None:
    """Under `sp`, every job waits at the quicker machine."""
    bar = {"route": [{"stage": "saw", "time": {"saw-1": 1000, "saw-2": 2000}}]}
    scenario = shop_of({"saw": ["saw-1", "saw-2"]}, {"bar": bar})
    shop = LiveShop(stack, scenario | {"policy": {"routing": "sp", "patience": 100}})
    shop.add_orders("id,product", [f"o{number},bar" for number in range(FENCED_JOBS)])
    until(lambda: shop.agent("machine/saw-1")["jobs"] == FENCED_JOBS)
    shop.kill("machine/saw-1")
    until(lambda: shop.agent("machine/saw-1")["state"] == "silent")

    def fence() -> None:
        shop.command("fence", "saw-1")
        until(lambda: shop.agent("machine/saw-2")["jobs"] == FENCED_JOBS - 1)

    print_burst(shop, f"a fence of {FENCED_JOBS:,} jobs", fence)


def main() -> None:
    with contextlib.ExitStack() as stack:
        measure_backlog_and_past(stack)
    print_heading("until every job is in place", "seconds", "peak of one agent, MB", *WATCH_HEADING)
    for measure in (measure_huge_order, measure_fence):
        with contextlib.ExitStack() as stack:
            measure(stack)


if __name__ == "__main__":
    main()
