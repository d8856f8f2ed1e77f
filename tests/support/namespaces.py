"""Hosts that are network namespaces, with links that nftables can cut."""

import subprocess

import pytest

# These addresses exist only within the test's namespaces.
ADDRESSES = {"floor": "192.0.2.1", "office": "192.0.2.2", "left": "192.0.2.3", "right": "192.0.2.4"}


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
