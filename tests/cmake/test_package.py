"""The Debian package and the CMake install, used outside the checkout."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

from support.paths import EXAMPLES, ROOT


def output_of(*command, **options):
    return subprocess.check_output(list(map(str, command)), text=True, **options)


@pytest.fixture(scope="module")
def package(takt, tmp_path_factory):
    out, config = tmp_path_factory.mktemp("package"), Path(takt.path).parent / "CPackConfig.cmake"
    output_of("cpack", "--config", config, "-B", out, umask=0o077)
    (file,) = out.glob("takt_*.deb")
    return file


class Computer:
    """A scratch root for dpkg, where systemd seems to run. `systemctl` only records its calls."""

    def __init__(self, folder):
        self.root, self.tools = folder / "root", folder / "tools"
        self.units, self.state = self.root / "etc/systemd/system", self.root / "var/lib/takt"
        for path in (self.root / "run/systemd/system", self.root / "var/lib/dpkg", self.tools):
            path.mkdir(parents=True)
        self.calls = folder / "calls"
        self.set_systemctl("exit 0")

    def set_systemctl(self, ending):
        (self.tools / "systemctl").write_text(f'#!/bin/sh\necho "$*" >>"{self.calls}"\n{ending}\n')
        (self.tools / "systemctl").chmod(0o755)

    def dpkg(self, *arguments, status=0):
        """Returns the calls of systemctl that it caused, and keeps its output in `printed`."""
        self.calls.write_text("")
        forced = "--force-depends,not-root,script-chrootless,unsafe-io"
        done = subprocess.run(
            ["dpkg", f"--root={self.root}", f"--log={self.tools}/log", forced, *arguments],
            env={"PATH": f"{self.tools}:/usr/sbin:/usr/bin:/sbin:/bin"},
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == status, done.stdout + done.stderr
        self.printed = done.stdout
        return self.calls.read_text().splitlines()

    def deploy(self, takt, program="/usr/bin/takt"):
        out = self.root.parent / "deployment"
        takt("deploy", EXAMPLES / "mixed-cell.yaml", "--out", out, "--program", program)
        output_of(out / "office/install.sh", self.root)

    def files(self, folder):
        found = (path for path in folder.rglob("*") if path.is_file())
        return {str(path.relative_to(folder)): path.read_bytes() for path in found}


@pytest.fixture
def computer(tmp_path):
    return Computer(tmp_path)


def test_lintian_finds_no_error_and_no_warning(takt, package):
    assert output_of("lintian", "--allow-root", "--fail-on", "error,warning", package) == ""
    assert "libzmq5" in output_of("dpkg-deb", "--field", package, "Depends")
    version = takt("--version").stdout.split()[1]
    assert (ROOT / "deploy/debian/changelog").read_text().startswith(f"takt ({version}) ")


def test_an_upgrade_restarts_the_agents_and_a_removal_stops_them(takt, package, computer):
    restart = ["daemon-reload", "try-restart takt@*.service"]
    assert computer.dpkg("--install", package) == restart
    computer.deploy(takt)
    (computer.state / "coordinator/journal.db").write_text("orders")
    data = computer.files(computer.state)
    assert computer.dpkg("--install", package) == restart

    stop = ["stop takt.target", "stop takt@*.service"]
    computer.set_systemctl("case $2 in takt@*) exit 1 ;; is-enabled) echo enabled ;; esac")
    calls = computer.dpkg("--remove", "takt", status=1)
    assert (calls[:2], calls[-1]) == (stop, "--quiet --system start takt.target")
    assert (computer.root / "usr/bin/takt").exists()

    computer.set_systemctl("exit 0")
    assert computer.dpkg("--remove", "takt") == [*stop, "daemon-reload"]
    assert not (computer.root / "usr/bin/takt").exists()
    assert list(computer.files(computer.units)) == ["takt.target"]
    assert computer.dpkg("--purge", "takt") == ["daemon-reload"]
    assert f"are kept in {computer.state}." in computer.printed
    assert (computer.files(computer.units), computer.files(computer.state)) == ({}, data)


def test_without_systemd_it_calls_nothing_and_leaves_no_unit_to_fail(takt, package, computer):
    (computer.root / "run/systemd/system").rmdir()
    computer.deploy(takt)
    assert computer.dpkg("--install", package) == []
    assert "hides the unit of this package" in computer.printed
    assert computer.dpkg("--remove", "takt") == []
    assert set(computer.files(computer.units)) == {"takt.target", "takt@.service.old"}


def test_install_sh_does_not_hide_the_packages_unit(takt, package, computer):
    computer.deploy(takt, "/opt/takt")  # Without the package, it installs the whole unit.
    assert b"ExecStart=:/opt/takt agent" in computer.files(computer.units)["takt@.service"]

    computer.dpkg("--install", package)
    computer.deploy(takt, takt.path)
    drop_in = "takt@.service.d/10-program.conf"
    units = computer.files(computer.units)
    assert set(units) == {"takt.target", "takt@.service.old", drop_in}
    assert f"ExecStart=\nExecStart=:{takt.path} agent %I --state" in units[drop_in].decode()

    computer.deploy(takt)
    assert set(computer.files(computer.units)) == {"takt.target", "takt@.service.old"}


@pytest.mark.parametrize(("uptime", "waits"), [("0.52", "60"), ("59.99", "1"), ("60.00", None)])
def test_the_unit_waits_for_the_clock_only_in_the_first_minute(tmp_path, uptime, waits):
    unit = (ROOT / "deploy/takt@.service").read_text().replace("\\\n", " ")
    (line,) = re.findall(r"^ExecStartPre=-\+:(.*)", unit, re.MULTILINE)
    (tmp_path / "uptime").write_text(f"{uptime} 7.00\n")
    line = line.replace("/proc/uptime", "uptime").replace("exec timeout", "echo")
    printed = output_of(*shlex.split(line), cwd=tmp_path).split()
    assert printed == ([waits, "/lib/systemd/systemd-time-wait-sync"] if waits else [])
    assert all(Path(program).is_file() for program in printed[1:])


@pytest.mark.parametrize("source", ["package", "cmake"])
def test_it_is_complete_and_runs_an_example(takt, package, tmp_path, source):
    usr = tmp_path / "usr"
    if source == "package":
        output_of("dpkg-deb", "--extract", package, tmp_path)
    else:
        output_of("cmake", "--install", Path(takt.path).parent, "--prefix", usr)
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
    (page,) = usr.glob("share/man/man1/takt.1*")
    manual = output_of("man", "--local-file", page).split("COMMANDS")[1]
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
