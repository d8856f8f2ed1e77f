"""What a run ten times as long costs. The targets are 12 times the time and twice the memory."""

from statistics import median

from common import print_heading, print_row, summary_of

ROUNDS = 7

CASES: list[tuple[str, str, int, dict[str, object]]] = [
    ("flow shop", "flow-shop.yaml", 5000, {}),
    ("mould shop, prsa2", "mould-shop.yaml", 3000, {}),
    ("mould shop, brs", "mould-shop.yaml", 1500, {"policy": "{release: conwip, routing: brs}"}),
    ("flow line", "flow-line.yaml", 5000, {}),
]


def one_round(example: str, orders: int, settings: dict[str, object]) -> tuple[float, float, float]:
    """A long run between ten short ones, so that both meet the same load on the computer."""
    runs = [
        summary_of("sim", example, settings | {"generate.orders": orders * times})
        for times in (1, 1, 1, 1, 1, 10, 1, 1, 1, 1, 1)
    ]
    long = runs.pop(5)
    return (
        10 * long["wall_seconds"] / sum(run["wall_seconds"] for run in runs),
        long["megabytes"] / runs[0]["megabytes"],
        long["megabytes"],
    )


def main() -> None:
    print_heading("shop", "orders", "time, times", "memory, times", "memory, MB")
    for name, example, orders, settings in CASES:
        rounds = [one_round(example, orders, settings) for _ in range(ROUNDS)]
        time, memory, size = map(median, zip(*rounds, strict=True))
        print_row(
            name, f"{orders:,} and {10 * orders:,}", f"{time:.1f}", f"{memory:.2f}", f"{size:.1f}"
        )


if __name__ == "__main__":
    main()
