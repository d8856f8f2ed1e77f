"""The worked example in CONTRIBUTING.md must follow the code."""

import re
import subprocess

from support.paths import ROOT


def test_the_example_rule_compiles_and_fits_the_table(tmp_path):
    page = (ROOT / "CONTRIBUTING.md").read_text()
    rule, declaration, row = re.findall(r"```cpp\n(.*?)```", page, re.DOTALL)
    table = (ROOT / "agents/routing/routing_rule.cpp").read_text()
    for anchor, addition in (
        (r"^using Maker = .*\n", declaration),
        (r"^constexpr auto kRoutingRules = .*\n", row),
    ):
        end = re.search(anchor, table, re.MULTILINE).end()
        table = table[:end] + addition + table[end:]
    source = tmp_path / "example.cpp"
    source.write_text(table + rule)

    compiler = subprocess.run(
        ["g++", "-std=c++20", "-fsyntax-only", f"-I{ROOT}", source],
        capture_output=True,
        text=True,
        check=False,
    )
    assert compiler.returncode == 0, compiler.stderr
