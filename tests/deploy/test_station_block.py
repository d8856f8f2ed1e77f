"""deploy/takt_station.st, run by an interpreter on a virtual clock. Times are in milliseconds."""

import collections
import random

import pytest
from job_registers import job_registers
from packml import COMMANDS, Machine, State
from station import Station

BEAT = 100
WRAP = 65536 * BEAT


class FixedMachine(Machine):
    """It stays in the state that the test gives it."""

    def command(self, _name):
        return False

    def scan(self):
        pass


class Cell(Station):
    """A station, with the actions of Takt and of the machine's own program."""

    def __init__(self, scan_time, machine, registers=None, **inputs):
        super().__init__(machine, **inputs)
        self.scan_time = scan_time
        self.pulses = []  # the id of each StartJob
        self.runs = []  # the id of each job that the machine really started
        self.registers[:] = registers or self.registers
        self.scan(0)

    @property
    def echoes(self):
        return tuple(self.registers[65:68])

    def scan(self, after=None):
        if self.scan_at(self.clock.now + (self.scan_time if after is None else after)):
            self.runs.append(self.registers[65])
        if self.block["StartJob"]:
            self.pulses.append(self.registers[65])

    def wait(self, duration):
        end = self.clock.now + duration
        while self.clock.now < end:
            self.scan(min(self.scan_time, end - self.clock.now))

    def reach(self, state, command=None):
        assert command is None or self.machine.command(command)
        for _ in range(20):
            if self.machine.state == state:
                return self.scan()
            self.scan()
        return pytest.fail(f"the machine stays in {self.machine.state.name}")

    def write_job(self, number=None, limit=None, stamp=None, **job):
        """Without a limit, it writes only what an older Takt writes."""
        self.registers[2:55] = job_registers(**job)
        if limit is not None:
            self.registers[55:58] = [self.registers[64] if stamp is None else stamp, limit, number]

    def write_id(self, number):
        """Returns whether the next scan started a job."""
        self.registers[1] = number
        self.scan()
        return self.block["StartJob"]

    def send(self, number, **job):
        self.write_job(number, **job)
        return self.write_id(number)

    def pulse(self, *names):
        self.block.set_inputs(**dict.fromkeys(names, True))
        self.scan()
        self.block.set_inputs(**dict.fromkeys(names, False))

    def run_job(self, number, outcome="JobDone", **job):
        assert self.send(number, **job)
        self.reach(State.EXECUTE)
        self.reach(State.COMPLETE, "complete")
        self.pulse(outcome)
        self.reach(State.IDLE)


@pytest.fixture(params=[10, 33, 250], ids="{}ms".format)
def make_cell(request):
    return lambda machine=None, **options: Cell(request.param, machine or Machine(), **options)


@pytest.fixture
def cell(make_cell):
    return make_cell()


# The three rules for a device


def test_the_same_id_is_ignored(cell):
    cell.run_job(1)
    assert not cell.send(1)
    assert not cell.send(0)
    assert not cell.send(1)
    assert cell.echoes == (1, 1, 0)


def test_a_command_from_before_the_start_is_ignored(make_cell):
    cell = make_cell(registers=[0, 7, *job_registers(), *[0] * 14])
    cell.wait(500)
    assert not cell.write_id(0)
    assert not cell.write_id(7)
    assert (cell.pulses, cell.echoes) == ([], (0, 0, 0))
    assert cell.send(8)


def test_a_job_from_before_the_start_is_not_started_by_a_later_id(make_cell):
    cell = make_cell(registers=[0, 7, *job_registers(), *[0] * 14])
    assert not cell.write_id(8)
    assert cell.echoes == (0, 0, 8)


@pytest.mark.parametrize("state", [0, *sorted(set(State) - {State.IDLE})])
def test_a_command_that_cannot_start_fails_at_once_and_is_not_kept(state):
    cell = Cell(10, FixedMachine(state))
    assert not cell.send(1)
    assert cell.echoes == (0, 0, 1)
    cell.machine.state = State.IDLE
    cell.wait(200)
    assert cell.pulses == []


