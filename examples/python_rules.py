"""Python copies of built-in rules, to start your own from. Each gives the same schedule.

python3 examples/python_rules.py examples/flow-shop.yaml
"""

import math
import sys

import takt


def shortest_time(decision: takt.RoutingDecision) -> int:
    times = [option.time for option in decision.options]
    return times.index(min(times))


# `sp` asks no machine, so it loses no time on a slow network, and does not know which are broken.
sp = takt.Rule(shortest_time, name="sp", forecasts=False)


def sw(decision: takt.RoutingDecision) -> int:
    backlogs = [option.backlog for option in decision.options]
    return backlogs.index(min(backlogs))


def nearest(number: float) -> int:
    """Unlike `round`, it rounds halves away from zero."""
    return int(number + 0.5) if number >= 0 else int(number - 0.5)


class Brs:
    """Takes the machine whose forecast ends nearest to the due date, and learns the later delays.

    Each stage has an instance. So that ties fall as they do in C++, it learns in whole
    microseconds, and two times that differ by less than half of one count as equal.
    """

    def __init__(self, alpha: float = 0.2) -> None:
        self.old, self.new = alpha, 1 - alpha
        self.delays: dict[tuple[str | None, int], int] = {}
        self.per_operation = 0

    def delay(self, path: takt.Option) -> int:
        operations = path.operations_after
        return self.delays.get((path.next_stage, operations), self.per_operation * operations)

    def __call__(self, decision: takt.RoutingDecision) -> int:
        us = decision.microseconds
        for news in decision.feedback:
            if operations := news.operations_after:
                key, sample = (news.next_stage, operations), round(news.delay * us)
                known = self.delays.get(key, self.per_operation * operations)
                self.delays[key] = nearest(self.old * known + self.new * sample)
                each = int(sample / operations)
                self.per_operation = nearest(self.old * self.per_operation + self.new * each)
        options = decision.options
        to_due = decision.due - decision.time
        wanted = 0 if to_due == math.inf else to_due

        if decision.chooses_operation:
            misses = [
                abs(round((o.stay + o.work_after - wanted) * us) + self.delay(o)) for o in options
            ]
            return misses.index(min(misses))

        # All the options are for one operation, so the same work follows each.
        delay = self.delay(options[0])
        beyond = options[0].work_after + delay / us
        wanted -= beyond
        chosen, to_beat, backlog = options[0], math.inf, 0.0
        for option in options:
            backlog += option.backlog
            miss = abs(option.stay - wanted)
            if miss < to_beat:
                chosen, to_beat = option, miss - 0.5 / us
        queue_time = int(int(backlog * us + 0.5) / len(options) + 0.5)
        decision.send_feedback(chosen.overhead + (queue_time + delay) / us)
        decision.send_forecast(chosen.stay + beyond)
        return options.index(chosen)


def fifo(decision: takt.DispatchDecision) -> int:
    return 0


def edd(decision: takt.DispatchDecision) -> int:
    dues = [job.due for job in decision.queue]
    return dues.index(min(dues))


def spt(decision: takt.DispatchDecision) -> int:
    times = [job.mean_time for job in decision.queue]
    return times.index(min(times))


def conwip(decision: takt.ReleaseDecision, cap: int = 10) -> list[int]:
    """Keeps `cap` jobs on the floor. It allows 4 time units for each operation."""
    if decision.on_floor >= cap:
        return []
    us = decision.microseconds
    starts = [
        job.due
        if job.due == math.inf
        else round(job.due * us) - nearest(4 * us * job.operations_left)
        for job in decision.pool
    ]
    return sorted(range(len(starts)), key=starts.__getitem__)[: cap - decision.on_floor]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    ours = takt.simulate(sys.argv[1], routing=Brs, dispatch=edd, release=conwip)
    built_in = takt.simulate(
        sys.argv[1], routing="brs", dispatch="edd", release={"rule": "conwip", "cap": 10}
    )
    print(ours)
    print("\nThe built-in rules give the same schedule:", ours.schedule == built_in.schedule)
