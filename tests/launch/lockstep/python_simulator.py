"""A simulator, with its desk and controllers, that knows only proto/ and docs/protocol.md."""

import subprocess
import uuid
from collections import defaultdict

import zmq


class Simulator:
    """Drives `takt agent` processes on a virtual clock. Its machines never fail."""

    def __init__(self, program, schemas, context):
        self.program, self.pb = program, schemas
        self.socket = context.socket(zmq.ROUTER)
        self.endpoint = f"ipc://@takt-test-{uuid.uuid4().hex}"
        self.socket.bind(self.endpoint)
        self.processes, self.peers = {}, {}
        self.now = 0
        self.alarms = []  # of (time, reason, letter)
        self.starts = []  # of (time, machine, Start)
        self.closed = []

    def start(self, address):
        """Starts an agent, and waits for its hello."""
        command = [self.program, "agent", address, "--simulator", self.endpoint]
        self.processes[address] = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        self.peers[address], frame = self.receive()
        assert frame.hello.address == address

    def add_agent(self, address, **settings):
        self.start(address)
        self.send(address, settings=settings)
        self.later(0, address, address, wake={"reason": "REASON_BOOT"})

    def send(self, address, **body):
        self.send_parts(address, [self.pb.Frame(version=1, **body).SerializeToString()])

    def send_parts(self, address, parts):
        self.socket.send_multipart([self.peers[address], *parts])

    def receive(self):
        peer, data = self.socket.recv_multipart()
        frame = self.pb.Frame.FromString(data)
        assert frame.version == 1
        return peer, frame

    def later(self, time, sender, receiver, **body):
        letter = self.pb.Letter(sender=sender, receiver=receiver, **body)
        self.alarms.append((time, letter.wake.reason, letter))

    def run(self):
        while self.alarms:
            first = min(alarm[:2] for alarm in self.alarms)
            letters = [alarm[2] for alarm in self.alarms if alarm[:2] == first]
            self.alarms = [alarm for alarm in self.alarms if alarm[:2] != first]
            self.now = first[0]
            while letters:
                letters = self.deliver(letters)

    def deliver(self, letters):
        """Delivers one round of messages, and returns the messages of the next round."""
        turns, sent = defaultdict(list), []
        for letter in sorted(letters, key=lambda letter: self.rank(letter.sender)):
            if letter.receiver in self.peers:
                turns[letter.receiver].append(letter)
            else:
                sent += self.answer(letter)
        for address, own in turns.items():
            self.send(address, turn={"shop_time": self.now, "link_time": self.now, "letters": own})
            more = True
            while more:
                effects = self.receive()[1].effects
                sent += effects.letters
                for alarm in effects.alarms:
                    self.later(alarm.at, address, address, wake=alarm.wake)
                more = effects.more
        return sent

    def rank(self, sender):
        return list(self.peers).index(sender) if sender in self.peers else len(self.peers)

    def answer(self, letter):
        """Answers a message as the desk or as a controller would."""
        back = {"sender": letter.receiver, "receiver": letter.sender}
        if letter.HasField("query"):
            return [self.pb.Letter(**back, state={"condition": "CONDITION_UP"})]
        if letter.HasField("start"):
            start, echo = letter.start, {"sequence": letter.start.sequence}
            self.starts.append((self.now, letter.sender.removeprefix("machine/"), start))
            self.later(self.now + start.setup + start.time, **back, done=echo)
            return [self.pb.Letter(**back, started=echo)]
        if letter.HasField("closed"):
            self.closed.append(letter.closed.order)
        return []

    def close(self):
        for process in self.processes.values():
            process.kill()
            process.communicate()