def test_a_command_during_a_job_fails_and_leaves_the_job_alone(make_cell):
    cell = make_cell(FixedMachine())
    assert cell.send(1, order="first")
    assert not cell.send(2, order="second")
    assert (cell.echoes, cell.job()["order"]) == ((1, 0, 2), "first")
    assert not cell.write_id(1)
    cell.pulse("JobDone")
    assert cell.echoes == (1, 1, 2)


def test_a_job_continues_without_takt(cell):
    cell.send(1, limit=10)
    cell.wait(3500)
    assert (cell.block["TaktAlive"], cell.block["Busy"]) == (False, True)
    cell.pulse("JobDone")
    assert cell.echoes == (1, 1, 0)
    cell.registers[0] += 1
    cell.scan()
    assert cell.block["TaktAlive"]


# The job and the signature


@pytest.mark.parametrize(("low", "words"), [(False, [0x5441, 0x4B54]), (True, [0x4B54, 0x5441])])
def test_the_signature_and_the_job_follow_the_word_order(low, words):
    cell = Cell(10, Machine(), LowWordFirst=low)
    assert cell.registers[62:64] == words
    job = {"order": "ü" * 16, "attempt": 3, "setup": 2**32 - 2, "planned": 70_000}
    assert cell.send(9, low_word_first=low, **job)
    assert [cell.block[name] for name in ("Attempt", "SetupMs", "PlannedMs")] == [
        job[name] for name in ("attempt", "setup", "planned")
    ]
    assert cell.block["Names"] == job_registers(**job)[5:]


def test_only_a_rising_edge_ends_a_job(make_cell):
    cell = make_cell(JobDone=True, JobFailed=True)
    cell.send(1)
    cell.wait(500)
    assert cell.block["Busy"]


def test_failed_wins_over_done(cell):
    cell.send(1)
    cell.pulse("JobDone", "JobFailed")
    assert cell.echoes == (1, 0, 1)


def test_a_refusal_does_not_make_a_failed_job_look_running(cell):
    cell.run_job(1)
    cell.run_job(2, "JobFailed")
    assert not cell.write_id(3)
    assert cell.echoes == (1, 1, 3)


# The reset


def test_a_machine_in_complete_is_reset_before_takt_sees_it_as_ready(make_cell):
    cell = make_cell(Machine(State.COMPLETE))
    assert cell.block["ResetMachine"]
    for _ in range(3):
        assert cell.registers[68] == State.RESETTING
        cell.scan()
    cell.scan()
    assert (cell.registers[68], cell.block["ResetMachine"]) == (State.IDLE, False)
    for number in (1, 2, 3):
        cell.run_job(number)
    assert cell.runs == cell.pulses == [1, 2, 3]


def test_a_machine_that_waits_in_complete_for_job_done_stays_busy(cell):
    cell.send(1)
    cell.reach(State.EXECUTE)
    cell.reach(State.COMPLETE, "complete")
    cell.wait(3000)
    assert (cell.block["Busy"], cell.registers[68]) == (True, State.COMPLETE)
    cell.pulse("JobDone")
    assert cell.registers[65:] == [1, 1, 0, State.RESETTING]


def test_a_stopped_machine_is_not_reset(make_cell):
    cell = make_cell(Machine(State.STOPPED))
    cell.wait(500)
    assert cell.registers[68] == State.STOPPED


def test_a_machine_that_starts_from_complete_is_not_reset(make_cell):
    cell = make_cell(FixedMachine(State.COMPLETE), StartsFromComplete=True)
    assert (cell.registers[68], cell.block["ResetMachine"]) == (State.COMPLETE, False)
    assert cell.send(1)
    for state in (State.EXECUTE, State.COMPLETE):
        cell.machine.state = state
        cell.wait(2500)
    assert cell.block["Busy"]


# A job does not stay busy for ever


