"""The parts of IEC 61131-3's library that the interpreter knows. Times are in milliseconds."""

import re
from dataclasses import dataclass

# The standard leaves the range of TIME open. This is the part that 32-bit PLCs have in common.
RANGES = {
    "INT": range(-(2**15), 2**15),
    "DINT": range(-(2**31), 2**31),
    "UINT": range(2**16),
    "UDINT": range(2**32),
    "TIME": range(2**31),
}
INTEGERS = RANGES.keys() - {"TIME"}

# A variable may not have the name of a keyword, a standard function or a standard block.
RESERVED = re.compile(
    r"""ACTION|AND|ANY(_\w+)?|ARRAY|AT|BY|CASE|CONFIGURATION|CONSTANT|DO|ELSE|ELSIF|EN|ENO|END_\w+
    |EXIT|FALSE|FOR|FROM|FUNCTION(_BLOCK)?|[FR]_EDGE|IF|(INITIAL_)?STEP|MOD|(NON_)?RETAIN|NOT|OF|ON
    |OR|PROGRAM|READ_(ONLY|WRITE)|REPEAT|RESOURCE|RETURN|STRUCT|TASK|THEN|TO|TRANSITION|TRUE|TYPE
    |UNTIL|VAR(_\w+)?|WHILE|WITH|XOR
    |BOOL|BYTE|[DL]?WORD|U?[SDL]?INT|L?REAL|W?STRING|TIME|DATE|DT|TOD|DATE_AND_TIME|TIME_OF_DAY
    |ABS|SQRT|LN|LOG|EXPT?|A?(SIN|COS|TAN)|(ADD|SUB|MUL|DIV|CONCAT)(_\w+)?|MOVE|SH[LR]|RO[LR]|SEL
    |MAX|MIN|LIMIT|MUX|[GL][TE]|EQ|NE|LEN|LEFT|RIGHT|MID|INSERT|DELETE|REPLACE|FIND|TRUNC|\w+_TO_\w+
    |SR|RS|SEMA|[FR]_TRIG|CT(U|D|UD)(_\w+)?|TP|TON|TOF|RTC|PID|RAMP|INTEGRAL|DERIVATIVE|HYSTERESIS
    """,
    re.VERBOSE,
)


@dataclass
class Clock:
    now: int = 0


@dataclass(slots=True)
class Variable:
    type: object
    value: object
    section: str = "var_block"
    constant: bool = False


class OnDelay:
    """TON. As in matiec, Q is never true in the call in which IN rises."""

    def __init__(self, clock):
        self.clock = clock
        self.since = None
        self.variables = {
            "IN": Variable("BOOL", False, "var_input"),
            "PT": Variable("TIME", 0, "var_input"),
            "Q": Variable("BOOL", False, "var_output"),
            "ET": Variable("TIME", 0, "var_output"),
        }

    def run(self):
        enabled, preset, output, elapsed = self.variables.values()
        if not enabled.value:
            self.since, output.value, elapsed.value = None, False, 0
        elif self.since is None:
            self.since = self.clock.now
        elif not output.value:
            elapsed.value = min(self.clock.now - self.since, preset.value)
            output.value = elapsed.value == preset.value


class RisingEdge:
    """R_TRIG."""

    def __init__(self, _clock):
        self.before = False
        self.variables = {
            "CLK": Variable("BOOL", False, "var_input"),
            "Q": Variable("BOOL", False, "var_output"),
        }

    def run(self):
        signal, output = self.variables.values()
        output.value, self.before = signal.value and not self.before, signal.value


BLOCKS = {"TON": OnDelay, "R_TRIG": RisingEdge}
