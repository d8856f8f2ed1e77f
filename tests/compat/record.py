"""Has the last release write the hashes that every test run checks: ./dev compat --record"""

import itertools
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import cases
from program import Program

SHOPS_PER_POLICY = 2
TANGLES = 40


def sample(old: Program) -> Iterator[list[str]]:
    """Yields every policy on a few shops and networks in rotation, and then random policies."""
    shops, networks = itertools.cycle(cases.SHOPS), itertools.cycle([*cases.NETWORKS, ""])
    for seed, policy in enumerate(cases.policies(old), start=1):
        for _ in range(SHOPS_PER_POLICY):
            yield cases.command_line(next(shops), policy, next(networks), seed)
    for seed in range(1, TANGLES + 1):
        yield cases.command_line("tangle", "", "", seed)


def main(path: str) -> None:
    old = Program(path)
    with tempfile.TemporaryDirectory() as out:
        lines = [
            f"{cases.schedule_hash(old, arguments, Path(out))} {' '.join(arguments)}\n"
            for arguments in sample(old)
            if not cases.allowance_of(old, arguments).everything
        ]
    cases.RECORDED.write_text("".join(lines))
    print(f"{cases.RECORDED}: {len(lines)} schedules")


if __name__ == "__main__":
    main(*sys.argv[1:])
