"""Follows docs/tutorial.md as a reader would, and compares what it shows with what happens.

The page is the only source of the files, commands and outputs:

- A block after "Save this as `NAME`:" is a file.
- An `sh` block is typed into the terminal that the text last named ("first terminal" or "second
  terminal"). A command with `--stay` keeps running until a paragraph starts with "Press Ctrl-C".
- A `text` block is all that this terminal's last command printed. `...` stands for any lines.

Outputs must be exact, but for the time that a run took. Once the wall clock runs, numbers with a
decimal point and the widths of columns may differ too. `./dev build` only links to the program
under test, and the dashboard gets a free port.

To take the page's pictures again, in Chromium:

    TAKT_PICTURES=1 ./dev test tests/docs/test_tutorial.py
"""

import contextlib
import os
import re
import shlex
import signal
import subprocess
import time
import urllib.request
from pathlib import Path

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

from support.plants import free_port

PAGE = Path(__file__).resolve().parents[2] / "docs" / "tutorial.md"
TIMEOUT = 60  # seconds; it only stops a test that hangs
DASHBOARD = "127.0.0.1:8080"
# A command prints these lines only if it runs for long enough.
PROGRESS = re.compile(r"^(\d+ of \d+ runs|minute \d+: .* orders closed, .*)\n", re.MULTILINE)
# For each picture: the height of the window, and text that shows that the page is up to date.
PICTURES = {
    "tutorial/report.png": (650, "Whole run"),
    "tutorial/study.png": (730, "lead time"),
    "tutorial/dashboard.png": (880, "1 waiting"),
}


def pieces(page):
    """Yields (language, text) for each fenced block, and ("prose", text) for each paragraph."""
    parts = re.split(r"^```(\w*)\n(.*?)^```\n", page, flags=re.MULTILINE | re.DOTALL)
    for at in range(0, len(parts), 3):
        for paragraph in parts[at].split("\n\n"):
            if paragraph.strip():
                yield "prose", " ".join(paragraph.split())
        if at + 1 < len(parts):
            yield parts[at + 1], parts[at + 2]


def stable_part(text, wall_clock):
    text = PROGRESS.sub("", text)
    text = re.sub(r"(messages in) [\d.]+ s", r"\1 # s", text)
    if wall_clock:
        text = re.sub(r" +", " ", re.sub(r"\d[\d,]*\.\d+(?!\.?\d)", "#", text))
    return text


