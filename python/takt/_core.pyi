"""The compiled module. Times are in the scenario's time unit. No object here ever changes."""

import os
from typing import NoReturn, TypeAlias, final, type_check_only

from takt._rule import Rule

_Path: TypeAlias = str | os.PathLike[str]
_Settings: TypeAlias = list[tuple[str, str, str]]

__version__: str

@type_check_only
class _CompiledType(type): ...

@type_check_only
class _Compiled(metaclass=_CompiledType):
    def __init__(self, *args: NoReturn, **kwargs: NoReturn) -> None:
        """Only Takt makes these objects."""

@final
class Option(_Compiled):
    """An operation that could come next, with a machine that could do it."""

    @property
    def machine(self) -> str: ...
    @property
    def operation(self) -> str:
        """Its name, as schedule.csv writes it."""
    @property
    def stage(self) -> str: ...
    @property
    def family(self) -> str | None:
        """The operation's setup family."""
    @property
    def time(self) -> float:
        """The processing time on this machine."""
    @property
    def mean_time(self) -> float:
        """The mean processing time over all machines that can do the operation."""
    @property
    def stay(self) -> float:
        """The machine's forecast of the time from now until the operation would be done."""
    @property
    def backlog(self) -> float:
        """All the machine's running and queued work."""
    @property
    def overhead(self) -> float:
        """The part of the stay that is the job's setup, a repair or time off shift."""
    @property
    def ahead(self) -> float:
        """The work that the machine would do before this job."""
    @property
    def setup(self) -> float: ...
    @property
    def repair(self) -> float:
        """The expected time until the machine's repair ends."""
    @property
    def broken(self) -> bool: ...
    @property
    def work_after(self) -> float:
        """The mean work after this operation, up to the end of the order."""
    @property
    def operations_after(self) -> int: ...
    @property
    def next_stage(self) -> str | None: ...
    @property
    def next_time(self) -> float:
        """The mean time of the next operation."""

@final
class Feedback(_Compiled):
    """What a later stage has sent about a job that came from this one."""

    @property
    def machine(self) -> str:
        """The machine that the job had at this stage."""
    @property
    def next_stage(self) -> str | None:
        """As in the option that was chosen for the job."""
    @property
    def operations_after(self) -> int:
        """As in the option that was chosen for the job."""
    @property
    def delay(self) -> float:
        """The argument of `send_feedback`, plus the transport time."""

@final
class RoutingDecision(_Compiled):
    """A stage's choice for one job. A routing function returns an index into `options`."""

    @property
    def time(self) -> float:
        """The present time."""
    @property
    def microseconds(self) -> int:
        """The microseconds in one time unit. `round(t * microseconds)` is Takt's exact time."""
    @property
    def order(self) -> str:
        """The order's id."""
    @property
    def product(self) -> str:
        """The product's name, or `one-off`."""
    @property
    def part(self) -> str:
        """The part's path, as `casing/lid`. It is empty for the product itself."""
    @property
    def arrival(self) -> float:
        """When the order arrived."""
    @property
    def due(self) -> float:
        """The order's due date, or `math.inf`."""
    @property
    def quantity(self) -> float: ...
    @property
    def early_cost(self) -> float: ...
    @property
    def late_cost(self) -> float: ...
    @property
    def stage(self) -> str:
        """The stage that decides."""
    @property
    def chooses_operation(self) -> bool:
        """Whether this picks a branch of the route. The machine is then chosen in a later call."""
    @property
    def options(self) -> tuple[Option, ...]: ...
    @property
    def feedback(self) -> tuple[Feedback, ...]:
        """What this stage has received since its last decision."""
    def send_feedback(self, delay: float, /) -> None:
        """Tells the job's previous stage how long the job should wait from here to its end."""
    def send_forecast(self, remaining: float, /) -> None:
        """Reports the time until the order should be complete, for `forecast` in orders.csv."""

@final
class QueuedJob(_Compiled):
    """A job that waits for an operation."""

    @property
    def order(self) -> str:
        """The order's id."""
    @property
    def product(self) -> str:
        """The product's name, or `one-off`."""
    @property
    def part(self) -> str:
        """The part's path, as `casing/lid`. It is empty for the product itself."""
    @property
    def arrival(self) -> float:
        """When the order arrived."""
    @property
    def due(self) -> float:
        """The order's due date, or `math.inf`."""
    @property
    def quantity(self) -> float: ...
    @property
    def early_cost(self) -> float: ...
    @property
    def late_cost(self) -> float: ...
    @property
    def stage(self) -> str: ...
    @property
    def family(self) -> str | None: ...
    @property
    def time(self) -> float:
        """The processing time on this machine. At a stage, that is the quickest idle one."""
    @property
    def setup(self) -> float:
        """The setup that it would need there if it ran next."""
    @property
    def mean_time(self) -> float:
        """The mean processing time over all machines that can do the operation."""
    @property
    def work_left(self) -> float:
        """The mean work up to the end of the order, with this operation."""
    @property
    def total_work(self) -> float:
        """The same, with the work that is done."""
    @property
    def operations_left(self) -> int:
        """With this operation."""
    @property
    def next_stage(self) -> str | None: ...
    @property
    def next_time(self) -> float:
        """The mean time of the next operation."""
    @property
    def next_queue(self) -> float:
        """The work at the next stage, per machine. It needs `Rule(..., next_queue=True)`."""

