"""The build enforces the order of folders in cmake/folders.cmake, and the source follows it.

The first tests break a rule in a copy of the source tree, which is configured but never built.
The others read the includes of the real tree, for the rules that the build cannot see.
"""

import functools
import graphlib
import itertools
import json
import os
import re
import shlex
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path, PurePosixPath

import pytest

from support.paths import ROOT

TIMEOUT = 120  # seconds; it only stops a test that hangs
CPP_SUFFIXES = {".h", ".hpp", ".cpp", ".cc"}
# Their programs may use any folder, and no folder uses them.
OUTSIDE_THE_ROWS = {"bench", "tests"}
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
FORBIDDEN_IN_A_SIMULATION = {
    "ZeroMQ": r"zmq.*",
    "SQLite": r"sqlite.*",
    "Protobuf": r"google/protobuf/.*|.*\.pb\.h",
    # <arpa/inet.h> is allowed: the scenario reader checks the text of an address with it.
    "sockets": r"sys/(socket|un)\.h|netdb\.h|(net|netinet)/.*|boost/(asio|beast)\b.*",
}
GENERATED_HEADER = "takt/v1/frame.pb.h"


def folders_in_rows():
    text = (ROOT / "cmake/folders.cmake").read_text()
    rows = re.search(r"set\(TAKT_FOLDER_ROWS\s([^)]*)\)", text)[1]
    return rows.replace('"', " ").split()


def source_entries():
    """The top-level files and folders, without hidden ones and those that a build or run writes."""
    written = re.compile(r"\..*|build|build-.*|out")
    return [path for path in sorted(ROOT.iterdir()) if not written.fullmatch(path.name)]


def cpp_files(folder):
    return sorted(path for path in folder.rglob("*") if path.suffix in CPP_SUFFIXES)


@functools.cache
def includes_in(folder):
    """Returns (file, header) for each include in a top-level folder. Files are relative to ROOT."""
    return [
        (file.relative_to(ROOT), PurePosixPath(header))
        for file in cpp_files(ROOT / folder)
        for header in INCLUDE.findall(file.read_text(encoding="utf-8"))
    ]


def included_file(file, header):
    """The header's path from ROOT. Like the compiler, it first looks beside the including file."""
    beside = file.parent / header
    return beside if (ROOT / beside).is_file() else header


FOLDERS = folders_in_rows()


def run(command, **options):
    english = os.environ | {"LC_ALL": "C"}
    return subprocess.run(
        command,
        env=english,
        capture_output=True,
        text=True,
        timeout=TIMEOUT,
        check=False,
        **options,
    )


class TreeCopy:
    """A configured copy of the source tree."""

    def __init__(self, directory):
        self.source, self.build = directory / "source", directory / "build"
        self.source.mkdir()
        for entry in source_entries():
            if entry.is_file():
                shutil.copy(entry, self.source)
            elif entry.name != "tests":
                shutil.copytree(entry, self.source / entry.name)
        done = self.configure()
        assert done.returncode == 0, done.stderr
        self.commands = json.loads((self.build / "compile_commands.json").read_text())

    def configure(self):
        return run(["cmake", "-S", self.source, "-B", self.build, "-G", "Ninja"])

    def error_after_linking(self, folder, library, scope):
        """Adds a link, checks that CMake stops, and returns its message. The link is undone."""
        file = self.source / folder / "CMakeLists.txt"
        original = file.read_text()
        file.write_text(f"{original}\ntarget_link_libraries(takt_{folder} {scope} {library})\n")
        try:
            done = self.configure()
        finally:
            file.write_text(original)
        assert done.returncode != 0, f"{folder}/ was allowed to link to {library}"
        return " ".join(done.stderr.split())

    def compile_include(self, folder, header):
        """Checks the syntax of a file in the folder that only includes the header."""
        directory = self.source / folder
        entry = next(e for e in self.commands if Path(e["file"]).is_relative_to(directory))
        words = shlex.split(entry["command"])
        compiler_and_flags = words[: words.index("-o")]
        probe = directory / "probe.cc"  # CMake collects only *.cpp
        probe.write_text(f'#include "{header}"\n')
        return run([*compiler_and_flags, "-fsyntax-only", probe], cwd=entry["directory"])


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    return TreeCopy(tmp_path_factory.mktemp("tree"))


@pytest.mark.parametrize(
    ("folder", "other", "scope"),
    [
        pytest.param("formats", "agents", "PUBLIC", id="one row up"),
        pytest.param("agents", "engine", "PUBLIC", id="to a folder that links back"),
        pytest.param("shop", "cli", "PRIVATE", id="from the bottom to the top"),
        pytest.param("sim", "node", "PUBLIC", id="same row"),
        pytest.param("report", "engine", "PRIVATE", id="same row, earlier in it"),
    ],
)
def test_a_link_to_a_folder_that_is_not_lower_stops_the_configuration(tree, folder, other, scope):
    error = tree.error_after_linking(folder, f"takt_{other}", scope)
    assert f"{folder}/ links to {other}/, which is not in a lower row" in error


