"""`takt sim` under every rule of the last release, compared with that release."""

import itertools
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import allowed
import cases
import pytest
from differences import folder_differences


@pytest.fixture
def compare(old, new, tmp_path):
    """Fails with what differs in any of the simulations. Returns how many were not refused."""

    def differences_in(arguments, upgrade):
        """None if both programs refuse it alike."""
        with tempfile.TemporaryDirectory(dir=tmp_path) as out:
            folders = Path(out, "old"), Path(out, "new")
            then = old.run(["sim", *arguments, "--out", folders[0]])
            now = new.run(["sim", *arguments, *upgrade, "--out", folders[1]])
            if then.returncode != now.returncode:
                return [f"the status was {then.returncode}, and is {now.returncode}: {now.stderr}"]
            if then.returncode != 0:
                return None
            if not any(folder_differences(*folders, allowed.ALWAYS)):
                return []
            return list(folder_differences(*folders, cases.allowance_of(old, arguments)))

    def compare_all(lines, upgrade=()):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = list(pool.map(differences_in, lines, itertools.repeat(upgrade)))
        breaks = [
            f"takt sim {' '.join(arguments)}: {found[0]}"
            for arguments, found in zip(lines, results, strict=True)
            if found
        ]
        assert not breaks, f"{len(breaks)} of {len(lines)} differ:\n" + "\n".join(breaks[:20])
        return results.count([])

    return compare_all


@pytest.mark.parametrize("shop", cases.SHOPS)
def test_named_rules_give_the_same_results(old, compare, shop):
    """Each policy meets every network and every seed."""
    lines = [
        cases.command_line(shop, policy, network, seed=1 + (p + n) % len(cases.NETWORKS))
        for p, policy in enumerate(cases.policies(old))
        for n, network in enumerate(cases.NETWORKS)
    ]
    assert compare(lines) > 0.85 * len(lines) > 190


def test_each_seed_draws_the_same_tangle(compare):
    assert compare([["tangle.yaml", "--seed", str(seed)] for seed in range(300)]) == 300


def test_whole_examples_give_the_same_results(compare):
    shops = ["flow-shop", "flow-line", "mould-shop", "pump-works"]
    assert compare([[f"{shop}.yaml"] for shop in shops]) == 4


@pytest.mark.parametrize("shop", [shop for shop in cases.SHOPS if shop != "tangle"])
def test_the_upgrade_step_keeps_the_old_default(compare, shop):
    upgrade = () if shop == "flow-shop" else allowed.OLD_DEFAULT  # that generator keeps it itself
    assert compare([cases.command_line(shop, "--set policy=null", "", 1)], upgrade) == 1