@pytest.mark.parametrize(
    ("state", "inputs"),
    [
        (State.IDLE, {}),
        (State.IDLE, {"StartLimit": 700}),
        (State.COMPLETE, {"StartsFromComplete": True}),
    ],
)
def test_a_job_fails_if_the_machine_does_not_start(make_cell, state, inputs):
    cell = make_cell(FixedMachine(state), **inputs)
    assert cell.send(1)
    cell.wait(inputs.get("StartLimit", 2000) - 1)
    assert cell.block["Busy"]
    cell.wait(1)
    assert (cell.block["Busy"], cell.echoes) == (False, (1, 0, 1))


def test_each_job_has_its_own_start_limit(make_cell):
    cell = make_cell(FixedMachine())
    cell.send(1)
    cell.wait(1500)
    cell.block.set_inputs(JobDone=True)
    assert cell.send(2)
    cell.wait(1999)
    assert cell.echoes == (2, 1, 0)


def test_a_start_limit_of_zero_suits_a_machine_without_states(make_cell):
    cell = make_cell(FixedMachine(), StartLimit=0)
    cell.send(1)
    cell.wait(3000)
    cell.pulse("JobDone")
    assert cell.echoes == (1, 1, 0)


@pytest.mark.parametrize("state", [1, 2, 7, 8, 9])
def test_a_stopped_or_aborted_job_fails_in_idle(make_cell, state):
    cell = make_cell(FixedMachine(), StartLimit=0)
    cell.send(1)
    for cell.machine.state in (State.EXECUTE, state, State.RESETTING):
        cell.scan()
        assert cell.block["Busy"]
    cell.machine.state = State.IDLE
    cell.scan()
    assert (cell.block["Busy"], cell.echoes) == (False, (1, 0, 1))
    assert cell.send(2)
    cell.scan()
    assert cell.block["Busy"]


def test_job_done_counts_after_a_stop(cell):
    cell.send(1)
    cell.reach(State.STOPPED, "stop")
    cell.machine.state = State.IDLE
    cell.pulse("JobDone")
    assert cell.echoes == (1, 1, 0)


@pytest.mark.parametrize(("pause", "state"), [("hold", State.HELD), ("suspend", State.SUSPENDED)])
def test_held_and_suspended_only_pause_a_job(cell, pause, state):
    cell.send(1)
    cell.reach(State.EXECUTE)
    cell.reach(state, pause)
    cell.wait(2500)
    cell.reach(State.EXECUTE, "un" + pause)
    cell.reach(State.COMPLETE, "complete")
    cell.reach(State.IDLE, "reset")
    cell.pulse("JobDone")
    assert cell.echoes == (1, 1, 0)


def test_a_job_fails_if_the_machine_is_back_in_idle_and_says_nothing(cell):
    cell.send(1)
    cell.reach(State.EXECUTE)
    cell.reach(State.COMPLETE, "complete")
    cell.reach(State.IDLE, "reset")
    cell.wait(1999)
    assert cell.block["Busy"]
    cell.wait(1)
    assert cell.echoes == (1, 0, 1)


# The age of a command


