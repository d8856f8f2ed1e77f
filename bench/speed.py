"""Operations a second under both hosts, on the same shops."""

from common import print_heading, print_row, quickest

FLOW_SHOP = "flow-shop.yaml"
CASES: list[tuple[str, str, dict[str, object]]] = [
    ("flow shop, brs, ask", FLOW_SHOP, {"policy.routing": "brs"}),
    ("flow shop, brs, publish", FLOW_SHOP, {"policy": "{routing: brs, forecasts: publish}"}),
    ("flow shop, first-idle", FLOW_SHOP, {"policy.routing": "first-idle"}),
    ("mould shop, prsa2, stpt", "mould-shop.yaml", {}),
]


def main() -> None:
    print_heading(
        "shop", "messages an operation", "sim, operations/s", "run, operations/s", "ratio"
    )
    for name, example, settings in CASES:
        sim = quickest(5, "sim", example, settings | {"generate.orders": 5000})
        run = quickest(1, "run", example, settings | {"generate.orders": 200})
        in_memory, on_wire = (each["operations"] / each["wall_seconds"] for each in (sim, run))
        print_row(
            name,
            f"{sim['messages'] / sim['operations']:.1f}",
            f"{in_memory:,.0f} ({1e9 / in_memory:,.0f} ns)",
            f"{on_wire:,.0f}",
            f"{in_memory / on_wire:.0f}",
        )


if __name__ == "__main__":
    main()