@final
class DispatchDecision(_Compiled):
    """A choice of the next job. A dispatch function returns an index into `queue`."""

    @property
    def time(self) -> float:
        """The present time."""
    @property
    def microseconds(self) -> int:
        """The microseconds in one time unit. `round(t * microseconds)` is Takt's exact time."""
    @property
    def stage(self) -> str | None:
        """The stage that asks, or None if a machine does."""
    @property
    def machine(self) -> str | None:
        """The machine that asks, or None if a stage does."""
    @property
    def hypothetical(self) -> bool:
        """Whether a forecast only wants to know which of two jobs would go first."""
    @property
    def queue(self) -> tuple[QueuedJob, ...]:
        """In order of arrival at the queue."""

@final
class PooledJob(_Compiled):
    """A job that waits for its release."""

    @property
    def order(self) -> str:
        """The order's id."""
    @property
    def product(self) -> str:
        """The product's name, or `one-off`."""
    @property
    def part(self) -> str:
        """The part's path, as `casing/lid`. It is empty for the product itself."""
    @property
    def arrival(self) -> float:
        """When the order arrived."""
    @property
    def due(self) -> float:
        """The order's due date, or `math.inf`."""
    @property
    def quantity(self) -> float: ...
    @property
    def early_cost(self) -> float: ...
    @property
    def late_cost(self) -> float: ...
    @property
    def work_left(self) -> float:
        """The mean work up to the end of the order."""
    @property
    def operations_left(self) -> float:
        """Branches count as their mean, so it may have a fraction."""

@final
class ReleaseDecision(_Compiled):
    """A review of the pool. A release function returns any number of indices into `pool`."""

    @property
    def time(self) -> float:
        """The present time."""
    @property
    def microseconds(self) -> int:
        """The microseconds in one time unit. `round(t * microseconds)` is Takt's exact time."""
    @property
    def on_floor(self) -> int:
        """The number of released jobs that have work left."""
    @property
    def more_orders(self) -> bool:
        """Whether any order is still to arrive."""
    @property
    def pool(self) -> tuple[PooledJob, ...]:
        """In order of arrival."""
    def wake_at(self, time: float, /) -> None:
        """Asks for another call at that time, or earlier, even if nothing changes."""

@final
class Scenario(_Compiled):
    @property
    def has_due_dates(self) -> bool: ...
    @property
    def most_routing_options(self) -> int: ...

@final
class Run(_Compiled):
    @property
    def notes(self) -> list[str]: ...
    def table(self) -> str: ...
    def text(self, name: str, /) -> str: ...
    def front(self) -> str: ...
    def write(self, directory: _Path, /) -> None: ...

@final
class Episode(_Compiled):
    @property
    def objective(self) -> float: ...
    def advance(self, answer: int, /) -> RoutingDecision | DispatchDecision | Run: ...

def load(path: _Path, text: str | None, settings: _Settings, /) -> Scenario: ...
def check_output_directory(directory: _Path, /) -> None: ...
def simulate(
    scenario: Scenario,
    functions: dict[bytes, Rule],
    trace: _Path | None,
    trace_format: str,
    out: _Path | None,
    record: bool,
    /,
) -> Run: ...
def begin_episode(
    scenario: Scenario, functions: dict[bytes, Rule], objective: str, /
) -> Episode: ...
def plan(
    scenario: Scenario,
    method: str,
    seconds: float | None,
    iterations: int | None,
    point: int,
    alpha: float | None,
    pos: bool,
    pops: bool,
    threads: int,
    objective: str,
    foresee: bool,
    keep: str,
    freeze: str,
    move_cost: str,
    /,
) -> Run: ...
def study(
    path: _Path,
    settings: _Settings,
    functions: dict[bytes, Rule],
    replications: int | None,
    objective: str,
    resample: bool,
    threads: int,
    directory: _Path,
    keeps_logbook: bool,
    /,
) -> tuple[str, list[str]]: ...
