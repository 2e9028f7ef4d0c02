"""Fields of a frozen result that are computed when they are first read."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from functools import cache
from threading import RLock
from typing import Any, TypeVar, cast

from wordcheck.algebra.numbers.scalars import precision

T = TypeVar("T")
# FLINT has one precision for the whole process, so threads take turns at any work that sets it.
_ONE_AT_A_TIME = RLock()
_USUAL_BITS = 53


@contextmanager
def alone() -> Iterator[None]:
    """Work in one thread at a time, at FLINT's usual precision, which is then put back."""
    with _ONE_AT_A_TIME, precision(_USUAL_BITS):
        yield


class _Later:
    def __init__(self, compute: Callable[[], object]) -> None:
        self.compute = alone()(cache(compute))

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or a pickle gets the value."""
        return _itself, (self.compute(),)


def _itself(value: T) -> T:
    return value


def later(compute: Callable[[], T]) -> T:
    """What to pass for a `deferred` field in place of its value."""
    return cast(T, _Later(compute))


def deferred(*names: str) -> Callable[[type[T]], type[T]]:
    """Let these fields of a dataclass take `later(...)`. To a reader they are plain fields."""

    def lazy(name: str) -> property:
        def read(self: object) -> object:
            if isinstance(value := vars(self)[name], _Later):
                vars(self)[name] = value.compute()
            return vars(self)[name]

        return property(read, lambda self, value: vars(self).update({name: value}))

    def decorate(cls: type[T]) -> type[T]:
        for name in names:
            setattr(cls, name, lazy(name))
        return cls

    return decorate


def evolved(result: T, **changes: object) -> T:
    """A copy with these changes, as from `dataclasses.replace`, that computes no deferred field."""
    names = (field.name for field in fields(cast(Any, result)))
    return type(result)(**{name: vars(result)[name] for name in names} | changes)
