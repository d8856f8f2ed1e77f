"""The default goals beside plain and published rules, on seeds that tuning never saw.

The targets: in the ordinary shop, no more late orders than the best plain rule, 0.9 of its
tardiness and 1.1 of its lead time. Just in time, 3% late and 0.7 of the earliness of a fixed lead
time. For promises, 74% to 88% kept, 1.1 lead times wide, and an error of 0.36 lead times. In the
job shop with no due dates, 1.02 of the flow time of 2PT+WINQ+NPT.
"""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import fmean

from common import EXAMPLES, Summary, print_heading, print_row, takt

Settings = dict[str, object]
Runs = list[Summary]

FIRST_SEED = 1001
DAY = 24 * 60
PLAIN_RULES = ("fifo", "edd", "atcs", "crspt")
DEFAULT: Settings = {"policy.projection": "false"}  # it changes no schedule
JUST_IN_TIME: Settings = {"policy.goal": "just-in-time"}
LATE_TARGET = 2  # per cent, for the fixed lead time
LEAD_TIMES = [hours / 24 for hours in range(3 * 24, 14 * 24, 6)]  # in days


def plain(dispatch: str) -> Settings:
    return {"policy.routing": "first-idle", "policy.dispatch": dispatch}


def run(shop: str, settings: Settings, seed: int) -> Summary:
    scenario = EXAMPLES / "make-to-order.yaml"
    all_settings = {"generate": f"{{shop: {shop}}}"} | settings
    summary: Summary = json.loads(
        takt("sim", scenario, "--json", "--seed", seed, settings=all_settings)
    )
    return summary


def runs(shop: str, settings: Settings, seeds: int = 40) -> Runs:
    """`shop` is a generator's name and parameters."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(partial(run, shop, settings), range(FIRST_SEED, FIRST_SEED + seeds)))


def mean(results: Runs, measure: str) -> float:
    return fmean(result[measure] for result in results)


def ordinary_shop() -> None:
    tight = "make-to-order, load: 0.92, tightness: 0.6"
    measures = ("percent_tardy", "mean_tardiness", "mean_flow_time")
    policies = {"the default": DEFAULT} | {f"`{rule}`": plain(rule) for rule in PLAIN_RULES}
    policies["`priced`"] = {"policy.routing": "priced", "generate.early_cost": 1}
    print_heading("policy", "late", "tardiness, days", "lead time, days", "longest, days")
    for name, settings in policies.items():
        results = runs(tight, settings)
        late, tardiness, lead = (mean(results, measure) for measure in measures)
        longest = mean(results, "max_flow_time")
        print_row(
            name,
            f"{late:.1f}%",
            f"{tardiness / DAY:.3f}",
            f"{lead / DAY:.2f}",
            f"{longest / DAY:.0f}",
        )

    print_heading("over the best plain rule's", "late orders", "tardiness", "lead time")
    for size in ("stages: 5, products: 12", "stages: 14, products: 80", "orders: 1800, days: 90"):
        ours = runs(f"{tight}, {size}", DEFAULT)
        others = [runs(f"{tight}, {size}", plain(rule)) for rule in PLAIN_RULES]
        ratios = (mean(ours, key) / min(mean(other, key) for other in others) for key in measures)
        print_row(f"`{size}`", *(f"{ratio:.2f}" for ratio in ratios))


def with_tuned_lead_time(shop: str, seed: int) -> Summary:
    """The run with the shortest fixed lead time that meets the target, or else with the longest."""
    for days in LEAD_TIMES:
        release: Settings = {"policy.release": f"{{rule: timed, lead: {days}d}}"}
        result = run(shop, plain("atcs") | release, seed)
        if result["percent_tardy"] <= LATE_TARGET:
            break
    return result


def just_in_time() -> None:
    print_heading("load", "late", "early by, days", "fixed lead time: late", "early by", "ratio")
    for load in (0.8, 0.85, 0.92):
        shop = f"make-to-order, load: {load}"
        ours = runs(shop, JUST_IN_TIME)
        fixed = [with_tuned_lead_time(shop, result["seed"]) for result in ours]
        cells = []
        for results in (ours, fixed):
            cells.append(f"{mean(results, 'percent_tardy'):.1f}%")
            cells.append(f"{mean(results, 'mean_earliness') / DAY:.2f}")
        ratio = mean(ours, "mean_earliness") / mean(fixed, "mean_earliness")
        print_row(load, *cells, f"{ratio:.2f}")


def promises() -> None:
    cases: list[tuple[str, str, Settings]] = [
        ("load 0.92, tight dates", "make-to-order, load: 0.92, tightness: 0.6", {}),
        ("load 0.85", "make-to-order", {}),
        ("only the first 50 orders", "make-to-order", {"measured_orders": "[1, 50]"}),
        ("a backlog of 200", "make-to-order, orders: 0, backlog: 200", {}),
        ("a backlog of 100, and new orders", "make-to-order, backlog: 100", {}),
        ("load 0.85, just in time", "make-to-order", JUST_IN_TIME),
    ]
    print_heading("shop", "inside the interval", "its width", "forecast error")
    for name, shop, settings in cases:
        results = runs(shop, settings)
        lead = mean(results, "mean_flow_time")
        print_row(
            name,
            f"{mean(results, 'percent_as_promised'):.1f}%",
            f"{mean(results, 'mean_promise_width') / lead:.2f}",
            f"{mean(results, 'mean_forecast_error') / lead:.2f}",
        )


def standard_shops() -> None:
    lums_cor: Settings = {"policy.release": "{rule: lums-cor, norm: 6}", "policy.dispatch": "modd"}
    # The shop, its measure, and the rules to set beside the default.
    cases: list[tuple[str, str, dict[str, Settings]]] = []

    def add(shop: str, measure: str, *rules: str) -> None:
        cases.append((shop, measure, {rule: plain(rule) for rule in rules}))

    for load in (0.85, 0.95):
        add(f"job-shop, load: {load}, due: none", "mean_flow_time", "2PT+WINQ+NPT", "spt")
        add(f"job-shop, load: {load}", "mean_tardiness", "crspt")
        add(f"flexible-job-shop, load: {load}, due: none", "mean_flow_time", "PT+RT")
        add(f"flexible-job-shop, load: {load}", "mean_weighted_tardiness", "(PT+RT)/W")
    for times in ("wide", "narrow"):
        for due in ("tight", "loose"):
            priced: dict[str, Settings] = {"priced": {"policy.routing": "priced"}}
            cases.append((f"work-centres, times: {times}, due: {due}", "total_tardiness", priced))
    cases.append(
        ("workload-shop", "percent_tardy", {"crspt": plain("crspt"), "lums-cor, modd": lums_cor})
    )

    def figure(shop: str, measure: str, settings: Settings) -> str:
        if measure != "total_tardiness":
            return f"{mean(runs(shop, settings), measure):.1f}"
        results = runs(shop, settings, seeds=400)  # these runs are short
        return f"{fmean(result['mean_tardiness'] * result['measured'] for result in results):.0f}"

    print_heading("shop", "measure", "the default", "others")
    for shop, measure, others in cases:
        beside = (f"`{name}` {figure(shop, measure, each)}" for name, each in others.items())
        print_row(f"`{shop}`", measure, figure(shop, measure, DEFAULT), "; ".join(beside))


def main() -> None:
    ordinary_shop()
    just_in_time()
    promises()
    standard_shops()


if __name__ == "__main__":
    main()
