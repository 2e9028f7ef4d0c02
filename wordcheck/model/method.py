"""A splitting method, with the orders that it claims."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol, cast

from flint import fmpq

from wordcheck.algebra.numbers.decimals import Decimal
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.stochastic.moments import Law
from wordcheck.algebra.words.alphabet import Grade, weight_of
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Place
from wordcheck.stages.stage import Flow, Part, Stage

if TYPE_CHECKING:
    from wordcheck.stages.lines.solver import Lines


class Branch(NamedTuple):
    """One outcome of the method's random choices. A method without `either` has one."""

    probability: fmpq
    stages: tuple[Stage, ...]


@dataclass(frozen=True)
class Composition:
    """A step that is one `compose`: copies of a base, each scaled and perhaps reversed."""

    base: tuple[Stage, ...]
    inner: "Composition | None"  # if the base is a composition too
    copies: tuple[tuple[Expr, bool], ...]  # the weight of each, and whether it is reversed

    def expressions(self) -> Iterator[Expr]:
        """Yield the numbers as written, as products across levels may need a far larger field."""
        yield from (weight for weight, _ in self.copies)
        for written in (self.inner,) if self.inner else self.base:
            yield from written.expressions()


@dataclass(frozen=True)
class Carrying:
    """What a method with carried values has beside its underlying one-step method."""

    start: "Lines"  # they set the values before the first step
    written: tuple[Branch, ...]  # the stages that read and set them
    # The first steps of a run, and as many steps of the long run, unless they are known to agree.
    opening: tuple[tuple[Branch, ...], tuple[Branch, ...]] | None = None
    is_cut: bool = False  # whether its draws have been taken off the path
    processor: tuple[Stage, ...] = ()


class WrittenStep(NamedTuple):
    """The stages of a method as its file gives them, before any is merged with another."""

    branches: tuple[Branch, ...]
    processor: tuple[Stage, ...]

    @property
    def stages(self) -> Iterator[Stage]:
        return (stage for branch in self.branches for stage in branch.stages)


class Expectation(NamedTuple):
    """A claimed strong or weak order, and where it was claimed."""

    order: Fraction
    place: Place


OtherKind = Literal["generalized", "effective", "invariant", "marginal", "stability", "digits"]


class OtherClaim(NamedTuple):
    """A claim that is neither a strong nor a weak order. Only a generalized one has many values."""

    kind: OtherKind
    values: tuple[Fraction, ...]
    place: Place
    of: str = ""  # the variables of a marginal, as written
    variables: tuple[str, ...] = ()


class Recognised(NamedTuple):
    """What the program of an integrator was found to be."""

    sequence: str
    friction: float | None  # in 1/ps
    temperature: float | None  # in K
    assumptions: tuple[str, ...] = ()  # as sentences
    findings: tuple[str, ...] = ()  # where the program disagrees with itself
    suspicions: tuple[str, ...] = ()  # what may be the cause, if a claim is missed
    was_run: bool = False  # whether it is a Python function, whose only report may be one line
    starts_badly: bool = False  # whether its first step is off by O(h)

    @property
    def sentence(self) -> str:
        if self.friction is None:
            return f"The integrator is {self.sequence}."
        bath = f"friction {self.friction:.6g}/ps and temperature {self.temperature:.6g} K"
        return f"The integrator is {self.sequence}, with {bath}."


LARGE_RANGE = 8  # from here on, symbolic indices are quicker than writing the members out


class Ranges(Protocol):
    """The ranges of the indices of a method, which can be read again with others."""

    @property
    def sizes(self) -> Mapping[str, int]:
        """The size of each open range or, if none is open, of every range."""

    @property
    def are_open(self) -> bool:
        """Whether the file gives no number for them. The sizes are then a stand-in."""

    @property
    def index_names(self) -> Mapping[str, Sequence[str]]:
        """The names for the indices of each range: its own, then letters the file does not use."""

    @property
    def with_the_fixed(self) -> "Ranges | None":
        """These ranges with the fixed ones opened too, if the file leaves only some open."""

    @property
    def too_large(self) -> InputError | None:
        """Why the system could not be written out, if a small range stands in for the sizes."""

    def method(self, sizes: Mapping[str, int]) -> "Method":
        """Read the method again with these sizes."""

    def symbolic_system(self, members: int) -> System:
        """The system with symbolic indices, and so many members of each family of letters."""

    def symbolic_method(self, members: int) -> "Method":
        """Read the method again with symbolic indices, for `symbolic_system(members)`."""


