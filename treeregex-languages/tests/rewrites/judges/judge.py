"""Reads texts that each end with a NUL, and prints a line for each: its tree, or `ERROR` and the cause."""

import ast
import sqlite3
import sys
import warnings
from xml.etree import ElementTree

DATABASE = sqlite3.connect(":memory:")
DATABASE.execute("CREATE TABLE t (a, b, c, p, q, r)")


class Flattener(ast.NodeTransformer):
    """`(a or b) or c` means what the flat `a or b or c` does."""

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        self.generic_visit(node)
        first = node.values[0]
        if isinstance(first, ast.BoolOp) and type(first.op) is type(node.op):
            node.values[:1] = first.values
        return node


def python(text: str) -> str:
    return ast.dump(Flattener().visit(ast.parse(text)))


def sqlite(text: str) -> str:
    """SQLite shows no tree, but the program that it compiles tells the grouping."""
    programs: list[object] = []
    for statement in filter(str.strip, text.split(";")):
        try:
            programs.append(DATABASE.execute("EXPLAIN " + statement).fetchall())
        except sqlite3.OperationalError as error:
            if not str(error).startswith("no such"):
                raise
            programs.append(str(error))
    return repr(programs)


def xml(text: str) -> str:
    return repr(ElementTree.canonicalize(text, with_comments=True))


def main() -> None:
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(20_000)
    parse = {"python": python, "sqlite": sqlite, "xml": xml}[sys.argv[1]]
    for text in sys.stdin.buffer.read().decode().split("\0")[:-1]:
        try:
            print(parse(text))
        except (SyntaxError, ValueError, sqlite3.Error) as error:
            print("ERROR", repr(error))


main()
