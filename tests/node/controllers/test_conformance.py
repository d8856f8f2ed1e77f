"""What every driver must do when commands and replies are slow, lost, repeated or late.

No command starts after its job fell in doubt, none starts twice, and the shop then goes on.

The cases mostly wait for timeouts. So the drivers run side by side, each in its own deployed shop,
and a test only collects the result of one case. Select them as usual, such as with `-k mqtt`.
"""

import contextlib
import tempfile
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pytest

from support import rigs
from support.cells import AGENT, DRIVER
from support.proxies import held, lost, passed, repeated, slow
from support.shops import TIMEOUT, Shop, until

# A controller's timeout is 1 s here, so a command lives for 2.5 s.
DRIVERS = {
    "opcua": rigs.OpcUa,
    "manual": rigs.Manual,
    "modbus": rigs.Modbus,
    "shipped_block": rigs.ShippedBlock,
    "mqtt": rigs.Mqtt,
    "program": rigs.Program,
}
REFUSING_LATE_COMMANDS = {
    "manual": rigs.Manual,
    "shipped_block": rigs.ShippedBlock,
    "opcua_with_age_limit": rigs.OpcUaWithAgeLimit,
    "mqtt_with_age_limit": rigs.MqttWithAgeLimit,
    "program_with_age_limit": rigs.ProgramWithAgeLimit,
}
CASES = []


def case(drivers):
    def register(function):
        CASES.extend((driver, function) for driver in sorted(drivers))
        return function

    return register


def send(rig, order, fault):
    """Adds the order, and returns once its command has met the fault."""
    before = len(rig.link.commands)
    rig.link.on_command = fault
    rig.add(order)
    until(lambda: len(rig.link.commands) > before or rig.is_in_doubt(order))
    assert len(rig.link.commands) > before, "the job fell in doubt before its command was sent"
    rig.link.on_command = passed


def send_and_spoil_replies(rig, order, fault):
    def spoil(command):
        rig.link.on_reply = fault
        return passed(command)

    send(rig, order, spoil)


def assert_never_starts(rig, order):
    """Delivers all that is held, and leaves the machine free for ten more of its replies."""
    rig.link.heal()
    rig.link.await_replies(10)
    assert rig.attempts(order) == []


@case(DRIVERS)
def a_slow_link_runs_the_job(rig, order):
    rig.link.on_request = rig.link.on_reply = slow(0.05)
    send(rig, order, slow(0.2))
    rig.complete(order)


@case(DRIVERS.keys() - {"manual"})
def a_command_near_the_end_of_its_life_runs_or_falls_in_doubt_but_not_both(rig, prefix):
    for delay in (0.8, 2.4, 3.1):
        order = f"{prefix}-{delay}"
        send(rig, order, slow(delay))
        until(lambda order=order: rig.is_in_doubt(order) or rig.attempts(order))
        if rig.attempts(order):
            rig.complete(order)
        else:
            rig.scrap(order)
            assert_never_starts(rig, order)


@case(DRIVERS)
def a_lost_command_is_not_sent_again_and_a_retry_runs(rig, order):
    before = len(rig.link.commands)
    send(rig, order, lost)
    rig.give_up(order)
    assert len(rig.link.commands) == before + 1
    rig.decide(order, "retry")
    rig.complete(order, attempt=2)


@case(DRIVERS)
def a_repeated_command_starts_once(rig, order):
    send(rig, order, repeated)
    rig.complete(order)
    rig.link.replay(rig.link.commands[-1], to_device=True)
    rig.link.await_replies(10)
    assert rig.attempts(order) == [1]


@case(DRIVERS)
def a_late_command_does_not_start_a_scrapped_order(rig, order):
    send(rig, order, held)
    rig.give_up(order)
    rig.scrap(order)
    assert_never_starts(rig, order)


@case(DRIVERS)
def a_late_command_does_not_start_after_a_fence(rig, order):
    send(rig, order, held)
    rig.fence()
    rig.await_doubt(order)
    assert_never_starts(rig, order)
    rig.scrap(order)
    rig.plant.start(AGENT)


@case(DRIVERS)
def a_late_command_does_not_outlive_its_driver(rig, order):
    send(rig, order, held)
    rig.plant.start(DRIVER)
    rig.give_up(order)
    assert_never_starts(rig, order)
    rig.decide(order, "retry")
    rig.complete(order, attempt=2)


@case(REFUSING_LATE_COMMANDS)
def a_command_that_a_gateway_kept_is_refused(rig, order):
    rig.link.ignores_resets = True
    before = rig.refusals()
    send(rig, order, held)
    rig.give_up(order)
    rig.scrap(order)
    rig.link.heal()
    until(lambda: rig.refusals() != before or rig.attempts(order))
    assert rig.attempts(order) == []


@case(REFUSING_LATE_COMMANDS.keys() - {"mqtt_with_age_limit"})  # MQTT keeps commands in order
def a_command_that_a_gateway_kept_does_not_repeat_the_retry(rig, order):
    rig.link.ignores_resets = True
    send(rig, order, held)
    rig.give_up(order)
    rig.decide(order, "retry")
    rig.complete(order, attempt=2)
    before = rig.refusals()
    rig.link.heal()
    until(lambda: rig.refusals() != before or rig.attempts(order) != [2])
    assert rig.attempts(order) == [2]


