"""Methods for one system, side by side."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from wordcheck.algebra.numbers.scalars import Scalar
from wordcheck.algebra.words.alphabet import Grade, weight_of
from wordcheck.algebra.words.lie import spell, standard_bracket
from wordcheck.analysis.compare.differences import Difference, Differences
from wordcheck.analysis.result import Result, detail
from wordcheck.analysis.scope import Scope, digits_for, scope_of
from wordcheck.analysis.verify.start import with_start
from wordcheck.engine.design.admissibility import is_admissible
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.merits.cycles import have_equal_stages, is_cyclic_shift, stages_per_step
from wordcheck.engine.merits.error_size import leading_size
from wordcheck.engine.merits.figures import Merits, merits
from wordcheck.engine.merits.leading_brackets import leading_brackets
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import KINDS, Order
from wordcheck.engine.orders.rows import Row, row_of
from wordcheck.engine.series.moments import Moments, moments
from wordcheck.equation.system import difference
from wordcheck.errors import InputError
from wordcheck.model.method import Method
from wordcheck.model.variants import transplanted


@dataclass(frozen=True)
class Contestant:
    """One of the methods, with its figures."""

    name: str
    file: str
    strong: Order | None
    weak: Order
    # The sizes of the leading errors, at h = 1.
    strong_error: float | None
    weak_error: float | None
    stages: Mapping[str, Fraction]
    merits: Merits
    digits: int | None
    brackets: Callable[[], Mapping[str, Scalar]]  # finds those of its leading error


@dataclass(frozen=True)
class WordEntry:
    """The coefficient of one word in one method."""

    row: Row
    moments: Moments


@dataclass(frozen=True)
class WordRow:
    """One word in all the methods."""

    word: tuple[str, ...]
    weight: Fraction
    differs: bool
    entries: tuple[WordEntry, ...]  # one for each method


@dataclass(frozen=True)
class Comparison(Result):
    """Methods side by side. Its formulas are the coefficients of the words, as `BAOAB: A_1 a`."""

    names: tuple[str, ...]
    errors: tuple[float | None, ...]  # the size of each leading weak error
    scope: Scope = detail()
    methods: tuple[Contestant, ...] = detail()
    rows: tuple[WordRow, ...] = detail()
    deep: bool = detail()  # whether the depth was asked for
    one_map: bool = detail()  # whether they are known to agree at every weight
    pathwise: Difference | None = detail()  # None if some increments are not normal
    in_the_mean: Difference = detail()
    notes: tuple[str, ...] = detail()


def _on_one_system(methods: Sequence[Method]) -> list[Method]:
    """The methods as they are, or with each composition on the parts of another's system."""

    def on(host: Method, method: Method) -> Method | None:
        if not difference(host.system, method.system):
            return method
        movable = not (method.system.vanishing or host.system.alphabet.noises)
        moved = transplanted(method, host.system, host.parts) if movable else None
        return moved if moved and is_admissible(moved) else None

    for host in sorted(methods, key=lambda method: len(method.parts)):
        if len(found := [x for method in methods if (x := on(host, method))]) == len(methods):
            return found
    other = next(method for method in methods if not on(methods[0], method))
    raise InputError(
        f"{methods[0].name} and {other.name} are methods for different systems: they differ in "
        f"their {difference(methods[0].system, other.system)}; --system puts both on one",
        other.place,
    )


def _brackets(local_error: LocalError) -> dict[str, Scalar]:
    leading = leading_brackets(local_error)
    terms = leading.coefficients if leading else {}
    return {
        spell(standard_bracket(word), local_error.alphabet.names): c for word, c in terms.items()
    }


def _contestant(local_error: LocalError) -> Contestant:
    method = local_error.method
    return Contestant(
        method.name,
        method.file,
        strong=local_error.order("strong") if "strong" in local_error.kinds else None,
        weak=local_error.order("weak"),
        strong_error=leading_size(local_error, "strong"),
        weak_error=leading_size(local_error, "weak"),
        stages=stages_per_step(method),
        digits=digits_for(method),
        merits=merits(local_error),
        brackets=lambda: _brackets(local_error),
    )


