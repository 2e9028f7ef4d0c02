"""The ordered list of deciders through which every weight goes."""

from collections.abc import Sequence
from contextlib import suppress

from wordcheck import effort
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.orders.constrained import OnTheManifold, ProjectedLetters
from wordcheck.engine.orders.local_error import Decider, LocalError
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.orders.ranges import (
    EqualMembers,
    LeastRange,
    Sizes,
    SmallRanges,
    SymbolicIndices,
)
from wordcheck.engine.orders.written_out import FOR_ONE_SIZE, StrongConditions
from wordcheck.errors import InputError
from wordcheck.model.method import LARGE_RANGE, Method, Ranges

DECIDERS: Sequence[type[Decider]] = (
    StrongConditions,
    # For a system with constraints, in constrained.py:
    ProjectedLetters,
    OnTheManifold,
    # For ranges of the indices that are open or large, in ranges.py:
    LeastRange,
    SymbolicIndices,
    SmallRanges,
    EqualMembers,
    # For a system that is written out, in written_out.py:
    *FOR_ONE_SIZE,
)


def local_error_of(method: Method, basis: Basis | None = None) -> LocalError:
    """Set up the local error of a method for its system as that is written out."""
    return LocalError(method, DECIDERS, basis)


def across_ranges(method: Method) -> LocalError:
    """Set up the local error for the index ranges of the file, even if they are open or large."""
    ranges = method.ranges
    apart = (
        ranges
        and not method.system.constraints
        and (ranges.are_open or min(ranges.sizes.values()) >= LARGE_RANGE)
    )
    return LocalError(method, DECIDERS, ranges=ranges if apart else None)


def in_every_dimension(error: LocalError, ranges: Ranges) -> LocalError:
    """Set up the local error again, with only the deciders whose proofs hold for all ranges."""
    return LocalError(
        error.step, (StrongConditions, SymbolicIndices), error.basis, error.letters, ranges
    )


def least_sizes(error: LocalError, kind: Kind) -> Sizes | None:
    """Return the least sizes of open ranges that were found to show that an order is sharp."""
    if not (failure := error.failure(kind)) or not error.order(kind).sharp:
        return None
    mean = error.mean(failure.grade) if kind == "strong" else failure
    evidence = mean.elsewhere or failure.elsewhere
    return evidence.sizes if evidence else None


def for_display(error: LocalError, depth: Grade | None = None) -> LocalError:
    """Return a local error that has tables, if possible in a range that shows the same orders."""
    method, ranges = error.method, error.ranges
    if not ranges or error.is_written_out:
        return error
    if ranges.too_large:
        return local_error_of(method).find_orders(depth)
    sharp = {kind: sizes for kind in error.kinds if (sizes := least_sizes(error, kind))}
    largest = {i: max((sizes[i] for sizes in sharp.values()), default=1) for i in ranges.sizes}
    # A table for a range of 1 hides what different members do, so a larger one is preferred.
    for more in (max(0, 2 - min(largest.values())), 2):
        with suppress(InputError), effort.limited(effort.OPEN_RANGE):
            shown = local_error_of(ranges.method({i: n + more for i, n in largest.items()}))
            if not any(shown.holds_to(kind, error.depth(kind)) for kind in sharp):
                break
    else:
        shown = local_error_of(ranges.method(largest))
    return shown.find_orders(depth)
