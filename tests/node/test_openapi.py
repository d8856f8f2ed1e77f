"""Schemathesis calls every route with valid and invalid input, and checks the OpenAPI files.

For a longer run with another seed:

    TAKT_API_EXAMPLES=500 TAKT_API_SEED=2 ./dev test tests/node/test_openapi.py
"""

import os
import subprocess

from support.paths import BUILD
from support.plants import Plant, free_port, own_address

EXAMPLES = os.environ.get("TAKT_API_EXAMPLES", "10")
SEED = os.environ.get("TAKT_API_SEED", "1")
# Every other check is on. A schema cannot say which names exist, or which texts are dates.
COMMON_SETTINGS = "checks.positive_data_acceptance.enabled = false\n"
DASHBOARD_SETTINGS = """
# As in a scenario, a value's text counts and not its JSON type: 7 is an id, and "7" a quantity.
[[operations]]
include-method = "POST"
checks.negative_data_rejection.enabled = false

# Without real names, nearly every call would end as an unknown order, product or machine.
[dictionaries]
orders.values = ["A", "B", "SO-1/10"]
machines.values = ["saw", "torch"]
products.values = ["shaft"]
times.values = ["0", "90", "2h", "30d", "2031-03-02", "2031-03-02 14:30"]

[parameters]
"path.order" = {dictionary = "orders", probability = 0.7}
"path.machine" = {dictionary = "machines", probability = 0.7}
"body.product" = {dictionary = "products", probability = 0.7}
"body.orders[*].product" = {dictionary = "products", probability = 0.9}
"body.due" = {dictionary = "times", probability = 0.5}
"body.from" = {dictionary = "times", probability = 0.5}
"body.to" = {dictionary = "times", probability = 0.5}
"query.to" = {dictionary = "times", probability = 0.7}
"""


def deploy_with_work(shop):
    """Starts a shop of two manual stations, one of which shows a job."""
    address = own_address()
    plant = Plant(shop)
    plant.deploy(
        {
            "stages": {"cut": ["saw"], "weld": ["torch"]},
            "products": {"shaft": {"route": [{"stage": s, "time": 5} for s in ("cut", "weld")]}},
            "orders": [{"id": "unused", "product": "shaft"}],
            "machines": {
                name: {"controller": {"type": "manual", "listen": f"{address}:{free_port()}"}}
                for name in ("saw", "torch")
            },
            "hosts": {
                "cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
            },
        }
    )
    plant.install("cell")
    plant.await_state("saw", "idle")
    for order in ("A", "B", "SO-1/10"):
        shop.add(order, "shaft", "--due-in", "1h")
    return plant


def assert_conforms(plant, process, settings=""):
    folder, origin = plant.shop.directory, "http://" + plant.pages[process]["listen"]
    (folder / "schemathesis.toml").write_text(COMMON_SETTINGS + settings)
    command = [
        *(BUILD / "venv/bin/schemathesis", "run", f"{origin}/openapi.json", "--url", origin),
        *("--header", f"Authorization: Bearer {plant.token(process)}"),
        *("--seed", SEED, "--max-examples", EXAMPLES, "--generation-database", "none"),
        *("--suppress-health-check", "all", "--request-timeout", "90", "--no-color"),
    ]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    print(done.stdout)
    assert done.returncode == 0, done.stderr
    assert [name for name, running in plant.running.items() if running.poll() is not None] == []


def test_the_dashboard_answers_as_its_openapi_file_says(shop):
    assert_conforms(deploy_with_work(shop), "coordinator", DASHBOARD_SETTINGS)


def test_a_station_answers_as_its_openapi_file_says(shop):
    assert_conforms(deploy_with_work(shop), "controller/saw")
