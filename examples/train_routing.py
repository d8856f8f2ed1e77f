"""Trains a routing policy with the cross-entropy method, and sets it beside the built-in rules.

pip install ".[gymnasium]" && python3 examples/train_routing.py
"""

from collections.abc import Callable, Iterable

import gymnasium
import numpy as np
import takt
from numpy.typing import NDArray
from takt.envs import RoutingEnv

SHOP = {"generate": {"shop": "work-centres"}}
DISPATCH = "mdd"
TERMS = {"time": "PT", "backlog": "WIQ"}  # the policy's features, and their names in a formula
COLUMNS = [RoutingEnv.features.index(name) for name in TERMS]
GENERATIONS, POPULATION, ELITE, SEEDS_EACH = 6, 12, 3, 4
UNSEEN_SEEDS = range(1000, 1040)  # training uses seeds below 100

Weights = NDArray[np.float64]
Policy = Callable[[NDArray[np.float32], NDArray[np.int8]], int]

env = gymnasium.make("takt/Routing-v0", scenario=SHOP, dispatch=DISPATCH)
random = np.random.default_rng(0)


def linear(weights: Weights) -> Policy:
    """Takes the allowed machine whose weighted features are lowest."""
    return lambda observation, mask: int(
        np.where(mask, (observation[:, COLUMNS] * weights).sum(axis=1), np.inf).argmin()
    )


def tardiness(policy: Policy, seeds: Iterable[int]) -> NDArray[np.float64]:
    """The mean tardiness of each episode, which is minus the sum of its rewards."""
    costs = []
    for seed in seeds:
        observation, info = env.reset(seed=seed)
        cost, done = 0.0, False
        while not done:
            observation, reward, done, _, info = env.step(policy(observation, info["action_mask"]))
            cost -= float(reward)
        costs.append(cost)
    return np.array(costs)


def train() -> Weights:
    mean, spread = np.zeros(len(TERMS)), np.ones(len(TERMS))
    for generation in range(GENERATIONS):
        seeds = range(generation * SEEDS_EACH, (generation + 1) * SEEDS_EACH)
        population = random.normal(mean, spread, (POPULATION, len(TERMS)))
        costs = [tardiness(linear(weights), seeds).mean() for weights in population]
        elite = population[np.argsort(costs)[:ELITE]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.1
    return np.array(np.round(mean / abs(mean).max(), 2))


def simulated(routing: str | None, dispatch: str | None = DISPATCH) -> NDArray[np.float64]:
    runs = (takt.simulate(SHOP, seed=s, routing=routing, dispatch=dispatch) for s in UNSEEN_SEEDS)
    return np.array([run.summary["mean_tardiness"] for run in runs])


def main() -> None:
    weights = train()
    formula = " + ".join(f"{w}*{term}" for w, term in zip(weights, TERMS.values(), strict=True))
    trained = tardiness(linear(weights), UNSEEN_SEEDS)
    rows = {
        "trained": trained,
        "trained, as a formula": simulated(formula),
        "random": tardiness(lambda _, mask: int(random.integers(mask.sum())), UNSEEN_SEEDS),
        **{name: simulated(name) for name in ("sp", "sw", "brs", "first-idle", "best-fit")},
        "default routing and dispatch": simulated(None, None),
    }
    print(f"Mean tardiness on {len(UNSEEN_SEEDS)} unseen seeds, under dispatch by {DISPATCH}\n")
    print(f"{'routing':30}{'mean':>8}   minus trained, ± 2 standard errors")
    for name, costs in sorted(rows.items(), key=lambda row: float(row[1].mean())):
        gap = costs - trained
        error = 2 * gap.std(ddof=1) / np.sqrt(len(gap))
        print(f"{name:30}{costs.mean():8.1f}{gap.mean():+9.1f} ± {error:.1f}")
    print(f'\nWith no Python: takt sim FILE --routing "{formula}" --dispatch {DISPATCH}')


if __name__ == "__main__":
    main()
