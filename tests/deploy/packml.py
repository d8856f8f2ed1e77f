"""A model of PackML's states and commands, as OPC 30050 describes them."""

from enum import IntEnum


class State(IntEnum):
    CLEARING = 1
    STOPPED = 2
    STARTING = 3
    IDLE = 4
    SUSPENDED = 5
    EXECUTE = 6
    STOPPING = 7
    ABORTING = 8
    ABORTED = 9
    HOLDING = 10
    HELD = 11
    UNHOLDING = 12
    SUSPENDING = 13
    UNSUSPENDING = 14
    RESETTING = 15
    COMPLETING = 16
    COMPLETE = 17


# An acting state ends by itself, and leads to this state.
AFTER_ACTING = {
    State.CLEARING: State.STOPPED,
    State.STARTING: State.EXECUTE,
    State.STOPPING: State.STOPPED,
    State.ABORTING: State.ABORTED,
    State.HOLDING: State.HELD,
    State.UNHOLDING: State.EXECUTE,
    State.SUSPENDING: State.SUSPENDED,
    State.UNSUSPENDING: State.EXECUTE,
    State.RESETTING: State.IDLE,
    State.COMPLETING: State.COMPLETE,
}
CLEARED = set(State) - {State.ABORTING, State.ABORTED}
RUNNING = CLEARED - {State.CLEARING, State.STOPPING, State.STOPPED}

# Each command has the states in which it acts, and the state to which it leads.
COMMANDS = {
    "start": ({State.IDLE}, State.STARTING),
    "reset": ({State.COMPLETE, State.STOPPED}, State.RESETTING),
    "complete": ({State.EXECUTE}, State.COMPLETING),
    "hold": ({State.EXECUTE}, State.HOLDING),
    "unhold": ({State.HELD}, State.UNHOLDING),
    "suspend": ({State.EXECUTE}, State.SUSPENDING),
    "unsuspend": ({State.SUSPENDED}, State.UNSUSPENDING),
    "stop": (RUNNING, State.STOPPING),
    "abort": (CLEARED, State.ABORTING),
    "clear": ({State.ABORTED}, State.CLEARING),
}


class Machine:
    def __init__(self, state=State.IDLE, acting_scans=3):
        self.state = state
        self.acting_scans = acting_scans
        self.scans_in_state = 0

    def command(self, name):
        """Returns whether the command acted. A command that cannot act is forgotten."""
        sources, target = COMMANDS[name]
        if self.state not in sources:
            return False
        self.state, self.scans_in_state = target, 0
        return True

    def scan(self):
        self.scans_in_state += 1
        if self.state in AFTER_ACTING and self.scans_in_state >= self.acting_scans:
            self.state, self.scans_in_state = AFTER_ACTING[self.state], 0
