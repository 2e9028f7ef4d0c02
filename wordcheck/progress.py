"""How an analysis says where it is, without printing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float | None], None]

listener: ContextVar[Listener | None] = ContextVar("progress", default=None)


def note(activity: str, done: float | None = None) -> None:
    """Tell the listener, if any, what is under way and which fraction of it is done."""
    if tell := listener.get():
        tell(activity, done)


@contextmanager
def silenced() -> Iterator[None]:
    """Turn off progress reports inside a task that reports its own."""
    token = listener.set(None)
    try:
        yield
    finally:
        listener.reset(token)
