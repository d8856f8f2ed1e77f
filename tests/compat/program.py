"""Runs one version of the `takt` program, and reads what its help offers."""

import re
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

# The examples as they were released. They never change, whatever becomes of examples/.
SCENARIOS = Path(__file__).with_name("scenarios")
TIMEOUT = 300  # seconds; it only stops a test that hangs


@dataclass(frozen=True)
class Program:
    path: str

    def run(self, arguments: Sequence[object]) -> subprocess.CompletedProcess[str]:
        """Runs it, and accepts any exit status. Relative paths start at SCENARIOS."""
        return subprocess.run(
            [self.path, *map(str, arguments)],
            cwd=SCENARIOS,
            capture_output=True,
            text=True,
            timeout=TIMEOUT,
            check=False,
        )

    def help(self, command: Sequence[str]) -> str:
        done = self.run([*command, "--help"])
        done.check_returncode()
        return done.stdout

    def listed(self, command: Sequence[str], heading: str) -> list[str]:
        """The first word of each line in the section of the help that starts with `heading`."""
        section = re.search(rf"^{heading}.*:\n((?:  .*\n)+)", self.help(command), re.MULTILINE)
        return re.findall(r"^  (\S+)", section[1], re.MULTILINE) if section else []

    def commands(self, above: Sequence[str] = ()) -> Iterator[list[str]]:
        """Every command and subcommand, starting with the program itself."""
        yield list(above)
        for name in self.listed(above, "Subcommands"):
            yield from self.commands([*above, name])

    def options(self, command: Sequence[str]) -> set[str]:
        """Each option, with a "=" behind it if it takes a value."""
        lines = re.findall(r"^  (-[\w,-]+)(?:{\w+})?( [A-Z/=]+\b(?!:))?", self.help(command), re.M)
        return {name + "=" * bool(value) for names, value in lines for name in names.split(",")}
