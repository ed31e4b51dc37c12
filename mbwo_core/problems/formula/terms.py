"""A part of a formula that has been read: its steps, and how to write it so that it has one meaning."""

from functools import reduce
from typing import NamedTuple

from .arithmetic import Program

#: How tightly a term holds together.
SUM, NEGATIVE, PRODUCT, POWER, ATOM = range(5)


class Term(NamedTuple):
    steps: tuple[float | int | str, ...]
    text: str
    binding: int = ATOM

    @property
    def program(self) -> Program:
        return Program(self.steps)

    @property
    def varies(self) -> bool:
        return any(isinstance(step, int) for step in self.steps)

    def written(self, binding: int) -> str:
        """The text, in brackets unless it holds together at least this tightly."""
        return self.text if self.binding >= binding else f"({self.text})"


def number(value: float) -> Term:
    return Term((value,), repr(value).removesuffix(".0"))


def negative(term: Term) -> Term:
    return Term((*term.steps, -1.0, "·"), f"−{term.written(PRODUCT)}", NEGATIVE)


def combine(left: Term, sign: str, right: Term) -> Term:
    steps = left.steps + right.steps
    if sign == "^":
        return Term((*steps, "pow"), f"{left.written(ATOM)}^{right.written(ATOM)}", POWER)
    if sign in "+−":
        return Term((*steps, sign), f"{left.text} {sign} {right.written(PRODUCT)}", SUM)
    first = left.written(POWER if left.steps[-1] == "/" else NEGATIVE)
    binding = NEGATIVE if first.startswith("−") else PRODUCT
    return Term((*steps, sign), f"{first}{sign}{right.written(POWER)}", binding)


def call(name: str, *arguments: Term) -> Term:
    """A function of one argument, or one of two that is applied along them all, as min is."""
    first, *others = (argument.steps for argument in arguments)
    steps = reduce(lambda so_far, more: (*so_far, *more, name), others, first) if others else (*first, name)
    return Term(steps, f"{name}({', '.join(argument.text for argument in arguments)})")
