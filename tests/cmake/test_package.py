"""The Debian package and the CMake install, used outside the checkout."""

import subprocess
from pathlib import Path

import pytest


def output_of(*command, **options):
    return subprocess.check_output(list(map(str, command)), text=True, **options)


def unpack_package(build, root):
    output_of("cpack", "--config", build / "CPackConfig.cmake", "-B", root)
    (package,) = root.glob("takt_*.deb")
    assert "libzmq5" in output_of("dpkg-deb", "--field", package, "Depends")
    output_of("dpkg-deb", "--extract", package, root)


def install(build, root):
    output_of("cmake", "--install", build, "--prefix", root / "usr")


@pytest.mark.parametrize("put_in_place", [unpack_package, install])
def test_it_is_complete_and_runs_an_example(takt, tmp_path, put_in_place):
    put_in_place(Path(takt.path).parent, tmp_path)
    usr = tmp_path / "usr"
    program, examples = usr / "bin/takt", usr / "share/takt/examples"
    output_of(program, "run", examples / "four-stages.yaml", "--out", "out", cwd=tmp_path)
    output_of(program, "deploy", examples / "mixed-cell.yaml", cwd=tmp_path)
    for path in [
        "out/report.html",
        "deployment/office/install.sh",
        "usr/lib/systemd/system/takt@.service",
        "usr/share/takt/alerts.yml",
        "usr/share/takt/proto/takt/v1/desk.proto",
        "usr/share/takt/takt_station.st",
        "usr/share/doc/takt/docs/deployment.md",
        "usr/share/bash-completion/completions/takt",
    ]:
        assert (tmp_path / path).is_file()
    manual = output_of("man", "--local-file", usr / "share/man/man1/takt.1").split("COMMANDS")[1]
    commands = output_of(program, "--help").split("Subcommands:\n")[1].split("\n\n")[0]
    assert all(f" {line.split()[0]}" in manual for line in commands.splitlines())


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ch", ["check", "chaos"]),
        ("order d", ["decide"]),
        ("order add --due", ["--due", "--due-in"]),
        ("sim shop.yaml --release pr", ["pr1", "pr2", "prsa1", "prsa2"]),
        ("sim sh", []),
    ],
)
def test_shell_completion(takt, examples, typed, offered):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _takt; echo "${COMPREPLY[*]}"'
    completion = examples.parent / "deploy/takt.bash"
    assert output_of("bash", "-c", script, completion, takt.path, *typed.split()).split() == offered
