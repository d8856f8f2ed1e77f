"""The layouts in which job shops, flow shops and open shops are published."""

import pytest

RAGGED = "3 2\n0 3 1 2 0 1 -1 -1\n1 4 -1 -1\n0 2 1 1 -1 -1\n"
BY_MACHINE = "3 2\n3 1 2\n2 4 1\n"
BY_JOB = "3 2\n3 2\n1 4\n2 1\n"
FLOW_PAIRS = "3 2\n0 3 1 2\n0 1 1 4\n0 2 1 1\n"
SQUARE = "3 3\n4 2 5\n3 6 1\n2 3 4\n"
JOB_PAIRS = "2 2\n0 3 1 4\n1 6 0 5\n"
TITLED = """number of jobs, number of machines, time seed, machine seed, upper bound, lower bound :
   2   2  12345  67890  11  11
processing times :
 3 4
 6 5
machines :
 1 2
 2 1
"""
COLLECTION = f"""This file has 2 instances: see below.
They are from the year
1995
 +++++++++++++++++++++++++++++

 instance one

 +++++++++++++++++++++++++++++
 A 2x2 instance (Table 1, instance 5)
{JOB_PAIRS} +++++++++++++++++++++++++++++

 instance two

 +++++++++++++++++++++++++++++
 3x2 instance
{FLOW_PAIRS} +++++++++++++++++++++++++++++ END OF DATA
"""


@pytest.fixture
def run(takt, tmp_path):
    def run(command, text, *options, **keywords):
        (tmp_path / "shop.txt").write_text(text)
        return takt(*command.split(), tmp_path / "shop.txt", *options, **keywords)

    return run


@pytest.mark.parametrize(
    ("text", "options", "makespan"),
    [(RAGGED, [], 7), (BY_MACHINE, [], 8), (SQUARE, ["--layout", "open-shop"], 11)],
)
def test_a_plan_reaches_the_optimum_and_passes(takt, run, tmp_path, text, options, makespan):
    run("plan", text, *options, "--iterations", 200, "--out", tmp_path / "out")
    schedule = tmp_path / "out/schedule.csv"
    audit = takt.summary("check", tmp_path / "shop.txt", *options, "--schedule", schedule)
    assert audit["makespan"] == makespan


@pytest.mark.parametrize(
    ("text", "setting", "same", "note"),
    [
        (RAGGED, "", "3 2 1\n3 1 1 3 1 2 2 1 1 1\n1 1 2 4\n2 1 1 2 1 2 1\n", ""),
        (RAGGED.replace(" -1 -1", ""), "layout=job-shop", RAGGED, ""),
        (BY_MACHINE, "", FLOW_PAIRS, "a flow shop with a row of times per machine"),
        (BY_MACHINE.replace("3 2", "3 2 12345 8 7"), "layout=flow-shop", FLOW_PAIRS, ""),
        (BY_MACHINE.replace("3 2", "3 2\nprocessing times :"), "", FLOW_PAIRS, ""),
        (BY_JOB, "layout=flow-shop", FLOW_PAIRS, ""),
        (BY_JOB + "8", "layout=flow-shop", FLOW_PAIRS, "number on line 5, '8', is left out"),
        (FLOW_PAIRS, "layout=flow-shop", FLOW_PAIRS, ""),
        ("2 2\n3 4\n5 6", "layout=flow-shop", "2 2\n0 3 1 5\n0 4 1 6", "row is read as a machine"),
        ("2 2\n3 4\n5 6", "layout=flow-shop-by-job", "2 2\n0 3 1 4\n0 5 1 6", ""),
        ("2 2\n3 4\n6 5\n1 2\n2 1", "", JOB_PAIRS, "first matrix is read as the times"),
        ("2 2\n0 1\n1 0\n3 4\n6 5", "", JOB_PAIRS, "first matrix is read as the machines"),
        (TITLED, "layout=job-shop", JOB_PAIRS, ""),
        (TITLED.replace("number of ", ""), "layout=job-shop", JOB_PAIRS, ""),
        ("A 2x2 instance\n" + JOB_PAIRS, "", JOB_PAIRS, ""),
        (COLLECTION, "", JOB_PAIRS, "the first of its 2 instances"),
        (COLLECTION, "instance=2", FLOW_PAIRS, ""),
        (COLLECTION, "instance=two", FLOW_PAIRS, ""),
    ],
)
def test_a_layout_means_the_same_as_a_line_per_job(run, text, setting, same, note):
    done = run("check --expand", text, *(["--set", setting] if setting else []))
    assert done.stdout == run("check --expand", same).stdout
    assert note in done.stderr
    assert bool(note) == bool(done.stderr)


def test_any_format_may_be_an_open_shop(run):
    def as_open_shop(text):
        return run("check --expand", text, "--layout", "open-shop").stdout

    titled = run("check --expand", TITLED)
    assert "any_order" in titled.stdout
    assert "--layout job-shop" in titled.stderr
    assert titled.stdout == as_open_shop(JOB_PAIRS)
    assert as_open_shop(BY_JOB) == as_open_shop(BY_MACHINE) == as_open_shop(FLOW_PAIRS)


@pytest.mark.parametrize(
    ("text", "setting", "message"),
    [
        (SQUARE, "", "--layout, to open-shop, flow-shop (a row per machine) or flow-shop-by-job"),
        (BY_JOB, "", "--layout, to open-shop or flow-shop"),
        (SQUARE, "layout=openshop", "did you mean 'open-shop'"),
        (SQUARE.replace("6 1", "6"), "layout=open-shop", ":3: the line ends where a time"),
        (BY_MACHINE.replace("4 1", "4 1 9 9"), "", ":3: '9 9' is left over"),
        (BY_MACHINE, "layout=flow-shop-by-job", "needs 3 lines of 2 times;"),
        (JOB_PAIRS, "layout=flow-shop", ":3: this job's route is not that of the first job"),
        # A job shop that was cut short has the shape of a flow shop.
        (JOB_PAIRS.replace("2 2", "4 2"), "", "4 jobs are declared, but 2 follow"),
        (RAGGED.replace("4 -1 -1", "4"), "", ":3: this job needs 2 pairs of machine and time"),
        (RAGGED.replace("4 -1 -1", "4 -1 -1 0 3"), "", ":3: '0 3' is left over"),
        (COLLECTION.replace("1 1 4\n", "1 1 x\n"), "instance=two", ":21: a time cannot be 'x'"),
        (COLLECTION, "instance=tw", "did you mean 'two'"),
        ("stages: {cut: [saw]}", "layout=open-shop", "only for a benchmark instance"),
    ],
)
def test_what_is_ambiguous_or_damaged_is_refused(run, text, setting, message):
    assert message in run("check", text, *(["--set", setting] if setting else []), status=2).stderr
