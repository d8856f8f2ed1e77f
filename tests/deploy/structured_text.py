"""A small, strict interpreter for the part of Structured Text that the station block uses.

Names and types are checked in every branch when an instance is made. Overflow and indexes are
checked while it runs. Anything that the interpreter does not know is an error.
"""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from parse_tree import parse
from standard_library import BLOCKS, INTEGERS, RANGES, RESERVED, Variable

LITERAL = "an integer literal"  # the type of a number until its use gives it one
MILLISECONDS = {"D": 86_400_000, "H": 3_600_000, "M": 60_000, "S": 1000, "MS": 1}
SECTIONS = ("var_block", "var_input", "var_output", "var_in_out")
MOST_ITERATIONS = 100_000


def remainder(left, right):
    """MOD has the sign of its left side, and it is 0 if its right side is 0."""
    return (abs(left) % abs(right)) * (-1 if left < 0 else 1) if right else 0


LOGIC = {"AND": operator.and_, "OR": operator.or_}  # both sides are always evaluated
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "MOD": remainder}
COMPARISONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le}
COMPARISONS |= {">": operator.gt, ">=": operator.ge}


@dataclass(eq=False)
class ArrayType:
    """As in matiec, two array types are the same only if they come from one declaration."""

    name: str
    indexes: range
    element: str

    def __str__(self):
        return self.name


class Expression(NamedTuple):
    type: object
    read: Callable


def array_type(node, name="an anonymous array"):
    node.require(node.kind == "array_type", f"{node.kind} is not supported")
    lower, upper = (int(node["range"][end].text) for end in ("lower", "upper"))
    node.require(node["element_type"].text in INTEGERS, "only arrays of integers are supported")
    return ArrayType(name, range(lower, upper + 1), node["element_type"].text)


def in_range(node, kind, value):
    if value not in RANGES[kind]:
        node.fail(f"{value} overflows {kind}")
    return value


class Library:
    """The types, function blocks and programs of one text."""

    def __init__(self, text):
        self.declared = {}
        for node in parse(text).children:
            if node.kind == "type_declaration":
                for part in node.children:
                    name = self.new_name(part["name"])
                    self.declared[name] = array_type(part["definition"], name)
            else:
                known = node.kind in ("function_block_declaration", "program_declaration")
                node.require(known, f"{node.kind} is not supported")
                self.declared[self.new_name(node["name"])] = node

    def new_name(self, node):
        node.require(not RESERVED.fullmatch(node.text), f"{node.text} is reserved")
        node.require(node.text not in self.declared, f"{node.text} is declared twice")
        return node.text

    def instance(self, name, clock):
        return Instance(self, self.declared[name.upper()], clock)


