"""The least weighted tardiness of a backlog, as a model for OR-Tools CP-SAT.

Each machine is modelled in its own working time, so no interval has to span a break. Where a job
moves to a shift of another length, one variable for the day converts between the two times.

Setups need no circuit over all the pairs of a machine's operations, because all the setups of a
stage take equally long. An interval includes its setup, unless it is linked to an operation of the
same family, which then holds the machine until it starts.
"""

import os
from collections import defaultdict
from dataclasses import dataclass, field

from ortools.sat.python import cp_model

from common.backlog import DAY, WEEKEND, WORKING_DAYS, Operation, Order, Schedule, Sequence

NEIGHBOURS = 4
"""An operation may be linked to this many of its stage and family on each side, by due date, and to
its follower in a hint. The limit keeps the model linear in the orders."""

# With its default parameters, CP-SAT spends seconds on one neighbourhood of this model.
PARAMETERS = """
linearization_level: 0 cp_model_probing_level: 0 symmetry_level: 0 max_presolve_iterations: 1
new_linear_propagation: false use_precedences_in_disjunctive_constraint: false
max_size_to_create_precedence_literals_in_disjunctive: 0
auto_detect_greater_than_at_least_one_of: false transitive_precedences_work_limit: 0
lns_initial_deterministic_limit: 0.01 lns_initial_difficulty: 0.2
"""


@dataclass
class Task:
    """An operation's variables. It holds its machine from `start`, before any setup, to `leave`."""

    start: cp_model.IntVar
    end: cp_model.IntVar
    leave: cp_model.IntVar
    stay: cp_model.IntVar
    has_setup: cp_model.IntVar
    is_on: dict[str, cp_model.IntVar]
    day_of_start: cp_model.IntVar | None = None
    links_in: list[cp_model.IntVar] = field(default_factory=list)
    links_out: list[cp_model.IntVar] = field(default_factory=list)