@pytest.mark.parametrize(
    ("folder", "library"),
    [
        ("sim", "zmq"),
        ("sim", "SQLite::SQLite3"),
        ("sim", "takt_proto"),
        ("agents", "/usr/lib/libzmq.so"),  # as find_library names it
        ("report", "sqlite3"),
        ("shop", "protobuf::libprotobuf-lite"),
    ],
)
def test_the_simulator_cannot_link_to_zeromq_sqlite_or_protobuf(tree, folder, library):
    error = tree.error_after_linking(folder, library, "PRIVATE")
    assert f"sim/ must not link to {library}." in error


@pytest.mark.parametrize(
    ("folder", "header", "location", "allowed_in"),
    [
        ("sim", "node/probe.h", "source", "launch"),
        ("sim", GENERATED_HEADER, "build/proto", "launch"),
        ("shop", "formats/probe.h", "source", "sim"),
    ],
)
def test_a_folder_cannot_include_what_it_does_not_link_to(
    tree, folder, header, location, allowed_in
):
    """An empty header stands for a real one. Another folder shows that it is in the right place."""
    file = tree.source.parent / location / header
    file.parent.mkdir(parents=True, exist_ok=True)
    file.touch()
    allowed = tree.compile_include(allowed_in, header)
    assert allowed.returncode == 0, allowed.stderr
    refused = tree.compile_include(folder, header)
    assert refused.returncode != 0
    assert re.search(rf"{re.escape(header)}(: No such file|' file not found)", refused.stderr)


def test_no_include_escapes_from_the_include_path():
    includes = [include for folder in FOLDERS for include in includes_in(folder)]
    assert includes
    escapes = [
        f"{file} includes {header}"
        for file, header in includes
        if header.is_absolute() or ".." in header.parts
    ]
    assert escapes == []


def test_every_folder_with_cpp_source_is_in_a_row():
    with_source = {entry.name for entry in source_entries() if entry.is_dir() and cpp_files(entry)}
    assert "sim" in with_source
    assert with_source - OUTSIDE_THE_ROWS - set(FOLDERS) == set()


def includes_between_subfolders(folder):
    """For each subfolder, the other subfolders that it uses, each with an include that shows it."""
    uses = defaultdict(dict)
    for file, header in includes_in(folder):
        target = included_file(file, header)
        if target.parts[0] == folder and len(file.parts) > 2 and len(target.parts) > 2:
            user, used = file.parts[1], target.parts[1]
            if user != used:
                uses[user].setdefault(used, f"{file} includes {header}")
    return uses


def includes_in_a_cycle(uses):
    """Returns one include for each step of a cycle, or nothing if there is no cycle."""
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1]  # each subfolder in it is used by the next
        return [uses[user][used] for used, user in itertools.pairwise(cycle)]
    return []


def test_a_cycle_through_three_subfolders_is_found():
    uses = {"a": {"b": "a uses b"}, "b": {"c": "b uses c"}, "d": {"a": "d uses a"}}
    assert includes_in_a_cycle(uses) == []
    uses["c"] = {"a": "c uses a"}
    assert sorted(includes_in_a_cycle(uses)) == ["a uses b", "b uses c", "c uses a"]


@pytest.mark.parametrize("folder", [folder for folder in FOLDERS if includes_in(folder)])
def test_subfolders_have_no_include_cycle(folder):
    cycle = includes_in_a_cycle(includes_between_subfolders(folder))
    assert not cycle, "\n".join(cycle)


def folders_used_by(folder):
    """The folder itself, and each one that it includes from, directly or through another."""
    found, pending = set(), {folder}
    while pending:
        found |= pending
        pending = {header.parts[0] for each in pending for _, header in includes_in(each)}
        pending = pending.intersection(FOLDERS) - found
    return found


@pytest.mark.parametrize("library", FORBIDDEN_IN_A_SIMULATION)
def test_the_simulator_includes_no_header_of(library):
    """The system's headers are on every include path, so the build cannot enforce this."""

    def forbidden_includes(folders):
        return [
            f"{file} includes {header}"
            for folder in sorted(folders)
            for file, header in includes_in(folder)
            if re.fullmatch(FORBIDDEN_IN_A_SIMULATION[library], str(header))
        ]

    assert forbidden_includes({"node"}), "node/ uses this library, so the pattern must match there"
    used = folders_used_by("sim")
    assert {"sim", "agents", "shop"} <= used
    assert forbidden_includes(used) == []
