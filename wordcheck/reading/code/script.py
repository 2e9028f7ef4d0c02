"""A text once its step is known, and what that step does."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from wordcheck.errors import Place
from wordcheck.reading.code import tree
from wordcheck.reading.code.running.terms import Term


@dataclass(frozen=True)
class Script:
    """The top level of a text. Without a `step`, its actions are the step."""

    definitions: tuple[tree.Node, ...]
    actions: tuple[tree.Node, ...]
    step: tree.Function | None = None
    # What each function that the step does not call, such as `main`, sets of shared variables.
    other_assignments: tuple[tuple[tree.Assign, ...], ...] = ()
    passed: frozenset[str] = frozenset()  # the parameters for which such code gives arguments

    @property
    def inner_step(self) -> tree.Function | None:
        """The function that `step` defines and returns, if it is only a factory for that one."""
        statements = list(tree.flat([self.step.body] if self.step and self.step.body else []))
        match statements[-1:]:
            case [tree.Leave("return", tree.Name(name))]:
                defined = (x for x in statements if isinstance(x, tree.Function))
                return next((x for x in defined if x.name == name), None)
        return None

    @property
    def parameters(self) -> list[tree.Declare]:
        """The parameters of the step, and those of its factory."""
        functions = filter(None, (self.step, self.inner_step))
        return [x for function in functions for x in function.parameters]


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a step does."""

    values: Mapping[str, Term]  # the new value of each variable that it changes
    draws: Mapping[Term, Place | None]  # where each is made
    notes: Mapping[str, Sequence[str]]  # what was assumed, each with the names that it is about
    idle: Sequence[Place]  # the lines whose results nothing reads
    returned: Sequence[str]  # the variables that it returns, in their order
    only_returned: Collection[str]  # those whose new values the caller gets in no other way

    def is_same_map(self, other: "Outcome") -> bool:
        digests = [{name: x.digest for name, x in side.values.items()} for side in (self, other)]
        return digests[0] == digests[1]
