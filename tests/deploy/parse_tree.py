"""Parses Structured Text with the published grammar tree-sitter-iec61131-3-st.

The grammar is installed in build/venv. So `parse` runs this file with that environment's Python,
which reads the text from its standard input and prints the tree as JSON.
"""

import functools
import json
import subprocess
import sys
from pathlib import Path

PYTHON = Path(__file__).resolve().parents[2] / "build" / "venv" / "bin" / "python"


class StructuredTextError(Exception):
    """The text is not valid, or it did something that is not allowed."""


class Node:
    """A node of the tree. Its text is in upper case, because the language ignores case."""

    def __init__(self, kind, field, line, text, children):
        self.kind, self.field, self.line, self.text = kind, field, line, text.upper()
        self.children = [Node(*child) for child in children]

    def fields(self, field):
        return [child for child in self.children if child.field == field]

    def of_kind(self, kind):
        return [child for child in self.children if child.kind == kind]

    def __getitem__(self, field):
        self.require(len(self.fields(field)) == 1, f"exactly one {field} is expected")
        return self.fields(field)[0]

    def require(self, condition, message):
        if not condition:
            self.fail(message)

    def fail(self, message):
        raise StructuredTextError(f"line {self.line}: {message}")


@functools.cache
def parse(text):
    done = subprocess.run(
        [PYTHON, __file__], input=text, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise StructuredTextError(done.stderr.strip())
    return Node(*json.loads(done.stdout))


def describe(node, field=None):
    line = node.start_point[0] + 1
    if node.is_error or node.is_missing or (node.type == "comment" and node.text[:2] != b"(*"):
        sys.exit(f"line {line}: syntax error")
    children = []
    for index, child in enumerate(node.children):
        name = node.field_name_for_child(index)
        described = describe(child, name)
        if child.type != "comment" and (child.is_named or name == "operator"):
            children.append(described)
    return [node.type, field, line, node.text.decode(), children]


if __name__ == "__main__":
    import tree_sitter
    import tree_sitter_iec61131_3_st as grammar

    parser = tree_sitter.Parser(tree_sitter.Language(grammar.language()))
    root = parser.parse(sys.stdin.buffer.read()).root_node
    tree = describe(root)
    if root.has_error:
        sys.exit("syntax error")
    json.dump(tree, sys.stdout)
