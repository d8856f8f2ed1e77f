"""Plans for due dates beside dispatch rules and OR-Tools CP-SAT, on seeds that tuning never saw.

Usage: due_dates.py TAKT [backlogs] [cp-sat] [following]; by default, all three parts.

The targets: on backlogs, 0.75 of the best plain rule's tardiness, and less than CP-SAT's in the
same time. In a running shop, no more tardiness under a plan than under the default goal.
"""

import json
import math
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean, median

import yaml
from common import EXAMPLES, Summary, backlog, print_heading, print_row, takt
from common.cp_sat_backlog import BacklogModel

Settings = dict[str, object]

SCENARIO = EXAMPLES / "make-to-order.yaml"
SEEDS = range(1001, 1021)
DAY = 24 * 60
PLAIN_RULES = ("fifo", "edd", "atcs", "crspt")
DEFAULT: Settings = {"policy.projection": "false"}  # it changes no schedule
OBJECTIVE = ("--objective", "tardiness")

BACKLOG_SECONDS = 5
BACKLOG_TIGHTNESS = (0.6, 0.3, 0.1)  # at 0.6, a rule has no tardiness in most backlogs
CP_SAT_SECONDS = 10
CP_SAT_TIGHTNESS = 0.1
CP_SAT_ORDERS = (40, 200, 1000)
CP_SAT_SEEDS = SEEDS[:3]
RUNNING_SHOP = "{shop: make-to-order, load: 0.92, tightness: 0.6, orders: 600}"
FAILURES = "{uptime: exp(38h), repair: exp(2h)}"  # down for 5% of the time


def backlog_shop(orders: int, tightness: float, seed: int) -> Settings:
    shop = f"make-to-order, load: 0.92, tightness: {tightness}, orders: 0, backlog: {orders}"
    return {"generate": f"{{shop: {shop}}}", "variation": 0, "seed": seed}


def simulate(settings: Settings, *options: object) -> Summary:
    summary: Summary = json.loads(takt("sim", SCENARIO, "--json", *options, settings=settings))
    return summary


def plain(dispatch: str) -> Settings:
    return {"policy.routing": "first-idle", "policy.dispatch": dispatch}


def best_plain_rule(shop: Settings) -> tuple[float, str]:
    """Its mean tardiness and its name."""
    return min((simulate(shop | plain(rule))["mean_tardiness"], rule) for rule in PLAIN_RULES)


def checked_tardiness(shop: Settings, schedule: Path) -> float:
    """The mean, as the checker finds it. Every order of these shops has a `late_cost` of 1."""
    verdict = json.loads(takt("check", SCENARIO, "--schedule", schedule, "--json", settings=shop))
    return float(verdict["mean_tardiness"])


def planned_tardiness(shop: Settings, seconds: float) -> float:
    with tempfile.TemporaryDirectory() as out:
        takt("plan", SCENARIO, *OBJECTIVE, "--seconds", seconds, "--out", out, settings=shop)
        return checked_tardiness(shop, Path(out) / "schedule.csv")


def ratio(ours: float, theirs: float) -> str:
    return f"{ours / theirs:.2f}" if theirs > 0 else "-"


def outcomes(ours: list[float], theirs: list[float]) -> str:
    """How often ours is less, equal and more."""
    gaps = [round(own - other, 6) for own, other in zip(ours, theirs, strict=True)]
    return f"{sum(gap < 0 for gap in gaps)} / {gaps.count(0)} / {sum(gap > 0 for gap in gaps)}"


def backlogs() -> None:
    """The median and the worst ratio leave out the backlogs in which neither has tardiness."""
    print_heading(
        "tightness",
        "the plan against",
        "its tardiness, minutes",
        "backlogs with tardiness",
        "ratio of sums",
        "median",
        "worst",
        "better / equal / worse",
    )
    for tightness in BACKLOG_TIGHTNESS:
        shops = [backlog_shop(60, tightness, seed) for seed in SEEDS]
        ours = [planned_tardiness(shop, BACKLOG_SECONDS) for shop in shops]
        others = {
            "the best plain rule": [best_plain_rule(shop)[0] for shop in shops],
            "the default goal": [simulate(shop | DEFAULT)["mean_tardiness"] for shop in shops],
        }
        for name, theirs in others.items():
            pairs = zip(ours, theirs, strict=True)
            ratios = [own / other if other else math.inf for own, other in pairs if own or other]
            print_row(
                tightness,
                name,
                f"{fmean(theirs):.1f}",
                sum(other > 0 for other in theirs),
                ratio(sum(ours), sum(theirs)),
                f"{median(ratios):.2f}" if ratios else "-",
                f"{max(ratios):.2f}" if ratios else "-",
                outcomes(ours, theirs),
            )


