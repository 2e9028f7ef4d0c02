"""What the command line may say in place of a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from flint import fmpq

from wordcheck.algebra.numbers.scalars import fraction
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.errors import InputError, Place
from wordcheck.reading.grammar.parser import rational
from wordcheck.reading.yaml.document import Node, Text, printable
from wordcheck.reading.yaml.source import tidy


@dataclass(frozen=True)
class Overrides:
    system: str | None = None
    sequence: str | None = None
    indices: Mapping[str, int | str] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    tolerance: str | None = None
    expect: Mapping[str, str] = field(default_factory=dict)
    small: str | None = None
    constraints: bool = False  # whether a program of OpenMM is for a system with constraints


def option(value: str, name: str) -> Text:
    """The value of a command-line option, which is located by the option's name."""
    return Text(printable(tidy(value)), Place(name))


def read_order(node: Node, what: str) -> Fraction:
    value = rational(node, what)
    if value.q > 2 or value > 10**6:
        raise InputError(f"{what} must be a small multiple of 1/2, such as 2 or 3/2", node.place)
    return fraction(value)


def read_depth(max_weight: str | None) -> Grade | None:
    if max_weight is None:
        return None
    text = option(max_weight, "--max-weight")
    if not (weight := read_order(text, "the weight")):
        raise InputError("the weight must be 1/2 or more", text.place)
    return int(2 * weight)


def read_tolerance(tolerance: str | None) -> fmpq | None:
    if tolerance is None:
        return None
    text = option(tolerance, "--tolerance")
    value = rational(text, "the tolerance")
    if value > fmpq(1, 10) or 0 < value < fmpq(1, 10**200):
        raise InputError("the tolerance must be 0, or between 1e-200 and 0.1", text.place)
    return value


def read_size(text: str, name: str) -> fmpq:
    """The value of an option that is a number, and not negative."""
    if (value := rational(written := option(text, name), "its value")) > 10**6:
        raise InputError("its value must be at most a million", written.place)
    return value
