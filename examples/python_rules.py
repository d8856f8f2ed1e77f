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
    return int(number + (0.5 if number >= 0 else -0.5))


class Brs:
    """Takes the machine whose forecast ends nearest to the due date, and learns the later delays.

    Each stage has an instance. It counts whole microseconds, so that ties fall as they do in C++.
    """

    ALPHA = 0.2

    def __init__(self) -> None:
        self.delays: dict[tuple[str | None, int], int] = {}
        self.delay_per_operation = 0

    def delay(self, next_stage: str | None, operations: int) -> int:
        return self.delays.get((next_stage, operations), self.delay_per_operation * operations)

    def learn(self, next_stage: str | None, operations: int, sample: int) -> None:
        old, new = self.ALPHA, 1 - self.ALPHA
        delay = self.delay(next_stage, operations)
        self.delays[next_stage, operations] = nearest(old * delay + new * sample)
        each = sample // operations
        self.delay_per_operation = nearest(old * self.delay_per_operation + new * each)

    def __call__(self, decision: takt.RoutingDecision) -> int:
        us = decision.microseconds
        for news in decision.feedback:
            if operations := news.operations_after:
                self.learn(news.next_stage, operations, round(news.delay * us))
        options = decision.options
        to_due = decision.due - decision.time
        wanted = 0 if to_due == math.inf else round(to_due * us)

        if decision.chooses_operation:
            misses = [
                abs(
                    round((option.stay + option.work_after) * us)
                    + self.delay(option.next_stage, option.operations_after)
                    - wanted
                )
                for option in options
            ]
            return misses.index(min(misses))

        # All the options are for one operation, so the same work follows each.
        first = options[0]
        delay = self.delay(first.next_stage, first.operations_after)
        beyond = round(first.work_after * us) + delay
        best, least, backlog = 0, math.inf, 0.0
        for index, option in enumerate(options):
            backlog += option.backlog
            miss = abs(round(option.stay * us) + beyond - wanted)
            if miss < least:
                best, least = index, miss
        chosen = options[best]
        queue_time = nearest(round(backlog * us) / len(options))
        decision.send_feedback(chosen.overhead + (queue_time + delay) / us)
        decision.send_forecast(chosen.stay + beyond / us)
        return best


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