def _rows(
    errors: Sequence[LocalError], depth: Grade, differences: Differences, since: Grade | None
) -> Iterator[WordRow]:
    """No word counts as different below the grade `since` which the maps are."""
    basis = errors[0].basis
    for grade in range(errors[0].stride("strong"), depth + 1, errors[0].stride("strong")):
        for word in basis.words(grade):
            entries = tuple(
                WordEntry(
                    row_of(e.expansion, "strong", word, e.table("strong", grade).status(word)),
                    moments(e.expansion, word),
                )
                for e in errors
            )
            wrong = any(entry.row.status not in ("satisfied", "rounded") for entry in entries)
            differs = wrong and since is not None and grade >= since and differences.differs(word)
            yield WordRow(basis.alphabet.spell(word), weight_of(grade), differs, entries)


def compare(methods: Sequence[Method], depth: Grade | None = None) -> Comparison:
    """Set the methods side by side, up to this grade or to their leading errors."""
    methods = _on_one_system(methods)
    basis, deterministic = Basis(methods[0].system), all(method.deterministic for method in methods)
    errors = [local_error_of(method, basis) for method in methods]
    for error in errors:
        if depth is not None:
            error.check_depth(depth, ["strong"])
        error.find_orders()
    contestants = tuple(map(_contestant, errors))

    differences, noisy = Differences(methods), bool(basis.alphabet.noises)
    usual = {kind: max(error.table_depth(kind) for error in errors) for kind in KINDS}
    # A symmetric method has no term of even weight, so two more weights are looked at.
    further = 0 if depth or differences.one_map else 2 if noisy else 4
    pathwise = None
    if all(method.has_path for method in methods):
        pathwise = differences.first(
            "strong", depth or usual["strong"] + (2 if noisy else 0), 0 if noisy else further
        )
    if deterministic and pathwise and not pathwise.words:
        in_the_mean = pathwise
    else:
        apart = (pathwise.grade or 0) if deterministic and pathwise else 0
        in_the_mean = differences.first("weak", max(usual["weak"], apart), further)

    shown = depth or max(usual["strong"], (pathwise and pathwise.grade) or 0)
    differences.reach(shown)
    if any(error.letters for error in errors):
        # The rows need one alphabet, with the letters of every method's solvers.
        errors = [
            local_error_of(m, differences.basis).find_orders(shown) for m in differences.lettered
        ]
    notes = [
        f"{x.method.name} is a cyclic shift of {y.method.name}: long runs differ only at the ends."
        for x, y in combinations(errors, 2)
        if is_cyclic_shift(x.expansion, y.expansion)
        and not have_equal_stages(x.expansion, y.expansion)
    ]
    if not pathwise:
        normal = all(method.increments == "normal" for method in methods)
        subject = "Draws that are carried" if normal else "Increments that are not normal"
        notes.append(f"{subject} have no strong error, so only means are compared.")
    for method, contestant in zip(methods, contestants, strict=True):
        if (run := with_start(method, "weak", contestant.weak)) is not contestant.weak:
            cause = f"The start of its carried values limits {method.name} to order {run.order}"
            notes.append(f"{cause}. Its figures here are those of the long run.")
    return Comparison(
        names=tuple(x.name for x in contestants),
        errors=tuple(x.weak_error for x in contestants),
        scope=replace(scope_of(errors[0].lettered), deterministic=deterministic),
        methods=contestants,
        rows=tuple(_rows(errors, shown, differences, pathwise.grade)) if pathwise else (),
        deep=depth is not None,
        one_map=differences.one_map,
        pathwise=pathwise,
        in_the_mean=in_the_mean,
        notes=tuple(notes),
    )
