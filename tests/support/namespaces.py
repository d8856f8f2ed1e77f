"""Computers that are network namespaces, with links that nftables can cut."""

import subprocess

import pytest

# These addresses exist only within the test's namespaces.
ADDRESSES = {
    "emulator": "192.0.2.1",
    "office": "192.0.2.2",
    "left": "192.0.2.3",
    "right": "192.0.2.4",
}


class Computers:
    """One namespace per computer, joined by a bridge. Each ends with the process that owns it."""

    def __init__(self, stack):
        self.pids = {}
        for computer in ADDRESSES:
            command = ["unshare", "--net", "sh", "-c", "echo ready && exec cat"]
            owner = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            if not stack.enter_context(owner).stdout.readline():
                pytest.skip("this user may not make network namespaces")
            self.pids[computer] = owner.pid

        self.run("emulator", "ip link add lan type bridge")
        for computer, address in ADDRESSES.items():
            if computer != "emulator":
                peer = f"peer name lan netns {self.pids[computer]}"
                self.run("emulator", f"ip link add to-{computer} type veth {peer}")
                self.run("emulator", f"ip link set to-{computer} master lan up")
            self.run(computer, f"ip address add {address}/24 dev lan")
            self.run(computer, "ip link set lan up")
            self.run(computer, "ip link set lo up")

    def prefix(self, computer):
        return ["nsenter", "--net", "--target", str(self.pids[computer])]

    def run(self, computer, command, text=None):
        words = [*self.prefix(computer), *command.split()]
        subprocess.run(words, input=text, text=True, check=True)

    def cut(self, computer, other, directions=("input", "output")):
        """Packets vanish, and no connection is closed."""
        sides = {"input": "saddr", "output": "daddr"}
        chains = (
            f"chain {direction} {{ type filter hook {direction} priority 0; "
            f"ip {sides[direction]} {ADDRESSES[other]} drop; }}\n"
            for direction in directions
        )
        self.run(computer, "nft -f -", f"table ip cut {{\n{''.join(chains)}}}\n")

    def heal(self, computer):
        self.run(computer, "nft delete table ip cut")