@pytest.mark.parametrize("scan_time", [1, 7, 99, 100, 101, 730, 61_003])
def test_the_heartbeat_follows_the_clock_whatever_the_scan_time(scan_time):
    cell = Cell(scan_time, Machine())
    first = cell.registers[64]
    for _ in range(min(700, (WRAP + 200_000) // scan_time)):
        cell.scan()
        assert cell.registers[64] == (first + cell.clock.now // BEAT) % 65536


def test_the_block_still_works_after_a_gap_longer_than_time_can_hold():
    cell = Cell(10, Machine())
    for _ in range(2):
        cell.scan(400 * 86_400_000)
    first = cell.registers[64]
    cell.wait(1000)
    assert cell.registers[64] == (first + 10) % 65536
    assert cell.send(1, limit=10)


@pytest.mark.parametrize("first_beat", [0, 32760, 65530])
@pytest.mark.parametrize("limit", [1, 20, 1800])
def test_a_command_starts_only_within_its_age_limit(first_beat, limit):
    for age, starts in [(limit * BEAT - 1, True), (limit * BEAT + 1, False)]:
        cell = Cell(age, Machine(), registers=[*[0] * 64, first_beat, 0, 0, 0, 0])
        assert cell.send(1, limit=limit) == starts
        assert cell.echoes == ((1, 0, 0) if starts else (0, 0, 1))


@pytest.mark.parametrize(("limit", "ahead"), [(1800, 50), (1801, 0), (65535, 0)])
def test_an_impossible_heartbeat_or_limit_fails(cell, limit, ahead):
    assert not cell.send(1, limit=limit, stamp=cell.registers[64] + ahead)


def test_a_job_does_not_look_new_when_the_heartbeat_repeats():
    cell = Cell(60_000, Machine())
    cell.write_job(1, limit=20)
    cell.wait(WRAP)
    cell.scan_time = 10
    assert cell.registers[55] == cell.registers[64]
    assert not cell.write_id(1)
    cell.scan()
    assert cell.send(2, limit=20)


def test_a_heartbeat_from_before_a_restart_is_too_old(cell, make_cell):
    cell.wait(300)
    restarted = make_cell(registers=cell.registers)
    restarted.wait(500)
    assert not restarted.send(1, limit=1800, stamp=cell.registers[64])
    assert restarted.send(2, limit=1800)


def test_an_older_takt_has_no_limit_even_after_a_newer_one(cell):
    cell.run_job(1, limit=10)
    cell.write_job()
    cell.scan(700_000)
    assert cell.write_id(2)


# Late ids


@pytest.mark.parametrize("limit", [None, 1800])
@pytest.mark.parametrize(("late", "newer"), [(1, 2), (5, 9), (65535, 1)])
@pytest.mark.parametrize("next_job_is_written", [False, True])
def test_a_late_id_starts_nothing(cell, limit, late, newer, next_job_is_written):
    cell.write_job(late, limit=limit, order="late")
    cell.run_job(newer, limit=limit)
    if next_job_is_written:
        cell.write_job(newer + 1, limit=limit)
    assert not cell.write_id(late)
    assert cell.echoes == (newer, newer, late)
    if next_job_is_written and limit:
        assert cell.write_id(newer + 1)
    else:
        assert not cell.write_id(newer + 1)  # it has no job, or the late id has used up its job
        assert cell.send(newer + 2, limit=limit)


@pytest.mark.parametrize(("late", "newer"), [(1, 2), (5, 9), (65535, 1)])
def test_a_late_id_just_before_the_next_id_neither_runs_nor_destroys_its_job(cell, late, newer):
    cell.write_job(late, limit=20, order="late")
    cell.scan()
    cell.write_job(newer, limit=20, order="next")
    assert not cell.write_id(late)
    assert cell.echoes == (0, 0, late)
    assert cell.write_id(newer)
    assert (cell.pulses, cell.job()["order"]) == ([newer], "next")


def test_a_job_that_a_late_id_left_alone_keeps_its_age_limit(cell):
    cell.write_job(2, limit=10)
    assert not cell.write_id(1)
    cell.wait(1000)
    assert not cell.write_id(2)


def test_a_job_whose_id_never_came_does_not_shut_out_an_older_takt(cell):
    cell.write_job(1, limit=10)
    cell.wait(1000)
    assert not cell.send(2)
    assert cell.send(3)


def test_a_late_id_does_not_start_a_job_that_was_refused(make_cell):
    cell = make_cell(Machine(State.STOPPED))
    cell.send(2, limit=1800)
    cell.reach(State.IDLE, "reset")
    assert not cell.write_id(1)
    assert not cell.write_id(3)


def test_one_late_id_does_not_clear_the_way_for_another(cell):
    cell.run_job(7)
    assert not cell.write_id(5)
    cell.write_job()
    assert not cell.write_id(6)


def test_an_id_can_be_late_after_a_restart(make_cell):
    cell = make_cell(registers=[0, 7, *[0] * 67])
    assert not cell.send(6)


def test_a_finished_id_that_comes_again_is_neither_started_nor_failed(cell):
    cell.run_job(1)
    cell.run_job(2, "JobFailed")
    assert not cell.send(1)
    assert cell.echoes == (2, 1, 2)


def test_id_1_can_be_late_after_the_ids_wrap(cell):
    for number in (1, 30000, 60000, 65535, 2):
        cell.run_job(number)
    cell.write_job()
    assert not cell.write_id(1)


def test_ids_may_wrap_and_begin_again_at_1(cell):
    numbers = [65534, 65535, 1, 2, 3, 1, 2]
    for number in numbers:
        cell.run_job(number, limit=20)
    assert cell.runs == numbers


def test_one_command_fails_if_the_ids_begin_again_and_id_1_was_never_seen(cell):
    cell.run_job(500)
    assert not cell.send(1)
    assert cell.send(2)


# Random events


class RandomRun:
    """Commands, late ids and machine events in a random order, checked after each scan."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        first_beat, self.number = (self.random.choice([0, 65400]) for _ in range(2))
        self.cell = Cell(0, Machine(), registers=[*[0] * 64, first_beat, 0, 0, 0, 0])
        self.longest_scan = self.random.choice([20, 150, 900])
        self.beats = {self.cell.registers[64]: 0}  # when each value first appeared
        self.delayed, self.late = [], []
        self.busy_in_idle_since = None
        self.counts = collections.Counter()

    def write(self):
        """Returns the id that arrives, and when it is too old. A late id is always too old."""
        cell, choice = self.cell, self.random.random()
        if choice < 0.02 and self.late:
            self.counts["late"] += 1
            cell.registers[1] = self.late.pop(self.random.randrange(len(self.late)))
            return cell.registers[1], -1
        if choice < 0.85:
            return None, None
        self.number = self.number % 65535 + 1
        limit = self.random.choice([0, 3, 10, 1800])
        stamp = self.random.choice(list(self.beats)[-8:])
        cell.write_job(self.number, limit=limit, stamp=stamp, order=str(self.number))
        if self.random.random() < 0.15:
            self.delayed.append(self.number)
            if limit:  # this job names its id, so earlier ids may now arrive before a newer one
                self.late += self.delayed[:-1]
                del self.delayed[:-1]
            return None, None
        self.late += self.delayed
        self.delayed = []
        cell.registers[1] = self.number
        return self.number, self.beats[stamp] + limit * BEAT if limit else float("inf")

    def step(self):
        cell, block = self.cell, self.cell.block
        rare = self.random.random() < 0.02
        names = list(COMMANDS) if rare else ["complete", "reset", "clear", "unhold", "unsuspend"]
        if rare or self.random.random() < 0.5:
            cell.machine.command(self.random.choice(names))
        block.set_inputs(JobDone=self.random.random() < 0.05, JobFailed=self.random.random() < 0.01)
        ready = cell.machine.state == State.IDLE
        was_busy = block["Busy"]
        number, deadline = self.write()
        cell.scan(self.random.randint(1, self.longest_scan))
        now, (started, done, failed) = cell.clock.now, cell.echoes
        self.beats.setdefault(cell.registers[64], now)

        if block["StartJob"]:
            assert (started, cell.job()["order"]) == (number, str(number))
            assert ready and now <= deadline
            self.counts["started"] += 1
        elif number:
            assert failed == number
            self.counts["failed"] += 1
            # The block may overestimate an age by one scan, and by no more.
            assert was_busy or not ready or now + self.longest_scan > deadline
        assert block["Busy"] == (started not in (0, done, failed))

        if not (block["Busy"] and ready):
            self.busy_in_idle_since = None
        elif self.busy_in_idle_since is None or block["StartJob"]:
            self.busy_in_idle_since = now
        else:
            assert now - self.busy_in_idle_since < block["StartLimit"]


@pytest.mark.parametrize("seed", range(8))
def test_the_invariants_hold_under_random_events(seed):
    run = RandomRun(seed)
    for _ in range(2000):
        run.step()
    assert run.cell.runs == run.cell.pulses
    assert len(set(run.cell.pulses)) == len(run.cell.pulses)
    assert min(run.counts[name] for name in ("started", "failed", "late")) >= 5
