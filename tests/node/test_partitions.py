"""Agents in network namespaces of their own, whose links nftables cuts and heals."""

import pytest

from support.namespaces import ADDRESSES

COMPUTER_OF = {"machine/saw-1": "left", "machine/saw-2": "right", "machine/torch": "right"}


def spread(shop, computers):
    shop.takt(*shop.command("--prepare"))
    config = shop.cluster_config()
    for name, peer in [*config["parties"].items(), ("desk", config["desk"])]:
        computer = "emulator" if name.startswith("controller/") else COMPUTER_OF.get(name, "office")
        peer["endpoint"] = f"tcp://{ADDRESSES[computer]}:{peer['endpoint'].split(':')[-1]}"
    shop.write_cluster_config(config | {"dashboard": None})
    shop.prefix = computers.prefix("emulator")
    agents = {
        name: shop.start_agent(name, prefix=computers.prefix(COMPUTER_OF.get(name, "office")))
        for name in shop.agents
    }
    shop.open("--no-agents", prefix=shop.prefix)
    return agents


@pytest.mark.parametrize("directions", [("input", "output"), ("input",)])
def test_the_shop_recovers_by_itself_from_cut_links(computers, shop, directions):
    spread(shop, computers)
    orders = [shop.add(f"B{i}", "beam")["order"] for i in range(2)]
    computers.cut("left", "office", directions)
    shop.until(lambda: shop.agent("machine/saw-1")["state"] == "silent")
    orders.append(shop.add("around")["order"])
    shop.until(lambda: ("around", "cut", 1, "saw-2") in shop.starts())

    computers.cut("right", "office", directions)
    shop.until(lambda: shop.agent("machine/torch")["state"] == "silent")
    orders.append(shop.add("stranded")["order"])
    computers.heal("left")
    shop.until(lambda: shop.agent("machine/saw-1")["state"] != "silent")
    computers.heal("right")

    assert set(shop.await_end(*orders)) == {"completed"}
    shop.assert_each_ran_once(orders)
    assert {agent["starts"] for agent in shop.ask("status")["agents"]} == {1}


def test_a_link_comes_back_after_a_peer_dies_without_closing_it(computers, shop):
    agents = spread(shop, computers)
    computers.cut("right", "office")
    agents["machine/torch"].kill()
    agents["machine/torch"].wait()
    shop.add("A")
    shop.until(lambda: shop.agent("machine/torch")["state"] == "silent")
    shop.start_agent("machine/torch", prefix=computers.prefix("right"))
    computers.heal("right")
    assert shop.await_end("A") == ["completed"]
    shop.assert_each_ran_once(["A"])
