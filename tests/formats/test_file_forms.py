"""Scenarios, studies and benchmark instances as editors save them; and their schemas."""

import json
import re

import jsonschema
import pytest
import yaml

SHOP = """
stages: {Fräsen: [no, 010], 検査: [台]}
products:
  a: &a {route: [{stage: Fräsen, time: {no: 3, 010: 2}}, {stage: 検査, time: 1}]}
  b: {<<: *a, fatigue: 0.1}
orders: [{id: 007, product: b}]
"""
STUDY = (
    "scenario: shop.yaml\nvary: {größe: {no: &x {transport: 1}, 010: {<<: *x}}}\nreplications: 2\n"
)
TAILLARD = """Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
          2          2  840612802  398197754          9          9
Times
 3 4
 2 5
Machines
 1 2
 2 1
number of jobs, number of machines, initial seed, upper bound and lower bound :
 3 2 873654221 8 8
processing times :
 1 2 3
 3 2 1
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_any_unicode_and_line_end_will_do(takt, tmp_path, encoding):
    for name, text in (("shop.yaml", SHOP), ("study.yaml", STUDY)):
        (tmp_path / name).write_text(text, encoding=encoding, newline="\r\n")
    summary = takt.summary("sim", tmp_path / "shop.yaml")
    assert (summary["makespan"], list(summary["machines"])) == (3, ["no", "010", "台"])
    levels = takt.summary("study", tmp_path / "study.yaml")["comparisons"][0]["levels"]
    assert {name: level["means"]["makespan"]["mean"] for name, level in levels.items()} == {
        "no": 4,
        "010": 4,
    }


def test_taillards_layout_contains_several_instances(takt, tmp_path):
    file = tmp_path / "tai.txt"
    file.write_text(TAILLARD)
    command = ["plan", file, "--iterations", 100]
    assert "first of its 2 instances" in takt(*command).stderr
    assert takt.summary(*command)["makespan"] == 8
    assert takt.summary(*command, "--set", "instance=2")["makespan"] == 7
    assert "from 1 to 2" in takt(*command, "--set", "instance=3", status=2).stderr
    file.write_text(TAILLARD.replace(" 2 5", " 2 5 6"))
    assert "tai.txt:5" in takt(*command, status=2).stderr


def schema_of(examples, name):
    return json.loads((examples.parent / f"schema/{name}.schema.json").read_text())


def test_the_schemas_pass_every_example_and_catch_a_misspelt_key(examples):
    shops = [*examples.glob("*.yaml"), examples.parent / "tests/data/everything.yaml"]
    for name, files in (("scenario", shops), ("study", examples.glob("studies/*.yaml"))):
        for file in files:
            jsonschema.validate(
                yaml.load(file.read_text(), yaml.BaseLoader), schema_of(examples, name)
            )
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            yaml.load(SHOP.replace("time: 1", "tiem: 1"), yaml.BaseLoader),
            schema_of(examples, "scenario"),
        )


@pytest.mark.parametrize("section", ["policy", "network", "arrivals"])
def test_the_schema_has_the_keys_that_the_reader_has(takt, examples, section):
    command = ["check", examples / "pump-works.yaml", "--set", f"{section}.zzzzzzzz=1"]
    known = re.findall(r"[a-z_]+", takt(*command, status=2).stderr.split(";")[-1])
    listed = schema_of(examples, "scenario")["properties"][section]["properties"]
    assert set(known) - {"use", "one", "of", "or", "write", "it", "is"} == set(listed)
