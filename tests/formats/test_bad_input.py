"""Bad input gets exit status 2, its file and line, a remedy, and no output."""

import pytest

SHOP = """\
stages:
  turn: [lathe]
  mill: [mill-1]
products:
  shaft:
    route:
      - {stage: turn, time: 12}
      - {stage: mill, time: 20}
  pump:
    parts: {rotor: shaft}
orders:
  - {id: A1, product: pump}
  - {id: A2, product: shaft, due: 90}
policy: {dispatch: edd}
"""


@pytest.fixture
def refusal(takt, tmp_path):
    """Runs a command in an empty directory with these files, and returns its error message."""

    def run(files, command, *arguments):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        out = [] if command == "check" else ["--out", "results/today"]
        done = takt(command, *arguments, *out, status=2, cwd=tmp_path)
        assert done.stdout == ""
        assert {path.name for path in tmp_path.iterdir()} == set(files)
        return done.stderr

    return run


@pytest.mark.parametrize("command", ["check", "sim"])
@pytest.mark.parametrize(
    ("good", "bad", "line", "message"),
    [
        ("stage: mill", "stage: mil", 8, "unknown stage 'mil'; did you mean 'mill'?"),
        ("time: 20", "time: -20", 8, "the time '-20' is negative"),
        ("rotor: shaft", "rotor: pump", 10, "product 'pump' contains itself: pump -> pump"),
        ("id: A2", "id: A1", 13, "the order id 'A1' is repeated"),
        ("product: pump", "product: pmup", 12, "did you mean 'pump'?"),
        ("policy:", "polcy:", 14, "unknown key 'polcy' in the scenario; did you mean 'policy'?"),
        ("due: 90", "deu: 90", 13, "did you mean 'due'?"),
        ("due: 90", "due: 90, due: 80", 13, "the key 'due' is repeated"),
        ("  mill: [", "  turn: [", 3, "the key 'turn' is repeated"),
        ("  pump:", "\tpump:", 9, "indent with spaces"),
        ("edd", "eddd", 14, "did you mean 'edd'?"),
        ("dispatch: edd", "routing: {rule: brs+iem, alfa: 1}", 14, "no parameter 'alfa'"),
        ("dispatch: edd", "release: pr1, routing: brs", 14, "needs them fixed at release"),
    ],
)
def test_an_error_in_the_scenario(refusal, command, good, bad, line, message):
    error = refusal({"shop.yaml": SHOP.replace(good, bad)}, command, "shop.yaml")
    assert f"shop.yaml:{line}: " in error
    assert message in error


@pytest.mark.parametrize("command", ["check", "sim"])
def test_a_file_that_is_missing_empty_or_a_directory(refusal, command):
    assert "cannot read 'shop.yaml': No such file" in refusal({}, command, "shop.yaml")
    assert "cannot read '.': Is a directory" in refusal({}, command, ".")
    assert "the file is empty" in refusal({"shop.yaml": ""}, command, "shop.yaml")


def test_an_error_in_an_option_names_the_option(refusal):
    error = refusal({"shop.yaml": SHOP}, "sim", "shop.yaml", "--set", "network.dealy=5ms")
    assert "--set network.dealy: " in error
    assert "did you mean 'delay'?" in error


@pytest.mark.parametrize(
    ("orders", "message"),
    [
        (None, "shop.yaml:11: cannot read 'list.csv'"),
        ("id,product\nA,pump\nA,shaft\n", "list.csv:3: the order id 'A' is repeated"),
        ("id,product,deu\nA,pump,5\n", "list.csv:1: unknown column 'deu'; did you mean 'due'"),
        ("id,product,due\nA,pump,03/04/2026\n", "list.csv:2: the dates are ambiguous"),
        ("id,product\n", "list.csv:1: there are no orders"),
    ],
)
def test_an_error_in_an_order_list(refusal, orders, message):
    files = {"shop.yaml": SHOP[: SHOP.index("orders:")] + "orders: list.csv\nstart: 2026-03-02\n"}
    if orders:
        files["list.csv"] = orders
    assert message in refusal(files, "sim", "shop.yaml")


def test_a_time_among_others_is_not_taken_for_a_spreadsheets_date(takt, tmp_path):
    (tmp_path / "shop.yaml").write_text(SHOP + "start: 2026-03-02\n")
    (tmp_path / "list.csv").write_text("id;product;due;quantity\nA;pump;46084,5;2.0\nB;pump;90;\n")
    done = takt("check", tmp_path / "shop.yaml", "--set", "orders=list.csv", "--expand")
    assert "{id: A, product: pump, arrival: 0, due: 46084.5, quantity: 2}" in done.stdout


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("none.csv", "cannot read 'none.csv'"),
        ("", "the name is empty"),
        ("plan.csv", "plan.csv:2: the time '-1' is negative"),
    ],
)
def test_a_schedule_that_cannot_be_read(refusal, name, message):
    files = {"shop.yaml": SHOP, "plan.csv": "order,operation,machine,start,end\nA2,turn,lathe,-1,1"}
    assert message in refusal(files, "check", "shop.yaml", "--schedule", name)