def cp_sat_tardiness(shop: Settings, rule: str) -> tuple[float | None, float]:
    """Alone, where it may find nothing, and with the rule's schedule as a hint."""
    orders = backlog.read_orders(takt("check", SCENARIO, "--expand", settings=shop))
    with tempfile.TemporaryDirectory() as out:
        file = Path(out) / "schedule.csv"
        of_rule = float(simulate(shop | plain(rule), "--out", out)["mean_tardiness"])
        hint = backlog.earliest_schedule(backlog.read_sequence(file, orders))
        days = 2 * max(slot.end // each.stage.shift + 1 for each, slot in hint.items())

        def checked(schedule: backlog.Schedule) -> float:
            backlog.write_schedule(file, schedule)
            return checked_tardiness(shop, file)

        def solve(start: backlog.Schedule | None) -> float | None:
            solution = BacklogModel(orders, days, start).solve(CP_SAT_SECONDS)
            if solution is None:
                return None
            sequence, objective = solution
            # This drops any wait or setup that the solver left in without need.
            tardiness = checked(backlog.earliest_schedule(sequence))
            if round(tardiness * len(orders) * backlog.MINUTE) > objective:
                sys.exit(f"the model understates the tardiness of {shop}")
            return tardiness

        if not math.isclose(checked(hint), of_rule, abs_tol=1e-6):
            sys.exit(f"the sequences of {rule} do not give its tardiness in {shop}")
        alone, hinted = solve(None), solve(hint)
    return alone, of_rule if hinted is None else min(hinted, of_rule)


def against_cp_sat() -> None:
    print_heading(
        "orders",
        "seed",
        "the best plain rule's tardiness, minutes",
        "over that: Takt",
        "CP-SAT alone",
        "CP-SAT from that rule",
    )
    for orders in CP_SAT_ORDERS:
        for seed in CP_SAT_SEEDS:
            shop = backlog_shop(orders, CP_SAT_TIGHTNESS, seed)
            best, rule = best_plain_rule(shop)
            results = planned_tardiness(shop, CP_SAT_SECONDS), *cp_sat_tardiness(shop, rule)
            cells = ("no schedule" if each is None else ratio(each, best) for each in results)
            print_row(orders, seed, f"{best:.1f} (`{rule}`)", *cells)


def running_shop(seed: int, has_failures: bool) -> Settings:
    shop: Settings = {"generate": RUNNING_SHOP, "seed": seed}
    if has_failures:
        expanded = yaml.load(takt("check", SCENARIO, "--expand", settings=shop), yaml.BaseLoader)
        shop |= {f"machines.{name}.failures": FAILURES for name in expanded["machines"]}
    return shop


def following() -> None:
    print_heading(
        "breakdowns",
        "policy",
        "late",
        "tardiness, days",
        "lead time, days",
        "tardiness: better / equal / worse",
        "seconds a run",
    )
    for has_failures in (False, True):
        shops = [running_shop(seed, has_failures) for seed in SEEDS]
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            default = list(pool.map(lambda shop: simulate(shop | DEFAULT), shops))
            planned = list(pool.map(lambda shop: simulate(shop, "--release", "plan"), shops))
        beside = outcomes(*([run["mean_tardiness"] for run in runs] for runs in (planned, default)))
        for name, runs, seeds in (("the default goal", default, ""), ("`plan`", planned, beside)):
            late, tardiness, lead, seconds = (
                fmean(run[measure] for run in runs)
                for measure in ("percent_tardy", "mean_tardiness", "mean_flow_time", "wall_seconds")
            )
            print_row(
                "5% of the time" if has_failures else "none",
                name,
                f"{late:.1f}%",
                f"{tardiness / DAY:.3f}",
                f"{lead / DAY:.2f}",
                seeds,
                f"{seconds:.2f}",
            )


PARTS = {"backlogs": backlogs, "cp-sat": against_cp_sat, "following": following}


def main() -> None:
    names = sys.argv[2:] or list(PARTS)
    if len(sys.argv) < 2 or not set(names) <= PARTS.keys():
        sys.exit(__doc__)
    for name in names:
        PARTS[name]()


if __name__ == "__main__":
    main()
