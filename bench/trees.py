"""MFISA against its baselines and `tabu`, on 30 trees of the sizes of Yang, Xie and Zhang."""

import json
from statistics import mean
from typing import Any

from common import EXAMPLES, print_heading, print_row, takt

SIZES = [(57, 5), (140, 10), (290, 15), (400, 20), (490, 25), (650, 30)]
METHODS: dict[str, list[object]] = {
    "jmrw": ["--method", "jmrw"],
    "mlw": ["--method", "mlw"],
    "ect": ["--method", "ect"],
    "mfisa without POS": ["--method", "mfisa", "--no-pos"],
    "mfisa without POPS": ["--method", "mfisa", "--no-pops"],
    "mfisa at 0.94": ["--method", "mfisa", "--alpha", 0.94],
    "tabu, 2 s": ["--seconds", 2],
}


def plan(operations: int, machines: int, seed: int, *options: object) -> Any:
    size: dict[str, object] = {"generate.operations": operations, "generate.machines": machines}
    tree = EXAMPLES / "assembly-tree.yaml"
    return json.loads(takt("plan", tree, "--json", "--seed", seed, *options, settings=size))


if __name__ == "__main__":
    trees = [(*size, 5 * i + seed) for i, size in enumerate(SIZES) for seed in range(1, 6)]
    own = [plan(*tree, "--method", "mfisa")["makespan"] for tree in trees]
    print_heading("against", "mfisa's makespan over it: mean", "least", "most")
    for name, options in METHODS.items():
        ratios = [m / plan(*t, *options)["makespan"] for m, t in zip(own, trees, strict=True)]
        print_row(name, *(f"{each:.2f}" for each in (mean(ratios), min(ratios), max(ratios))))
    runs = [plan(700, 30, seed, *METHODS["mfisa at 0.94"]) for seed in range(1, 6)]
    print(
        f"\nOne alpha on 700 operations takes at most {max(r['wall_seconds'] for r in runs):.3f} s."
    )
