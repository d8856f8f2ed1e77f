"""The code of docs/python.md runs, and prints what the page says."""

import re
import shutil
import sys

import takt

from support.paths import EXAMPLES, ROOT

PAGE = (ROOT / "docs/python.md").read_text(encoding="utf-8")


def test_the_snippets_run_in_order(script, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    code = "\n".join(re.findall(r"^```python\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))
    promised = re.findall(r"^print\(.*\) +# (.*)$", code, re.MULTILINE)
    assert promised
    printed = script(code).stdout.splitlines()
    assert [line for line in printed if line in promised] == promised


def test_the_page_names_every_attribute_of_a_decision():
    kinds = "RoutingDecision Option Feedback DispatchDecision QueuedJob ReleaseDecision PooledJob"
    names = {name for kind in kinds.split() for name in dir(getattr(takt, kind)) if name[0] != "_"}
    assert {name for name in names if not re.search(rf"`(\w+\.)?{name}[`(]", PAGE)} == set()


def test_the_copies_of_built_in_rules_run_as_a_program(run):
    done = run(sys.executable, EXAMPLES / "python_rules.py", EXAMPLES / "four-stages.yaml")
    assert done.stdout.endswith("the same schedule: True\n")
