"""Agents in network namespaces of their own, whose links nftables cuts and heals."""

import contextlib
import shutil
import subprocess

import pytest

# These addresses exist only within the test's namespaces.
ADDRESSES = {"floor": "192.0.2.1", "office": "192.0.2.2", "left": "192.0.2.3", "right": "192.0.2.4"}
HOSTS = {"machine/saw-1": "left", "machine/saw-2": "right", "machine/torch": "right"}


class Hosts:
    """A namespace for each host, on a bridge in the floor's. Each ends with its holder."""

    def __init__(self, stack):
        self.pids = {}
        for host in ADDRESSES:
            command = ["unshare", "--net", "sh", "-c", "echo ready && exec cat"]
            holder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            if not stack.enter_context(holder).stdout.readline():
                pytest.skip("this user may not make network namespaces")
            self.pids[host] = holder.pid

        self.run("floor", "ip link add lan type bridge")
        for host, address in ADDRESSES.items():
            if host != "floor":
                peer = f"peer name lan netns {self.pids[host]}"
                self.run("floor", f"ip link add to-{host} type veth {peer}")
                self.run("floor", f"ip link set to-{host} master lan up")
            self.run(host, f"ip address add {address}/24 dev lan")
            self.run(host, "ip link set lan up")
            self.run(host, "ip link set lo up")

    def prefix(self, host):
        return ["nsenter", "--net", "--target", str(self.pids[host])]

    def run(self, host, command, text=None):
        subprocess.run([*self.prefix(host), *command.split()], input=text, text=True, check=True)

    def cut(self, host, other, ways=("input", "output")):
        """Packets vanish, and no connection is closed."""
        sides = {"input": "saddr", "output": "daddr"}
        chains = (
            f"chain {way} {{ type filter hook {way} priority 0; "
            f"ip {sides[way]} {ADDRESSES[other]} drop; }}\n"
            for way in ways
        )
        self.run(host, "nft -f -", f"table ip cut {{\n{''.join(chains)}}}\n")

    def heal(self, host):
        self.run(host, "nft delete table ip cut")


@pytest.fixture
def hosts():
    if not (shutil.which("nft") and shutil.which("ip")):
        pytest.skip("nftables and iproute2 are not installed")
    with contextlib.ExitStack() as stack:
        yield Hosts(stack)


def spread(shop, hosts):
    shop.takt(*shop.command("--prepare"))
    roster = shop.roster()
    for name, party in [*roster["parties"].items(), ("desk", roster["desk"])]:
        host = "floor" if name.startswith("controller/") else HOSTS.get(name, "office")
        party["endpoint"] = f"tcp://{ADDRESSES[host]}:{party['endpoint'].split(':')[-1]}"
    shop.rewrite(roster)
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
