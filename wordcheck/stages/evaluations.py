"""Counting evaluations of the force, as a code would make them.

Every value gets a number, and equal formulas in equal values get the same one. A call of a
function is new unless it has been made at the same numbers before.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import chain
from math import ceil

from wordcheck.algebra.functions.differential import Atom, Function
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.scalars import ONE, Scalar
from wordcheck.algebra.words.lie import Bracket, leaves
from wordcheck.equation.system import System

State = dict[str, int]  # the number of the value of each name


class Uncountable(Exception):
    """A stage solves an equation that has the force in it, or hides the force among other terms."""


class Evaluations:
    """A counter in which each stage enters its evaluations. Only the letters in `forces` cost."""

    def __init__(
        self, system: System, forces: Collection[int], number: Callable[[Expr], Scalar]
    ) -> None:
        self._system, self._fields, self.forces, self.number = system, system.fields, forces, number
        self._numbers: dict[Hashable, int] = {}
        # A generic field moves a variable of its own, which is named after it.
        self.state = self.changed({}, self._fields.state if self._fields else system.alphabet.names)
        self._calls = {k: self._calls_in(k) for k in forces}
        # For each function: how many derivatives of it the force itself has.
        self._depth = {
            call.name: len(call.derivatives)
            for call in sorted(chain(*self._calls.values()), key=lambda x: len(x.derivatives))
        }
        self._made: set[Hashable] = set()
        # By function, and by whether it is a gradient.
        self._new: Counter[tuple[str, bool]] = Counter()

    def _calls_in(self, letter: int) -> list[Atom]:
        if not (fields := self._fields):
            return []
        return [call for f in fields.components[letter].values() for call in fields.forces_in(f)]

    def is_written_out(self, letter: int) -> bool:
        return letter in self.forces and not self._calls[letter]

    def is_force(self, call: Atom) -> bool:
        return call.name in self._depth

    def moves(self, letters: Iterable[int]) -> set[str]:
        if self._fields:
            return {x for k in letters for x in self._fields.moves(k)}
        return {self._system.alphabet.names[k] for k in letters}

    def reads(self, letter: int) -> set[str]:
        """The variables that the costly part of a force depends on."""
        if not self._fields:
            return {*self.state}
        arguments = [x for call in self._calls[letter] for x in call.arguments]
        names = {name for x in arguments for name in x.symbols()}
        return names & {*self.state} if arguments else self._fields.reads(letter)

    def changed(self, state: State, names: Iterable[str]) -> State:
        """Return the state with new values, unlike any others, for these names."""
        return {**state, **{name: self._numbered(object()) for name in names}}

    def _numbered(self, value: Hashable) -> int:
        return self._numbers.setdefault(value, len(self._numbers))

    def value_of(self, f: Function, state: State) -> int:
        """Return the number that identifies a formula's value, and enter the calls in it."""
        ring = f.ring

        def of_atom(atom: Atom) -> int:
            if atom.kind == "symbol":
                return state[atom.name] if atom.name in state else self._numbered(atom.name)
            at = tuple(self.value_of(x, state) for x in atom.arguments)
            if atom.kind == "jet" and atom.name in self._depth:
                self._enter(atom.name, at, len(atom.derivatives) > self._depth[atom.name])
            return self._numbered((atom.kind, atom.name, atom.derivatives, at))

        terms = [
            (c, tuple(sorted((of_atom(ring.atoms[a]), n) for a, n in ring.monomials[monomial])))
            for monomial, c in f.terms.items()
        ]
        match terms:
            case [(c, ((copied, 1),))] if c == ONE:
                return copied
        return self._numbered(frozenset(terms))

    def _enter(self, function: str, at: Hashable, gradient: bool) -> None:
        if (function, at, gradient) not in self._made:
            self._made.add((function, at, gradient))
            self._new[function, gradient] += 1

    def evaluate(self, letter: int, state: State, gradient: bool = False) -> None:
        """Enter one evaluation of a force, or of its gradient."""
        for call in self._calls[letter]:
            self._enter(call.name, tuple(self.value_of(x, state) for x in call.arguments), gradient)
        if not self._calls[letter]:
            at = tuple(state[x] for x in sorted(self.reads(letter)))
            self._enter(f"<{letter}>", at, gradient)

    def of_flow(self, brackets: Sequence[Bracket]) -> None:
        """Enter the exact flow of a sum of letters and brackets."""
        letters = [k for k in brackets if isinstance(k, int)]
        moved = self.moves(letters)
        for bracket in brackets:
            word = leaves(bracket)
            forces = [k for k in word if k in self.forces]
            for k in forces:
                # A generic force is taken to be a kick, which does not change itself.
                itself = set() if self._fields else self.moves([k])
                if (self.moves(letters) - itself) & self.reads(k):
                    raise Uncountable
                self.evaluate(k, self.state | dict.fromkeys(itself, -1), gradient=len(word) > 1)
            # A bracket with the force twice, such as [b,[a,b]], is a kick like the force itself.
            moved |= self.moves(forces if 2 * len(forces) > len(word) else word)
        self.state = self.changed(self.state, moved)

    def take(self, gradient: bool) -> int:
        """Count the evaluations since this was last asked. A letter's functions count as one."""
        groups: list[dict[str, int]] = []  # for each function, its calls in one evaluation
        for letter, calls in self._calls.items():
            distinct = {(call.name, call.arguments) for call in calls}
            each = Counter(name for name, _ in distinct) or Counter([f"<{letter}>"])
            for other in [group for group in groups if group.keys() & each.keys()]:
                groups.remove(other)
                each |= Counter(other)
            groups.append(each)
        return sum(
            max(ceil(self._new.pop((name, gradient), 0) / n) for name, n in group.items())
            for group in groups
        )