@dataclass(frozen=True, eq=False, repr=False)
class Method:
    """A splitting method for one system, as `load` returns it.

    Its name, description, reference and file are public.
    """

    name: str
    description: str
    reference: str
    file: str
    system: System
    parts: tuple[Part, ...]
    branches: tuple[Branch, ...]
    expect: Mapping[str, Expectation] = field(default_factory=dict)
    unknowns: tuple[str, ...] = ()
    unknowns_place: Place | None = None
    # The decimals among its coefficients, and how far each rounded one may be from the truth.
    decimals: tuple[Decimal, ...] = ()
    uncertainty: Mapping[Decimal, fmpq] = field(default_factory=dict)
    # Gaps between ends of noisy stages that were closed because they are within rounding.
    gaps: tuple[Expr, ...] = ()
    composition: Composition | None = None  # the same stages, if they are one without randomness
    increments: Law = "normal"
    half_weights: bool = False  # whether an error of half-integer weight may have a mean
    other_claims: tuple[OtherClaim, ...] = ()
    small: frozenset[int] = frozenset()  # the letters that carry a small factor
    # With a processor, `branches` run it, then these, and then undo it.
    kernel: tuple[Branch, ...] | None = None
    unfused: tuple[Branch, ...] | None = None  # its stages, if they had to be made into one
    known_to: Grade | None = None  # if its formulas are series that were cut off there
    carrying: Carrying | None = None  # if so, the branches are those of the long run
    recognised: Recognised | None = None  # if it was read from OpenMM
    ranges: Ranges | None = None  # if its system has indices
    origin: object = None  # the file as it was opened, for the questions that read it again

    def __repr__(self) -> str:
        return f"<Method {self.name!r}>"

    def __str__(self) -> str:
        """One that was read from a Python function prints as a method file."""
        was_run = self.recognised and self.recognised.was_run
        return str(cast(Any, self.origin).source.text) if was_run else repr(self)

    @property
    def place(self) -> Place | None:
        return Place(self.file) if self.file else None

    @property
    def stages(self) -> Iterator[Stage]:
        return (stage for branch in self.branches for stage in branch.stages)

    @property
    def unprocessed(self) -> "Method":
        """The method without its processor, which is what is repeated step after step."""
        return replace(self, branches=self.kernel, kernel=None) if self.kernel else self

    @property
    def needs_new_letters(self) -> bool:
        """Whether some stage has yet to be written in letters, new ones among them."""
        return any(stage.sources() for stage in self.stages)

    @property
    def has_formulas(self) -> bool:
        """Whether some stage is written in the names of the system, and not only in its letters."""
        return any(stage.formulas() for stage in self.stages)

    @property
    def parts_in_use(self) -> list[Part]:
        return list({s.part.name: s.part for s in self.stages if isinstance(s, Flow)}.values())

    @property
    def has_path(self) -> bool:
        """Whether its draws are those of one Brownian path, so that it has a strong error."""
        return not self.without_path

    @property
    def without_path(self) -> str:
        """What takes its draws off the path, if anything does."""
        if self.increments != "normal":
            return f"{self.increments} increments"
        return (
            "values that are carried past a draw" if self.carrying and self.carrying.is_cut else ""
        )

    @property
    def as_written(self) -> "Method":
        """With the stages that a code would run, and without its processor if it carries values."""
        return replace(self, branches=self.carrying.written, kernel=None) if self.carrying else self

    @property
    def written_step(self) -> WrittenStep:
        if self.carrying:
            return WrittenStep(self.carrying.written, self.carrying.processor)
        if not self.kernel:
            return WrittenStep(self.unfused or self.branches, ())
        # The processor stands before the kernel, and its inverse after it.
        whole, kernel = self.branches[0].stages, self.kernel[0].stages
        return WrittenStep(self.kernel, whole[: (len(whole) - len(kernel)) // 2])

    @property
    def deterministic(self) -> bool:
        return not self.system.alphabet.noises and len(self.branches) == 1


def check_unconstrained(method: Method, question: str) -> None:
    if method.system.constraints:
        raise InputError(f"{question} is for systems without constraints", method.place)


def check_sense(kind: OtherKind, method: Method) -> None:
    """Refuse a question that has no meaning for this method."""
    if kind in ("generalized", "effective") and not method.deterministic:
        raise InputError(f"the {kind} order is for methods without noise or random choices")
    if kind == "generalized" and not method.small:
        raise InputError(
            "a generalized order needs small letters: add `small: [b]`, or give --small"
        )
    if kind == "stability":
        check_unconstrained(method, "stability")
    if kind in ("invariant", "marginal") and not (
        method.system.has_density or method.system.constraints
    ):
        raise InputError(
            "the system has no `density`: add one to a system with formulas, as in exp(-x^2)"
        )
    if kind == "stability" and (found := method.recognised) and found.was_run and found.findings:
        raise InputError(f"stability needs a step that solves its equation. {found.findings[0]}")
    if kind == "stability" and len(method.branches) > 1:
        raise InputError("a method that makes random choices has no one matrix to be stable")


def with_whole_weights(method: Method) -> Method:
    """Refuse a method in letters that does not go by whole powers of h."""
    if method.half_weights:
        cause = (
            "the lines have a term whose mean is an odd power of sqrt(dt), as in dt*xi or dt^(3/2)"
        )
        raise InputError(
            f"{cause}; only verify, words, explain and simulate take those", method.place
        )
    return method


def check_closed_form(method: Method) -> None:
    """Refuse a question about finite steps, if the formulas are only the start of a series."""
    if method.known_to:
        raise InputError(
            f"the method is known only as a series, up to weight {weight_of(method.known_to)}"
        )
