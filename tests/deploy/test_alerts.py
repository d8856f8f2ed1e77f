"""deploy/alerts.yml, on written cases and on the samples of a deployed shop."""

import contextlib
import json
import re
import subprocess

import pytest
import yaml

from support.paths import BUILD, ROOT
from support.plants import Bench, Plant, own_address
from support.shops import TIMEOUT, until
from support.sites import Api

TOOLS = BUILD / "tools/usr/bin"
ALERTS = ROOT / "deploy/alerts.yml"
CASES = ROOT / "tests/deploy/alerts_test.yml"
MANUAL = (ROOT / "docs/deployment.md").read_text(encoding="utf-8")
RULES = {
    rule["alert"]: rule
    for group in yaml.safe_load(ALERTS.read_text())["groups"]
    for rule in group["rules"]
}
CLOSED_TODAY = {"maintenance": [{"from": 0, "to": "1d"}]}


def promtool(*arguments):
    command = [TOOLS / "promtool", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


def deploy(shop, machines):
    """Starts a shop in which each machine has a stage and a product of its own name."""
    address = own_address()
    host = {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
    plant = Plant(shop)
    plant.deploy(
        {
            "time_unit": "second",
            "stages": {name: [name] for name in machines},
            "products": {name: {"route": [{"stage": name, "time": 1000}]} for name in machines},
            "orders": [{"id": "unused", "product": next(iter(machines))}],
            "machines": machines,
            "hosts": {"cell": host},
        }
    )
    plant.install("cell")
    return plant


def switched_off():
    """Returns a controller whose driver runs, but gets no report."""
    return {"type": "program", "command": "/bin/false"}


def scrape(shop):
    lines = shop.api()("/metrics").splitlines()
    return dict(line.rsplit(" ", 1) for line in lines if not line.startswith("#"))


def await_samples(shop, *wanted):
    """Returns a scrape that has these lines.

    A scrape that catches a message on its way is passed over. Its samples will be repeated for
    hours, and that message would then look stuck.
    """

    def attempt():
        samples = scrape(shop)
        has_silence = any(s.startswith("takt_agent_up") and v == "0" for s, v in samples.items())
        is_sending = any("unsent" in s and v != "0" for s, v in samples.items())
        is_wanted = set(wanted) <= {" ".join(sample) for sample in samples.items()}
        return is_wanted and (has_silence or not is_sending) and samples

    return until(attempt)


def in_state(machine, state):
    return f'takt_machine_state{{machine="{machine}",state="{state}"}} 1'


def evaluate(shop, samples, expected):
    """Has promtool check what each expression gives after the samples have lasted two hours."""
    series = samples | {'up{job="takt"}': "1"}
    case = {
        "interval": "1m",
        "input_series": [{"series": s, "values": f"{v}x120"} for s, v in series.items()],
        "promql_expr_test": [
            {
                "expr": expression,
                "eval_time": "2h",
                "exp_samples": [{"labels": labels, "value": 1} for labels in results],
            }
            for expression, results in expected.items()
        ],
    }
    file = shop.directory / "scraped.yml"
    file.write_text(json.dumps({"rule_files": [str(ALERTS)], "tests": [case]}))
    promtool("test", "rules", file)


def assert_fires(shop, samples, *alerts):
    """Checks that exactly these alerts fire. Each is its name and its machine or agent."""
    firing = 'sum by (alertname, machine, agent) (ALERTS{alertstate="firing"})'
    labels = [
        f'{{alertname="{name}", {"agent" if "/" in subject else "machine"}="{subject}"}}'
        for name, subject in alerts
    ]
    evaluate(shop, samples, {firing: labels})


def test_promtool_accepts_the_rules():
    promtool("check", "rules", "--lint-fatal", ALERTS)


def test_the_written_cases_pass():
    promtool("test", "rules", CASES)


@pytest.mark.parametrize("name", RULES)
def test_a_rule_is_tested_explained_and_documented(name):
    rule, fired, is_also_quiet = RULES[name], [], False
    for case in yaml.safe_load(CASES.read_text())["tests"]:
        checks = [check["exp_samples"] for check in case["promql_expr_test"]]
        found = [s["labels"] for check in checks for s in check if f'"{name}"' in s["labels"]]
        fired += found
        is_also_quiet |= bool(found) and [] in checks
    assert fired and is_also_quiet

    subject = next(key for key in ("machine", "agent", "instance", "job") if f" {key}=" in fired[0])
    assert re.findall(r"\$labels\.(\w+)", rule["annotations"]["summary"]) == [subject]
    assert set(re.findall(r"\$labels\.(\w+)", rule["annotations"]["description"])) <= {subject}
    assert rule["labels"]["severity"] in ("critical", "warning")
    assert f"| `{name}` | {rule['labels']['severity']} |" in MANUAL


def test_every_metric_and_label_value_of_the_rules_exists(shop):
    shop.open()
    expressions = " ".join(rule["expr"] for rule in RULES.values())
    selectors = set(re.findall(r"takt_\w+(?:\{.*?\})?", expressions))
    assert 'takt_machine_state{state="no_controller"}' in selectors
    # Prometheus adds the label `shop`, and test_standby.py reads the metrics of a standby.
    selectors -= {'takt_standby{shop!=""}', "takt_copy_ready"}
    evaluate(shop, scrape(shop), {f"group({selector})": ["{}"] for selector in selectors})


def test_a_healthy_shop_fires_nothing_and_a_dead_driver_fires_at_any_hour(shop, tmp_path):
    saw, mill = Bench(tmp_path / "saw"), Bench(tmp_path / "mill")
    (mill.folder / "fault").touch()
    machines = {
        "saw": {"controller": saw.as_program()},
        "mill": {"controller": mill.as_program(), **CLOSED_TODAY},
        "lathe": {"controller": switched_off(), **CLOSED_TODAY},
    }
    plant = deploy(shop, machines)
    resting = [
        in_state("mill", "broken"),
        in_state("lathe", "no_controller"),
        'takt_machine_driver_up{machine="lathe"} 1',
        *(f'takt_agent_up{{agent="stage/{name}"}} 1' for name in machines),
    ]
    plant.await_state("saw", "idle")
    assert_fires(shop, await_samples(shop, in_state("saw", "idle"), *resting))
    shop.add("A", "saw")
    saw.await_start("A")
    assert_fires(shop, await_samples(shop, in_state("saw", "busy"), *resting))

    plant.kill("controller/saw")
    samples = await_samples(shop, in_state("saw", "no_controller"), *resting)
    assert_fires(shop, samples, ("TaktDriverDead", "saw"))

    plant.start("controller/saw")
    plant.kill("controller/lathe")
    dead = 'takt_machine_driver_up{machine="lathe"} 0'
    samples = await_samples(shop, in_state("saw", "busy"), in_state("lathe", "no_controller"), dead)
    assert_fires(shop, samples, ("TaktDriverDead", "lathe"))


def test_real_faults_fire_their_own_alerts(shop, tmp_path):
    saw, mill = Bench(tmp_path / "saw"), Bench(tmp_path / "mill")
    # The mill is running a job that did not come from Takt.
    (mill.folder / "starts").write_text('{"id": 7, "order": "own", "attempt": 1}\n')
    machines = {
        "saw": {"controller": saw.as_program()},
        "mill": {"controller": mill.as_program() | {"ready_timeout": "2s"}},
        "lathe": {"controller": switched_off()},
    }
    plant = deploy(shop, machines)
    shop.add("A", "saw")
    saw.await_start("A")
    saw.finish("A", outcome="failed")
    samples = await_samples(
        shop,
        'takt_machine_doubted_jobs{machine="saw"} 1',
        in_state("mill", "broken"),
        'takt_machine_problem{machine="mill"} 1',
        'takt_machine_driver_up{machine="lathe"} 1',
    )
    doubt = ("TaktJobInDoubt", "saw")
    at_mill = [("TaktMachineProblem", "mill"), ("TaktMachineBroken", "mill")]
    assert_fires(shop, samples, doubt, *at_mill, ("TaktDeviceSilent", "lathe"))

    plant.kill("machine/lathe")
    plant.kill("machine/mill")
    plant.await_state("mill", "silent")
    shop.ask("fence", "mill")
    plant.kill("stage/saw")
    gone = [in_state("lathe", "silent"), in_state("mill", "fenced")]
    assert_fires(
        shop,
        await_samples(shop, *gone, 'takt_agent_up{agent="stage/saw"} 0'),
        doubt,
        ("TaktMachineSilent", "lathe"),
        ("TaktMachineStillFenced", "mill"),
        ("TaktStageSilent", "stage/saw"),
    )


def test_prometheus_runs_with_the_settings_of_the_manual(shop, tmp_path):
    plant = deploy(shop, {"saw": {"controller": Bench(tmp_path / "saw").as_program()}})
    page = plant.pages["coordinator"]
    (settings,) = re.findall(r"```yaml\n(rule_files:.*?)```", MANUAL, re.DOTALL)
    for written, here in {
        "/usr/share/takt/alerts.yml": ALERTS,
        "192.0.2.10:8080": page["listen"],
        "/etc/prometheus/takt-token": page["token_file"],
    }.items():
        assert written in settings
        settings = settings.replace(written, str(here))
    file = tmp_path / "prometheus.yml"
    file.write_text(settings + "global: {scrape_interval: 200ms, evaluation_interval: 200ms}\n")
    address = f"{own_address()}:9090"
    options = [f"--web.listen-address={address}", f"--storage.tsdb.path={tmp_path / 'samples'}"]
    plant.await_state("saw", "idle")
    plant.start("prometheus", [TOOLS / "prometheus", f"--config.file={file}", *options])

    def summaries():
        """It includes the alerts that have not yet lasted long enough to fire."""
        with contextlib.suppress(ConnectionError, AssertionError):  # Prometheus is starting.
            alerts = Api(address, "")("/api/v1/alerts", headers={})["data"]["alerts"]
            return [alert["annotations"]["summary"] for alert in alerts]

    plant.kill("controller/saw")
    until(lambda: summaries() == ["The driver of machine saw does not answer."])
    plant.start("controller/saw")
    until(lambda: summaries() == [])
    plant.kill("coordinator")
    unread = f"Prometheus cannot read Takt's coordinator at {page['listen']}."
    until(lambda: summaries() == [unread])
