"""Bounds on size and time, so that a file from anyone can be read safely."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from wordcheck.errors import InputError, Place

DEFAULTS: Mapping[str, int] = {
    "bytes": 200_000,  # of one file
    "xml": 64_000_000,  # bytes of an integrator of OpenMM, with its values for each atom
    "aliases": 20_000,  # YAML nodes that aliases repeat
    "nesting": 50,  # of YAML collections, parentheses, brackets and definitions
    "digits": 2_000,  # of one number
    "degree": 500,  # of a power of a variable, and of the field that the radicals span
    "terms": 50_000,  # made while multiplying out the expressions of one file
    "index": 50,  # range of one index
    "names": 500,  # variables, constants, functions or letters, with indices spelled out
    "stages": 5_000,  # in one step, over all outcomes of `either`
    "operations": 120_000,  # in following one piece of pasted code, with its loops unrolled
    "letters": 16,  # in one word
    "words": 100_000,  # of one weight
    "effort": 100,  # per cent of what effort.py allows for optional work
}

_MEND = ": the limit on"
_in_force: ContextVar[Mapping[str, int]] = ContextVar("limits", default=DEFAULTS)


class LimitError(InputError):
    """The input is beyond a limit that `--limit` can raise."""

    @property
    def reason(self) -> str:
        return self.cause.partition(_MEND)[0]


def limit(name: str) -> int:
    return _in_force.get()[name]


def check(name: str, size: float, what: str, place: Place | None = None) -> None:
    """Refuse `what` if its size is beyond the limit called `name`."""
    if size > limit(name):
        raise LimitError(
            f"{what}{_MEND} {name} is {limit(name)}; raise it with --limit {name}=N", place
        )


@contextmanager
def raised(limits: Mapping[str, int]) -> Iterator[None]:
    token = _in_force.set({**_in_force.get(), **limits})
    try:
        yield
    finally:
        _in_force.reset(token)


class OutOfTime(BaseException):
    """The time limit has passed. Like Ctrl-C, it is not for `except Exception` to swallow."""


_timed: ContextVar[bool] = ContextVar("timed", default=False)


def is_timed() -> bool:
    """Whether a time limit is in force. Then no depth is refused beforehand."""
    return _timed.get()


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Raise OutOfTime in this thread after `seconds`, as soon as Python code runs."""
    if seconds is None:
        yield
        return
    import ctypes

    thread, guard, running = ctypes.c_ulong(threading.get_ident()), threading.Lock(), True
    interrupt = ctypes.pythonapi.PyThreadState_SetAsyncExc

    def ring() -> None:
        with guard:
            if running:
                interrupt(thread, ctypes.py_object(OutOfTime))

    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), ring)
    timer.daemon = True
    token = _timed.set(True)
    try:
        timer.start()
        yield
    finally:
        _timed.reset(token)
        with guard:
            running = False
        timer.cancel()