class BacklogModel:
    """All work ends within `days` working days. A `hint` gives every variable its value."""

    def __init__(self, orders: list[Order], days: int, hint: Schedule | None) -> None:
        self.model = cp_model.CpModel()
        self.days = days
        self.hint = hint or {}
        self.hinted_links = {
            slot.after: operation
            for operation, slot in self.hint.items()
            if slot.after and slot.after.family == operation.family
        }
        by_due_date = sorted(orders, key=lambda order: order.due)
        self.tasks = {each: self.add_task(each) for order in by_due_date for each in order.route}
        self.add_machines()
        self.add_links()
        for operation in self.tasks:
            if operation.previous:
                self.add_precedence(operation.previous, operation)
        self.model.minimize(sum(order.weight * self.add_tardiness(order) for order in orders))
        self.add_strategy()

    def add_task(self, operation: Operation) -> Task:
        model, stage = self.model, operation.stage
        horizon, shortest = self.days * stage.shift, min(operation.times.values())
        task = Task(
            start=model.new_int_var(0, horizon, ""),
            end=model.new_int_var(0, horizon, ""),
            leave=model.new_int_var(0, horizon, ""),
            stay=model.new_int_var(shortest, horizon, ""),
            has_setup=model.new_bool_var(""),
            is_on={machine: model.new_bool_var("") for machine in operation.times},
        )
        lengths = cp_model.Domain.from_values(
            [time + setup for time in operation.times.values() for setup in (0, stage.setup)]
        )
        length = model.new_int_var_from_domain(lengths, "")
        work = sum(time * task.is_on[machine] for machine, time in operation.times.items())
        model.add_exactly_one(task.is_on.values())
        model.add(length == work + stage.setup * task.has_setup)
        model.add(task.end == task.start + length)
        model.add(task.leave == task.start + task.stay)
        model.add(task.stay >= length)
        model.add(task.leave >= task.end)
        if slot := self.hint.get(operation):
            follower = self.hinted_links.get(operation)
            leave = self.hint[follower].setup_start if follower else slot.end
            model.add_hint(task.start, slot.setup_start)
            model.add_hint(task.end, slot.end)
            model.add_hint(task.leave, leave)
            model.add_hint(task.stay, leave - slot.setup_start)
            model.add_hint(length, slot.end - slot.setup_start)
            model.add_hint(task.has_setup, slot.start > slot.setup_start)
            for machine, is_on in task.is_on.items():
                model.add_hint(is_on, machine == slot.machine)
        return task

    def add_machines(self) -> None:
        intervals = defaultdict(list)
        for task in self.tasks.values():
            for machine, is_on in task.is_on.items():
                intervals[machine].append(
                    self.model.new_optional_interval_var(
                        task.start, task.stay, task.leave, is_on, ""
                    )
                )
        for on_machine in intervals.values():
            self.model.add_no_overlap(on_machine)

    def add_links(self) -> None:
        alike = defaultdict(list)
        for operation in self.tasks:
            alike[operation.family, *operation.times].append(operation)
        pairs = dict.fromkeys(self.hinted_links.items())
        for group in alike.values():
            for index, first in enumerate(group):
                near = group[max(0, index - NEIGHBOURS) : index + NEIGHBOURS + 1]
                pairs |= {(first, second): None for second in near if second is not first}
        for first, second in pairs:
            before, after = self.tasks[first], self.tasks[second]
            link = self.model.new_bool_var("")
            self.model.add(after.start == before.leave).only_enforce_if(link)
            for machine, is_on in before.is_on.items():
                self.model.add(after.is_on[machine] == is_on).only_enforce_if(link)
            before.links_out.append(link)
            after.links_in.append(link)
            if self.hint:
                self.model.add_hint(link, self.hinted_links.get(first) is second)
        for operation, task in self.tasks.items():
            is_last = self.model.new_bool_var("")
            self.model.add_exactly_one(task.has_setup, *task.links_in)
            self.model.add_exactly_one(is_last, *task.links_out)
            self.model.add(task.leave == task.end).only_enforce_if(is_last)
            if self.hint:
                self.model.add_hint(is_last, operation not in self.hinted_links)

    def add_day_of_end(self, operation: Operation) -> cp_model.IntVar:
        day, shift = self.model.new_int_var(0, self.days, ""), operation.stage.shift
        self.model.add_linear_constraint(self.tasks[operation].end - shift * day, 1, shift)
        if self.hint:
            self.model.add_hint(day, (self.hint[operation].end - 1) // shift)
        return day

    def add_precedence(self, first: Operation, second: Operation) -> None:
        end, start = self.tasks[first].end, self.tasks[second].start
        shift = second.stage.shift
        gain = shift - first.stage.shift
        if gain == 0:
            self.model.add(start >= end)
            return
        # The two times differ by `gain` for each day that has passed. Those days are counted on the
        # shorter shift, since each of its instants is on the longer one too.
        if gain > 0:
            day = self.add_day_of_end(first)
        else:
            day = self.model.new_int_var(0, self.days, "")
            self.model.add_linear_constraint(start - shift * day, 0, shift - 1)
            self.model.add(end < first.stage.shift * day + shift)  # implied, but it prunes sooner
            self.tasks[second].day_of_start = day
            if self.hint:
                self.model.add_hint(day, self.hint[second].setup_start // shift)
        self.model.add(start >= end + gain * day)

    def add_tardiness(self, order: Order) -> cp_model.IntVar:
        model, last = self.model, order.route[-1]
        stage = last.stage
        day, week = self.add_day_of_end(last), model.new_int_var(0, self.days // WORKING_DAYS, "")
        model.add_linear_constraint(day - WORKING_DAYS * week, 0, WORKING_DAYS - 1)
        instant = self.tasks[last].end + (DAY - stage.shift) * day + WEEKEND * week
        tardiness = model.new_int_var(0, stage.end_instant(self.days * stage.shift), "")
        model.add_max_equality(tardiness, [0, instant - order.due])
        if slot := self.hint.get(last):
            model.add_hint(week, (slot.end - 1) // stage.shift // WORKING_DAYS)
            model.add_hint(tardiness, max(0, stage.end_instant(slot.end) - order.due))
        return tardiness

    def add_strategy(self) -> None:
        """Leads to a first solution: by due date, each operation on the least loaded machine."""
        loads: dict[str, int] = defaultdict(int)
        choices: list[cp_model.IntVar] = []
        for operation, task in self.tasks.items():
            _, machine = min((loads[name] + time, name) for name, time in operation.times.items())
            loads[machine] += operation.times[machine] + operation.stage.setup
            choices += [task.has_setup, task.is_on[machine]]
        pairs = ((task.day_of_start, task.start) for task in self.tasks.values())
        starts = [variable for pair in pairs for variable in pair if variable is not None]
        self.model.add_decision_strategy(choices, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)
        self.model.add_decision_strategy(starts, cp_model.CHOOSE_FIRST, cp_model.SELECT_MIN_VALUE)

    def solve(self, seconds: float) -> tuple[Sequence, int] | None:
        """The best sequence found, with its objective."""
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = len(os.sched_getaffinity(0))
        search = "use_lns_only: true" if self.hint else "subsolvers: 'fixed'"
        if not solver.parameters.merge_text_format(PARAMETERS + search):
            raise RuntimeError("this version of OR-Tools does not know the parameters")
        status = solver.solve(self.model)
        if status == cp_model.UNKNOWN:
            return None
        if status not in (cp_model.FEASIBLE, cp_model.OPTIMAL):
            raise RuntimeError(f"the model is {solver.status_name(status)}")
        sequence = [
            (operation, machine)
            for operation, task in self.tasks.items()
            for machine, is_on in task.is_on.items()
            if solver.value(is_on)
        ]
        starts = {o: o.stage.start_instant(solver.value(t.start)) for o, t in self.tasks.items()}
        return sorted(sequence, key=lambda pair: starts[pair[0]]), round(solver.objective_value)
