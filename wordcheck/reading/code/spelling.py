"""From a term to the formula of a line."""

from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.errors import InputError, Place
from wordcheck.reading.code import hints
from wordcheck.reading.code.meanings import Meanings
from wordcheck.reading.code.running.terms import Term


class Speller:
    """It writes a term out, down to the parts that earlier lines have given a name."""

    def __init__(self, meanings: Meanings) -> None:
        self._has_complex = meanings.has_complex
        self.names: dict[Term, str] = {}
        self.shapes: dict[str, tuple[str, ...]] = {}  # the indices of each name

    def pattern(self, name: str) -> str:
        return "_".join([name, *self.shapes[name]])

    def formula(self, term: Term, place: Place) -> Expr:
        if term in self.names:
            return Expr("name", text=self.pattern(self.names[term]), place=place)
        return self.spelled_out(term, place)

    def spelled_out(self, term: Term, place: Place) -> Expr:
        """Write a term out even if it has a name."""

        def name(*pieces: str) -> Expr:
            return Expr("name", text="_".join(pieces), place=place)

        match term.kind:
            case "number":
                assert term.literal
                return term.literal
            case "variable" | "constant":
                return name(term.text, *term.indices)
            case "length" | "index" | "imaginary":
                return name(term.text)
            case "path":
                function, letter = term.text.split()
                return Expr("call", (name(letter),), function, place=place)
            case "whole" | "member":
                stem = self.names.get(term.args[0], term.args[0].text)
                return name(stem, *term.text.split())
            case "sum" | "product":
                return Expr(term.kind, self._chain(term, place), place=place)
            case "power":
                base, exponent = self._base(term), term.args[1]
                operands = (self.formula(base, place), self.formula(exponent, place))
                return Expr("power", operands, place=place)
            case "call" if term.text == "abs" and not self._has_complex:
                raise InputError(hints.clamp("abs"), place)
        args = tuple(self.formula(x, place) for x in term.args)
        match term.kind:
            case "negative":
                return Expr("product", (exactly(-1), *args), "-", place=place)
            case "total":
                return Expr("call", (*args, *map(name, term.text.split())), "sum", place=place)
            case "call":
                return Expr("call", args, term.text, place=place)
        assert term.kind == "family", term.kind
        return args[0]

    def _chain(self, term: Term, place: Place) -> tuple[Expr, ...]:
        """List the operands of a sum of sums, or of a product of products."""
        operands = [term.args[1]]
        while term.args[0].kind == term.kind and term.args[0] not in self.names:
            term = term.args[0]
            operands.append(term.args[1])
        return tuple(self.formula(x, place) for x in [term.args[0], *reversed(operands)])

    def _base(self, power: Term) -> Term:
        """Give the base of a power. An even one of a real number needs no absolute value."""
        base, exponent = power.args
        is_even = exponent.is_exact and (exponent.approximation or 1) % 2 == 0
        is_absolute = (base.kind, base.text) == ("call", "abs") and not self._has_complex
        return base.args[0] if is_even and is_absolute and base not in self.names else base
