"""Work in other processes, so that no crash and no single library call can escape the limits."""

import os
import pickle
import select
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, BinaryIO, Generic, NoReturn, TypeVar

from wordcheck import progress

J = TypeVar("J")
T = TypeVar("T")
# A job, and a function to which it may hand what it has established so far.
Task = Callable[[J, Callable[[T], None]], T]
_GRACE = 1.0  # seconds past the time limit, in which a job may end by itself
_HEADER, _DIE_WITH_PARENT = 8, 1


@dataclass(frozen=True)
class Lost(Generic[T]):
    """A job whose process was killed, or died."""

    timed_out: bool
    cause: str
    established: T | None


def memory_is_limited() -> bool:
    """Tell whether memory is capped, in which case FLINT may abort the process for lack of it."""
    if not hasattr(os, "fork"):
        return False
    import resource

    kinds = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(kind)[0] != resource.RLIM_INFINITY for kind in kinds)


def _send(stream: BinaryIO, message: object) -> None:
    data = pickle.dumps(message)
    stream.write(len(data).to_bytes(_HEADER) + data)
    stream.flush()


def _read(descriptor: int, size: int) -> bytes:
    chunks = []
    while size:
        if not (chunk := os.read(descriptor, size)):
            raise EOFError
        chunks.append(chunk)
        size -= len(chunk)
    return b"".join(chunks)


def _receive(descriptor: int) -> Any:
    return pickle.loads(_read(descriptor, int.from_bytes(_read(descriptor, _HEADER))))


def _serve(work: Task[J, T], jobs: Sequence[J], orders: int, results: int, parent: int) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if sys.platform == "linux":
            import ctypes

            ctypes.CDLL(None).prctl(_DIE_WITH_PARENT, signal.SIGKILL)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # where FLINT would say its last words
        with open(results, "wb") as stream:
            while os.getppid() == parent:
                job = jobs[_receive(orders)]
                try:
                    message = "done", work(job, lambda so_far: _send(stream, ("so far", so_far)))
                except BaseException as error:
                    _send(stream, ("raised", error))
                else:
                    _send(stream, message)
    finally:
        os._exit(0)


@dataclass
class _Worker:
    pid: int
    orders: BinaryIO
    results: int
    job: int | None = None
    deadline: float = float("inf")
    established: Any = None

    def end(self) -> str:
        """Kill the process, and return a clause that says how it ended."""
        with suppress(ProcessLookupError):
            os.kill(self.pid, signal.SIGKILL)
        code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        with suppress(OSError):
            self.orders.close()
        os.close(self.results)
        if code in (0, -signal.SIGABRT, -signal.SIGSEGV):
            return "the work ran out of memory" + (
                "" if code == -signal.SIGABRT else ", or crashed"
            )
        return f"the process that worked on it was killed (status {code})"


@dataclass
class _Pool(Generic[J, T]):
    work: Task[J, T]
    jobs: Sequence[J]
    size: int
    seconds: float | None
    workers: list[_Worker] = field(default_factory=list)
    finished: dict[int, tuple[str, Any]] = field(default_factory=dict)
    started: int = 0

    def _new_worker(self) -> _Worker:
        (orders, to_worker), (from_worker, results), parent = os.pipe(), os.pipe(), os.getpid()
        if not (pid := os.fork()):
            for other in (to_worker, from_worker, *(x.orders.fileno() for x in self.workers)):
                os.close(other)
            if self.size > 1:
                progress.listener.set(None)
            _serve(self.work, self.jobs, orders, results, parent)
        os.close(orders)
        os.close(results)
        self.workers.append(_Worker(pid, open(to_worker, "wb"), from_worker))  # noqa: SIM115
        return self.workers[-1]

    def hand_out(self) -> None:
        while self.started < len(self.jobs):
            idle = next((worker for worker in self.workers if worker.job is None), None)
            if not idle and len(self.workers) == self.size:
                return
            worker = idle or self._new_worker()
            worker.job, worker.established, self.started = self.started, None, self.started + 1
            if self.seconds is not None:
                worker.deadline = time.monotonic() + self.seconds * 1.1 + _GRACE
            with suppress(BrokenPipeError):
                _send(worker.orders, worker.job)

    def _lose(self, worker: _Worker, timed_out: bool) -> None:
        assert worker.job is not None
        self.workers.remove(worker)
        self.finished[worker.job] = "done", Lost(timed_out, worker.end(), worker.established)

    def wait(self) -> None:
        busy = [worker for worker in self.workers if worker.job is not None]
        patience = min(3600.0, *(worker.deadline - time.monotonic() for worker in busy))
        ready, _, _ = select.select([worker.results for worker in busy], [], [], max(patience, 0))
        for worker in busy:
            assert worker.job is not None
            if worker.results not in ready:
                if worker.deadline <= time.monotonic():
                    self._lose(worker, timed_out=True)
                continue
            try:
                kind, value = _receive(worker.results)
            except EOFError:
                self._lose(worker, timed_out=False)
                continue
            if kind == "so far":
                worker.established = value
            else:
                self.finished[worker.job], worker.job = (kind, value), None


def supervised(
    work: Task[J, T], jobs: Sequence[J], size: int = 1, seconds: float | None = None
) -> Iterator[T | Lost[T]]:
    """Yield the result of each job in order, or `Lost` if its process died or ran out of time.

    Without a limit to enforce or cores to use, the work is done in this process.
    """
    size = min(size or os.cpu_count() or 1, len(jobs))
    if not hasattr(os, "fork") or not (size > 1 or seconds or memory_is_limited()):
        yield from (work(job, lambda _: None) for job in jobs)
        return
    pool = _Pool(work, jobs, size, seconds)
    try:
        for k in range(len(jobs)):
            if size > 1:
                progress.note(f"{k} of {len(jobs)} files", k / len(jobs))
            while k not in pool.finished:
                pool.hand_out()
                pool.wait()
            kind, value = pool.finished.pop(k)
            if kind == "raised":
                raise value
            yield value
    finally:
        for worker in pool.workers:
            worker.end()
