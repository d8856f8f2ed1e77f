"""Agents in network namespaces of their own, whose links nftables cuts and heals."""

import pytest

from support.namespaces import ADDRESSES

HOSTS = {"machine/saw-1": "left", "machine/saw-2": "right", "machine/torch": "right"}


def spread(shop, hosts):
    shop.takt(*shop.command("--prepare"))
    roster = shop.roster()
    for name, party in [*roster["parties"].items(), ("desk", roster["desk"])]:
        host = "floor" if name.startswith("controller/") else HOSTS.get(name, "office")
        party["endpoint"] = f"tcp://{ADDRESSES[host]}:{party['endpoint'].split(':')[-1]}"
    shop.rewrite(roster | {"dashboard": None})
    shop.prefix = hosts.prefix("floor")
    agents = {
        name: shop.start_agent(name, prefix=hosts.prefix(HOSTS.get(name, "office")))
        for name in shop.agents
    }
    shop.open("--no-agents", prefix=shop.prefix)
    return agents


@pytest.mark.parametrize("ways", [("input", "output"), ("input",)])
def test_the_shop_recovers_by_itself_from_cut_links(hosts, shop, ways):
    spread(shop, hosts)
    orders = [shop.add(f"B{i}", "beam")["order"] for i in range(2)]
    hosts.cut("left", "office", ways)
    shop.until(lambda: shop.agent("machine/saw-1")["state"] == "silent")
    orders.append(shop.add("around")["order"])
    shop.until(lambda: ("around", "cut", 1, "saw-2") in shop.starts())

    hosts.cut("right", "office", ways)
    shop.until(lambda: shop.agent("machine/torch")["state"] == "silent")
    orders.append(shop.add("stranded")["order"])
    hosts.heal("left")
    shop.until(lambda: shop.agent("machine/saw-1")["state"] != "silent")
    hosts.heal("right")

    assert set(shop.await_end(*orders)) == {"completed"}
    shop.assert_each_ran_once(orders)
    assert {agent["starts"] for agent in shop.ask("status")["agents"]} == {1}


def test_a_link_comes_back_after_a_peer_dies_without_closing_it(hosts, shop):
    agents = spread(shop, hosts)
    hosts.cut("right", "office")
    agents["machine/torch"].kill()
    agents["machine/torch"].wait()
    shop.add("A")
    shop.until(lambda: shop.agent("machine/torch")["state"] == "silent")
    shop.start_agent("machine/torch", prefix=hosts.prefix("right"))
    hosts.heal("right")
    assert shop.await_end("A") == ["completed"]
    shop.assert_each_ran_once(["A"])