def add_as_the_link_stalls(rig, order):
    """The machine still counts as ready, so the driver gets a command that it cannot send."""
    rig.link.on_reply = held
    rig.link.await_replies(1)
    rig.add(order)
    rig.await_silence()


@case(DRIVERS)
def a_job_that_met_a_stalled_link_runs_when_that_is_back(rig, order):
    add_as_the_link_stalls(rig, order)
    rig.link.heal()
    rig.complete(order)


@case(DRIVERS)
def an_order_that_was_cancelled_during_a_stall_does_not_start(rig, order):
    add_as_the_link_stalls(rig, order)
    rig.shop.ask("order", "cancel", order)
    assert until(lambda: rig.outcome(order)) == "cancelled"
    assert_never_starts(rig, order)


@case(DRIVERS)
def lost_replies_do_not_lose_the_job(rig, order):
    send_and_spoil_replies(rig, order, lost)
    rig.await_silence()
    rig.link.heal()
    rig.complete(order)


@case(DRIVERS)
def late_replies_do_not_lose_a_job_that_ended_meanwhile(rig, order):
    rig.bench.finish(order)
    send_and_spoil_replies(rig, order, held)
    rig.await_silence()
    rig.link.heal()
    rig.complete(order)


@case(DRIVERS)
def repeated_replies_about_the_last_job_do_not_end_this_one(rig, order):
    rig.link.await_replies(4)
    old = rig.link.replies[-4:]
    send_and_spoil_replies(rig, order, repeated)
    rig.link.await_replies(4)
    rig.link.heal()
    rig.await_start(order)
    for reply in old:
        rig.link.replay(reply, to_device=False)
        rig.link.await_replies(4)
    assert rig.outcome(order) is None
    rig.complete(order)


@case(["manual"])
def repeated_presses_are_refused(rig, order):
    def press(action, job):
        return rig.operator.request({"action": action, "id": job["id"]}, timeout=TIMEOUT)[0]

    rig.run(f"{order}-last")
    rig.add(order)
    rig.await_start(order)
    last, this = rig.bench.starts()[-2:]
    assert [press(action, last) for action in ("start", "done", "fail")] == [409] * 3
    assert press("start", this) == 409
    rig.complete(order)


@case(["manual"])
def a_slow_press_counts_only_while_the_agent_confirms_the_job(rig, order):
    def page():
        return rig.operator.request(timeout=TIMEOUT)[1]

    before = rig.refusals()
    send(rig, order, held)
    rig.plant.kill(AGENT)
    assert until(lambda: not (shown := page())["can_start"] and shown)["notice"]
    assert_never_starts(rig, order)
    until(lambda: rig.refusals() != before)
    rig.plant.start(AGENT)
    rig.complete(order)


@case(["manual"])
def a_job_that_was_done_elsewhere_leaves_the_page(rig, order):
    send(rig, order, held)
    rig.give_up(order)
    rig.decide(order, "done")
    until(lambda: rig.operator.request(timeout=TIMEOUT)[1]["phase"] != "offered")
    assert_never_starts(rig, order)


def run_case(rig, function, order):
    """After each case, the next order must run, and nothing else must have started."""
    rig.await_state("idle")
    function(rig, order)
    starts = rig.bench.attempts()
    rig.link.heal()
    rig.link.ignores_resets = False
    rig.run(f"{order}-next")
    assert rig.bench.attempts() == [*starts, (f"{order}-next", 1)]
    assert len(set(starts)) == len(starts)


def run_cases(kind, results, new_shop):
    """The cases share a shop until one of them fails. Its log is then added to the failure."""
    waiting = list(results.items())
    while waiting:
        with contextlib.closing(new_shop()) as shop, contextlib.closing(kind(shop)) as rig:
            try:
                rig.start()
                while waiting:
                    function, result = waiting[0]
                    run_case(rig, function, f"N{len(waiting)}")
                    result.set_result(None)
                    waiting.pop(0)
            except Exception as error:
                error.add_note(shop.log.read_text() if shop.log.exists() else "There is no log.")
                waiting.pop(0)[1].set_exception(error)
            shop.log.unlink(missing_ok=True)  # Otherwise it would be shown with another test.


@pytest.fixture(scope="module")
def results(request, takt, schemas, tmp_path_factory):
    """Starts the selected cases, and returns their futures by driver and function."""
    futures = {}
    for item in request.session.items:
        if getattr(item, "function", None) is test_driver:
            given = item.callspec.params
            futures.setdefault(given["driver"], {})[given["function"]] = Future()
    folder = tmp_path_factory.mktemp("conformance")

    def new_shop():
        return Shop(takt, schemas, Path(tempfile.mkdtemp(dir=folder)))

    with ThreadPoolExecutor(len(DRIVERS)) as pool:
        for driver, kind in (DRIVERS | REFUSING_LATE_COMMANDS).items():
            own = futures.get(driver, {})
            lane = pool.submit(run_cases, kind, own, new_shop)
            # If the shop cannot even be set up, its tests fail at once.
            lane.add_done_callback(lambda _, own=own: [each.cancel() for each in own.values()])
        yield futures


@pytest.mark.parametrize(("driver", "function"), CASES)
def test_driver(results, driver, function):
    results[driver][function].result(timeout=1800)  # It only stops a test that hangs.
