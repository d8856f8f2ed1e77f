"""What a run ten times as long costs. The targets are 12 times the time and twice the memory."""

from common import print_heading, print_row, quickest

CASES: list[tuple[str, str, int, dict[str, object]]] = [
    ("flow shop", "flow-shop.yaml", 5000, {}),
    ("mould shop, prsa2", "mould-shop.yaml", 3000, {}),
    ("mould shop, brs", "mould-shop.yaml", 1500, {"policy": "{release: conwip, routing: brs}"}),
    ("flow line", "flow-line.yaml", 5000, {}),
]


def main() -> None:
    print_heading("shop", "orders", "time, times", "memory, times", "memory, MB")
    for name, example, orders, settings in CASES:
        short = quickest(5, "sim", example, settings | {"generate.orders": orders})
        long = quickest(2, "sim", example, settings | {"generate.orders": 10 * orders})
        print_row(
            name,
            f"{orders:,} and {10 * orders:,}",
            f"{long['wall_seconds'] / short['wall_seconds']:.1f}",
            f"{long['megabytes'] / short['megabytes']:.2f}",
            f"{long['megabytes']:.1f}",
        )


if __name__ == "__main__":
    main()