class Instance:
    """A program or a function block with its variables. `run` executes its body once."""

    def __init__(self, library, node, clock):
        self.library, self.clock, self.variables = library, clock, {}
        for section in node.children:
            if section.field is None:
                self.declare(section)
        self.run = self.statements(node.fields("body"))

    def __getitem__(self, name):
        return self.variables[name.upper()].value

    def set_inputs(self, **values):
        for name, value in values.items():
            variable = self.variables[name.upper()]
            assert variable.section == "var_input", name
            variable.value = value

    # Declarations

    def declare(self, section):
        section.require(section.kind in SECTIONS, f"{section.kind} is not supported")
        constant = any(node.text == "CONSTANT" for node in section.of_kind("var_qualifier_list"))
        for declaration in section.of_kind("variable_declaration"):
            for node in declaration.fields("names"):
                name = self.library.new_name(node)
                node.require(name not in self.variables, f"{name} is declared twice")
                kind, value = self.blank(declaration["type"])
                for initial in declaration.fields("initial_value"):
                    initial.require(initial.kind.endswith("_literal"), "a literal is expected")
                    value = self.typed(initial, kind)()
                self.variables[name] = Variable(kind, value, section.kind, constant)

    def blank(self, node):
        """Returns the type that the node names, and its initial value."""
        if node.text == "BOOL":
            return "BOOL", False
        if node.text in RANGES:
            return node.text, 0
        if node.text in BLOCKS:
            return node.text, BLOCKS[node.text](self.clock)
        is_array = node.kind == "array_type"
        kind = array_type(node) if is_array else self.library.declared.get(node.text)
        node.require(kind, f"the type {node.text} is not declared")
        if isinstance(kind, ArrayType):
            return kind, [0] * len(kind.indexes)
        return node.text, self.library.instance(node.text, self.clock)

    def variable(self, node):
        node.require(node.text in self.variables, f"{node.text} is not declared")
        return self.variables[node.text]

    def writable(self, node):
        variable = self.variable(node)
        read_only = variable.constant or variable.section == "var_input"
        node.require(not read_only, f"{node.text} is read-only")
        return variable

    def member(self, block, name, *sections):
        variable = getattr(self.variable(block).value, "variables", {}).get(name.text)
        found = variable and variable.section in sections
        name.require(found, f"{block.text}.{name.text} is not declared for this use")
        return variable

    # Expressions. Each method has the name of a kind of node, and returns an Expression.

    def translate(self, node):
        node.require(hasattr(self, node.kind), f"{node.kind} is not supported")
        return getattr(self, node.kind)(node)

    def typed(self, node, kind, expression=None):
        found, read = expression or self.translate(node)
        if found == LITERAL and kind in INTEGERS:
            in_range(node, kind, read())
        else:
            node.require(found == kind, f"mixed types: {kind} and {found}")
        return read

    def boolean_literal(self, node):
        value = {"TRUE": True, "FALSE": False}[node.text]
        return Expression("BOOL", lambda: value)

    def integer_literal(self, node):
        base, _, digits = node.text.rpartition("#")
        value = int(digits, int(base or 10))
        return Expression(LITERAL, lambda: value)

    def time_literal(self, node):
        match = re.fullmatch(r"T#(\d+)(D|H|M|S|MS)", node.text)
        node.require(match, f"{node.text} is not supported")
        value = in_range(node, "TIME", int(match[1]) * MILLISECONDS[match[2]])
        return Expression("TIME", lambda: value)

    def identifier(self, node):
        variable = self.variable(node)
        return Expression(variable.type, lambda: variable.value)

    def member_access_expression(self, node):
        variable = self.member(node["object"], node["member"], "var_output")
        return Expression(variable.type, lambda: variable.value)

    def position(self, node, array):
        node.require(isinstance(array.type, ArrayType), "an array is expected")
        kind, read = self.translate(node["index"])
        node.require(kind == LITERAL or kind in INTEGERS, "an index must be an integer")
        indexes = array.type.indexes

        def position():
            if (index := read()) not in indexes:
                node.fail(f"the index {index} is out of range")
            return index - indexes.start

        if kind == LITERAL:
            fixed = position()
            return lambda: fixed
        return position

    def index_expression(self, node):
        array = self.variable(node["object"])
        position = self.position(node, array)
        return Expression(array.type.element, lambda: array.value[position()])

    def parenthesized_expression(self, node):
        return self.translate(node.children[0])

    def unary_expression(self, node):
        node.require(node["operator"].text == "NOT", f"{node.text} is not supported")
        read = self.typed(node["operand"], "BOOL")
        return Expression("BOOL", lambda: not read())

    def binary_expression(self, node):
        sign = node["operator"].text
        sides = [self.translate(node["left"]), self.translate(node["right"])]
        kind = next((side.type for side in sides if side.type != LITERAL), LITERAL)
        left, right = (self.typed(node, kind, side) for side in sides)
        if (sign in LOGIC and kind == "BOOL") or (sign in COMPARISONS and kind in RANGES):
            apply = (LOGIC | COMPARISONS)[sign]
            return Expression("BOOL", lambda: apply(left(), right()))
        on_times = kind == "TIME" and sign in ("+", "-")
        allowed = on_times or (kind in INTEGERS and sign in ARITHMETIC)
        node.require(allowed, f"{sign} is not supported for {kind}")
        apply = ARITHMETIC[sign]
        return Expression(kind, lambda: in_range(node, kind, apply(left(), right())))

    def call_expression(self, node):
        name, arguments = node["function"].text, node["arguments"].children
        source, _, target = name.partition("_TO_")
        node.require(source != target and {source, target} <= INTEGERS, f"{name} is not declared")
        node.require(len(arguments) == 1, f"{name} takes one argument")
        read = self.typed(arguments[0], source)
        return Expression(target, lambda: in_range(node, target, read()))

    # Statements. Each method has the name of a kind of node, and returns a function that runs it.

    def statements(self, nodes):
        # The grammar takes the semicolon after END_IF as optional. The standard does not.
        for node, after in zip(nodes, [*nodes[1:], None], strict=False):
            ended = node.text.endswith(";") or (after and after.kind == "empty_statement")
            node.require(ended, "a semicolon is missing")
        steps = [self.translate(node) for node in nodes if node.kind != "empty_statement"]

        def run():
            for step in steps:
                step()

        return run

    def assignment_statement(self, node):
        target = node["left"]
        if target.kind == "index_expression":
            array = self.writable(target["object"])
            position = self.position(target, array)
            read = self.typed(node["right"], array.type.element)
            return lambda: operator.setitem(array.value, position(), read())
        return self.assignment(self.writable(target), node["right"])

    def assignment(self, variable, node):
        read = self.typed(node, variable.type)
        if isinstance(variable.type, ArrayType):
            return lambda: setattr(variable, "value", list(read()))
        return lambda: setattr(variable, "value", read())

    def invocation_statement(self, node):
        call = node.children[0]
        block = self.variable(call["function"]).value
        node.require(hasattr(block, "run"), "a function block is expected")
        before, after, given = [], [], set()
        for argument in call["arguments"].children:
            name, value = argument["name"], argument["value"]
            parameter = self.member(call["function"], name, "var_input", "var_in_out")
            given.add(name.text)
            before.append(self.assignment(parameter, value))
            if parameter.section == "var_in_out":  # it is copied in and out, as matiec does
                own = self.writable(value)
                after.append(lambda to=own, source=parameter: setattr(to, "value", source.value))
        for name, parameter in block.variables.items():
            node.require(parameter.section != "var_in_out" or name in given, f"{name} is missing")
        steps = [*before, block.run, *after]

        def run():
            for step in steps:
                step()

        return run

    def if_statement(self, node):
        branches = [(self.typed(node["condition"], "BOOL"), node.fields("consequence"))]
        for clause in node.of_kind("elsif_clause"):
            branches.append((self.typed(clause["condition"], "BOOL"), clause.fields("body")))
        branches += [(lambda: True, part.fields("body")) for part in node.of_kind("else_clause")]
        branches = [(condition, self.statements(body)) for condition, body in branches]

        def run():
            for condition, body in branches:
                if condition():
                    body()
                    return

        return run

    def for_statement(self, node):
        known = all(part.field in ("control", "start", "end", "body") for part in node.children)
        node.require(known, "BY is not supported")
        counter = self.writable(node["control"])
        node.require(counter.type in INTEGERS, "a counter must be an integer")
        first, last = (self.typed(node[end], counter.type) for end in ("start", "end"))
        body = self.statements(node.fields("body"))

        def run():
            for value in range(first(), in_range(node, counter.type, last() + 1)):
                counter.value = value
                body()

        return run

    def while_statement(self, node):
        condition = self.typed(node["condition"], "BOOL")
        body = self.statements(node.fields("body"))

        def run():
            for _ in range(MOST_ITERATIONS):
                if not condition():
                    return
                body()
            node.fail("the loop does not end")

        return run
