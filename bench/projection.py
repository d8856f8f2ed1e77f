"""What the default goals cost beside `priced`, which makes no projection.

The targets are 30 times the time of `priced` for a year of the ordinary shop, and 15 times the time
for ten times the orders or ten times the backlog.
"""

from common import print_heading, print_row, quickest

REPEATS = 5
YEAR: dict[str, object] = {"generate.days": 260}
GOALS = ("on-time", "just-in-time")

GROWTH: list[tuple[str, str, int, dict[str, object]]] = [
    ("2,600 orders, and 26,000", "generate.days", 260, {}),
    ("a backlog of 500, and 5,000", "generate.backlog", 500, {"generate.orders": 0}),
]


def seconds(settings: dict[str, object]) -> float:
    return float(quickest(REPEATS, "sim", "make-to-order.yaml", settings)["wall_seconds"])


def main() -> None:
    priced = seconds(YEAR | {"policy.routing": "priced", "generate.early_cost": 1})
    print_heading("a year of the ordinary shop", "seconds", "times `priced`")
    print_row("`priced`", f"{priced:.3f}", 1)
    cases: dict[str, dict[str, object]] = {goal: {"policy.goal": goal} for goal in GOALS}
    cases["on-time, with no projection"] = {"policy.projection": "false"}
    for name, settings in cases.items():
        time = seconds(YEAR | settings)
        print_row(name, f"{time:.3f}", f"{time / priced:.1f}")

    print_heading("time for ten times the work, times", *GOALS)
    for name, key, size, settings in GROWTH:
        ratios = []
        for goal in GOALS:
            small, large = (
                seconds(settings | {"policy.goal": goal, key: count}) for count in (size, 10 * size)
            )
            ratios.append(f"{large / small:.1f}")
        print_row(name, *ratios)


if __name__ == "__main__":
    main()
