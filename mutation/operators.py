"""The ways to change the code: mutmut's operators, and four more in the same form."""

from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import Any

import libcst as cst
from mutmut.mutation.mutators import mutation_operators


def skip_first(items: Iterable[Any]) -> Iterator[Any]:
    return islice(items, 1, None)


def skip_last(items: Iterable[Any]) -> Iterator[Any]:
    return (item for item, _ in pairwise(items))


# Mutated code calls these.
HELPERS = {"skip_first": skip_first, "skip_last": skip_last}


def shorten_loop(node: cst.For | cst.CompFor) -> Iterator[cst.CSTNode]:
    items = node.iter
    if isinstance(items, cst.Tuple):
        items = items.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()])
    for helper in HELPERS:
        yield node.with_changes(iter=cst.Call(cst.Name(helper), [cst.Arg(items)]))


def weaken_equality(node: cst.ComparisonTarget) -> Iterator[cst.CSTNode]:
    """An equation that is tested on one side only. The order of texts means nothing."""
    if isinstance(node.operator, cst.Equal) and not isinstance(node.comparator, cst.BaseString):
        yield node.with_changes(operator=cst.LessThanEqual())
        yield node.with_changes(operator=cst.GreaterThanEqual())


def drop_statement(node: cst.Expr | cst.Raise) -> Iterator[cst.CSTNode]:
    """A check that is never made. A method cannot be given code that has lost its `super()`."""
    calls_super = "super()" in cst.Module([]).code_for_node(node)
    if isinstance(node, cst.Raise) or (isinstance(node.value, cst.Call) and not calls_super):
        yield cst.Pass()


def swap_extreme(node: cst.Call) -> Iterator[cst.CSTNode]:
    opposite = {"min": "max", "max": "min", "all": "any", "any": "all"}
    if isinstance(node.func, cst.Name) and node.func.value in opposite:
        yield node.with_changes(func=cst.Name(opposite[node.func.value]))


# These put None for a value, or drop an argument, which mostly crashes at once.
BLUNT = ("assignment", "argument.removal")

# mutmut changes each string in three ways, and one of them tells as much.
OPERATORS = [
    *(entry for entry in mutation_operators if entry[1] not in ("string.lower", "string.upper")),
    (cst.For | cst.CompFor, "loop", shorten_loop),
    (cst.ComparisonTarget, "equality", weaken_equality),
    (cst.Expr | cst.Raise, "statement", drop_statement),
    (cst.Call, "extreme", swap_extreme),
]
