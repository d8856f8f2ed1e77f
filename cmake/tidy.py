"""Runs clang-tidy over every file that a CMake build compiles.

clang-tidy spends most of its time in library headers, once for each file. So the files of one
target are joined into a few units. They are pasted, not included, since some checks look at the
main file alone. A clean unit is remembered by the hash of everything that it reads.
"""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONFIGURATION = ROOT / ".clang-tidy"
TIDY = "clang-tidy-19"
MOST_FILES_A_UNIT = 32

PLACE = re.compile(r"^(/.+?):(\d+)(?=:\d+: )", re.MULTILINE)
FINDING_START = re.compile(r"^(?=(?:\S.*:\d+:\d+: )?(?:error|warning): )", re.MULTILINE)


@dataclass(frozen=True)
class Unit:
    """Source files that are checked as one, and the compiler and flags that they share."""

    command: tuple[str, ...]
    files: tuple[Path, ...]

    def text(self) -> str:
        return "".join(file.read_text("utf-8") + "\n" for file in self.files)

    def flags(self) -> list[str]:
        """With each file's own folder, where its quoted includes are looked for first."""
        return [*self.command[1:], *sorted({f"-iquote{file.parent}" for file in self.files})]

    def split(self, parts: int) -> list["Unit"]:
        return [Unit(self.command, self.files[i::parts]) for i in range(parts)]

    def origin(self, line: int) -> tuple[Path, int]:
        """The file and line that a line of `text` came from."""
        for file in self.files:
            length = file.read_text("utf-8").count("\n") + 1
            if line <= length:
                break
            line -= length
        return file, line


def sources_in(compiled: Path) -> list[Path]:
    """The file itself, or those that it includes if CMake made it for a unity build."""
    if compiled.parent.name != "Unity":
        return [compiled]
    return [Path(name) for name in re.findall(r'#include "(.+)"', compiled.read_text("utf-8"))]


def read_units(build: Path) -> list[Unit]:
    """The longest come first, so that no core is left with one at the end."""
    files = defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text("utf-8")):
        words = shlex.split(entry["command"])
        output = words.index("-o")
        target = words[output + 1].partition(".dir/")[0]
        files[target, tuple(words[:output])].extend(sources_in(Path(entry["file"])))
    wholes = [Unit(command, tuple(sorted(paths))) for (_, command), paths in files.items()]
    units = [u for w in wholes for u in w.split(1 + (len(w.files) - 1) // MOST_FILES_A_UNIT)]
    return sorted(units, key=lambda unit: -len(unit.text()))


def fingerprint(unit: Unit, source: Path) -> str:
    """Changes with the unit's text, flags and headers, and with the checks."""
    listing = subprocess.run(
        [unit.command[0], *unit.flags(), "-M", source], capture_output=True, text=True, check=False
    )
    read = shlex.split(listing.stdout.replace("\\\n", " "))[1:]
    version = subprocess.check_output([TIDY, "--version"])
    digest = hashlib.sha256(version + shlex.join(unit.command).encode())
    for path in [str(CONFIGURATION), __file__, str(source), *read]:
        digest.update(Path(path).read_bytes())
    return digest.hexdigest()


def run_tidy(unit: Unit, source: Path) -> list[str]:
    """The findings, each naming its place in the project's own files."""

    def real_place(match: re.Match[str]) -> str:
        path, line = Path(match[1]).resolve(), int(match[2])
        if path == source:
            path, line = unit.origin(line)
        return f"{path.relative_to(ROOT) if path.is_relative_to(ROOT) else path}:{line}"

    command = [TIDY, "--quiet", f"--config-file={CONFIGURATION}", str(source), "--", *unit.flags()]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == 0:
        return []
    text = PLACE.sub(real_place, done.stdout) or f"error: {TIDY} failed:\n{done.stderr}"
    return [finding for finding in FINDING_START.split(text) if finding]


def check(unit: Unit, store: Path) -> list[str]:
    with tempfile.TemporaryDirectory(dir=store) as scratch:
        source = Path(scratch) / "unit.cpp"
        source.write_text(unit.text(), "utf-8")
        clean = store / fingerprint(unit, source)
        if clean.exists():
            return []
        findings = run_tidy(unit, source)
    # Files that are sound alone may clash when joined, as by giving one name to two helpers.
    clashes = [finding for finding in findings if "[clang-diagnostic-error]" in finding]
    if clashes and len(unit.files) > 1:
        print(f"Checking in halves, which is slower, because of:\n{clashes[0]}", file=sys.stderr)
        findings = [finding for half in unit.split(2) for finding in check(half, store)]
    if not findings:
        clean.touch()
    return findings


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a directory that CMake has built in")
    parser.add_argument("folders", nargs="*", type=Path, help="check only the units in these")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()

    store = arguments.build.resolve() / "tidy"
    store.mkdir(exist_ok=True)
    folders = [folder.resolve() for folder in arguments.folders] or [Path("/")]
    units = [
        unit
        for unit in read_units(arguments.build)
        if any(file.is_relative_to(folder) for file in unit.files for folder in folders)
    ]
    if not units:
        parser.error("the build compiles no such file")
    seen: set[str] = set()  # a header's findings come from every unit that includes it
    with ThreadPoolExecutor(arguments.jobs) as pool:
        pending = {pool.submit(check, unit, store): unit for unit in units}
        for count, done in enumerate(as_completed(pending), 1):
            files = pending[done].files
            folder = os.path.relpath(os.path.commonpath(files), ROOT)
            fresh = [finding for finding in done.result() if finding not in seen]
            seen.update(fresh)
            print(f"[{count}/{len(units)}] {folder} ({len(files)})", *fresh, sep="\n", flush=True)
    return 1 if seen else 0


if __name__ == "__main__":
    sys.exit(main())