def matches(shown, printed, wall_clock):
    lines = stable_part(shown, wall_clock).splitlines()
    pattern = "".join(r"(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in lines)
    return re.fullmatch(pattern, stable_part(printed, wall_clock)) is not None


class Terminal:
    """A shell that keeps its folder and its variables from one block to the next."""

    def __init__(self, clone, scratch):
        scratch.mkdir()
        self.screen, self.saved = scratch / "screen", scratch / "environment"
        self.environment = {"PATH": "/usr/bin:/bin", "PWD": str(clone), "LC_ALL": "C.UTF-8"}
        self.environment |= {k: v for k, v in os.environ.items() if k.endswith("SAN_OPTIONS")}
        self.process = None
        self.commands = ""

    @property
    def folder(self):
        return Path(self.environment["PWD"])

    def is_busy(self):
        return self.process is not None and self.process.poll() is None

    def printed(self):
        return self.screen.read_text(encoding="utf-8")

    def type(self, commands):
        assert not self.is_busy(), f"this terminal still runs: {self.commands}"
        self.commands = commands
        stays = "--stay" in commands
        script = f"exec {commands}" if stays else f'{commands}env -0 >"$0"'
        with self.screen.open("w") as screen:
            self.process = subprocess.Popen(
                ["bash", "-e", "-o", "pipefail", "-c", script, self.saved],
                cwd=self.folder,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=screen,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        if not stays:
            self.wait()
            variables = self.saved.read_text().split("\0")[:-1]
            self.environment = dict(variable.split("=", 1) for variable in variables)

    def wait(self):
        assert self.process.wait(TIMEOUT) == 0, self.commands + self.printed()

    def press_ctrl_c(self):
        assert self.is_busy(), self.printed()
        os.killpg(self.process.pid, signal.SIGINT)
        self.wait()

    def expect(self, shown, wall_clock):
        """Waits for a running command to print this. `takt status` only reads, so it is retried."""
        deadline = time.monotonic() + TIMEOUT
        while not matches(shown, self.printed(), wall_clock):
            retry = self.commands == "takt status\n"
            if not (retry or self.is_busy()) or time.monotonic() > deadline:
                pytest.fail(
                    f"{self.commands}\nThe page shows:\n{shown}\nIt printed:\n{self.printed()}",
                    pytrace=False,
                )
            time.sleep(0.02)  # the interval between polls
            if retry:
                self.type(self.commands)

    def close(self):
        """Ends the process group that this terminal started, if a failure left it running."""
        if self.is_busy():
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()


class Reader:
    """Does what each piece of the page says."""

    def __init__(self, terminals, browser):
        self.terminals, self.browser = terminals, browser
        self.terminal = terminals["first"]
        self.file_name = self.url = None
        self.wall_clock = False

    def read(self, kind, text):
        if kind == "prose":
            self.read_paragraph(text)
        elif self.file_name:
            (self.terminal.folder / self.file_name).write_text(text, encoding="utf-8")
            self.file_name = None
        elif kind == "sh":
            self.wall_clock |= "--speed" in text
            self.terminal.type(text)
        elif kind == "text":
            self.terminal.expect(text, self.wall_clock)
        else:
            assert kind == "mermaid", f"nothing checks this block:\n{text}"

    def read_paragraph(self, text):
        for name in re.findall(r"(first|second) terminal", text):
            self.terminal = self.terminals[name]
        if text.startswith("Press Ctrl-C"):
            self.terminal.press_ctrl_c()
        if found := re.search(r"Save this as `(.+)`:$", text):
            self.file_name = found[1]
        if found := re.match(r"Open `(.+?\.html)`", text):
            page = self.terminal.folder / found[1]
            assert page.is_file()
            self.url = page.as_uri()
        if found := re.match(r"Open <(http://127\.0\.0\.1:\d+)>", text):
            self.url = found[1]
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                self.url, timeout=TIMEOUT
            ) as response:
                assert b"Open orders" in response.read()
        if self.browser and (found := re.fullmatch(r"!\[.*\]\((.+)\)", text)):
            self.take_picture(found[1])

    def take_picture(self, name):
        height, text = PICTURES[name]
        screen = {"width": 1100, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        self.browser.execute_cdp_cmd("Emulation.setScrollbarsHidden", {"hidden": True})
        self.browser.get(self.url)
        WebDriverWait(self.browser, TIMEOUT).until(
            lambda browser: text in browser.find_element(By.TAG_NAME, "body").text
        )
        assert self.browser.save_screenshot(str(PAGE.parent / name))
        self.browser.get("about:blank")


@pytest.fixture
def terminals(takt, tmp_path):
    """Two terminals in the root of a clone whose build is already done."""
    clone = tmp_path / "clone"
    clone.mkdir()
    link = f"mkdir build && ln -s {shlex.quote(takt.path)} build/takt"
    (clone / "dev").write_text(f'#!/bin/sh\n[ "$*" = build ] && {link}\n')
    (clone / "dev").chmod(0o755)
    with contextlib.ExitStack() as stack:
        yield {
            name: stack.enter_context(contextlib.closing(Terminal(clone, tmp_path / name)))
            for name in ("first", "second")
        }


def test_the_tutorial_does_what_it_shows(terminals, request):
    browser = request.getfixturevalue("browser") if os.environ.get("TAKT_PICTURES") else None
    reader = Reader(terminals, browser)
    page = PAGE.read_text(encoding="utf-8").replace(DASHBOARD, f"127.0.0.1:{free_port()}")
    for kind, text in pieces(page):
        reader.read(kind, text)
    assert reader.wall_clock, "the page never ran a shop"
    assert not any(terminal.is_busy() for terminal in terminals.values())


@pytest.mark.parametrize(
    ("shown", "printed", "wall_clock", "expected"),
    [
        ("late 7.9\n", "late 7.8\n", False, False),
        ("late 7.9\n", "late  17.8\n", True, True),
        ("a\n", "3 of 80 runs\na\n", False, True),
        ("2 open\n", "1 open\n", True, False),
        ("a\n", "a\nb\n", False, False),
        ("...\nb\n...\n", "a\nb\n", False, True),
        ("...\nb\n", "ab\n", False, False),
        ("9 messages in 0.1 s\n", "9 messages in 0.25 s\n", False, True),
    ],
)
def test_only_the_unstable_parts_of_an_output_may_differ(shown, printed, wall_clock, expected):
    assert matches(shown, printed, wall_clock) == expected
