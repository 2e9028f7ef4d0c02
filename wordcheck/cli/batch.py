"""Verifying many files: finding them, and giving each an outcome whatever happens."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from wordcheck import limits
from wordcheck.cli.console import say
from wordcheck.cli.options import Settings
from wordcheck.cli.workers import Lost, supervised
from wordcheck.errors import InputError, Place, Undecided, Unfinished
from wordcheck.model.method import Method
from wordcheck.reading import catalogue
from wordcheck.reading.method import NotAMethod
from wordcheck.report.verify.entry import VerdictEntry

Outcome = VerdictEntry | InputError
Analyse = Callable[[Method, Callable[[VerdictEntry], None] | None], VerdictEntry]
_NOTHING = "time ran out before anything was established"


@dataclass(frozen=True)
class Job:
    """One method to verify: a file or a name, or None if the options give the method."""

    name: str | None
    in_folder: bool = False

    @property
    def place(self) -> Place | None:
        return Place("<stdin>" if self.name == "-" else self.name) if self.name else None


def jobs_for(names: Sequence[str]) -> list[Job]:
    jobs = [] if names else [Job(None)]
    for name in names:
        paths = catalogue.files_in(Path(name)) if os.path.isdir(name) else []
        for path in catalogue.files_in(Path(name), (".xml",)):
            if catalogue.is_integrator(path) and str(path) not in names:
                say(f"{path} is an OpenMM integrator; skipped, unless it is named")
        jobs += [Job(str(path), True) for path in paths] or [Job(name)]
    return jobs


def _run(
    analyse: Analyse, settings: Settings, job: Job, tell: Callable[[Outcome], None]
) -> Outcome:
    if job.name and os.path.isdir(job.name):
        return InputError("this folder has no .yaml or .yml file", job.place)
    try:
        with settings.bounds(job.place and job.place.file):
            return analyse(settings.open(job.name).method(), tell if settings.timeout else None)
    except InputError as error:
        return error
    except Undecided as error:
        return Unfinished(f"undecided: {error}", job.place)
    except limits.OutOfTime:
        return Unfinished(_NOTHING, job.place)


def _salvaged(lost: Lost[Outcome], job: Job) -> Outcome:
    if lost.timed_out and isinstance(lost.established, VerdictEntry):
        return lost.established
    return Unfinished(_NOTHING if lost.timed_out else lost.cause, job.place)


def outcomes(
    analyse: Analyse, jobs: list[Job], settings: Settings, workers: int
) -> Iterator[Outcome]:
    """Yield the outcome of each job, in order. A system file in a folder is passed over."""
    results = supervised(partial(_run, analyse, settings), jobs, workers, settings.timeout)
    found = False
    for outcome, job in zip(results, jobs, strict=True):
        if isinstance(outcome, NotAMethod) and job.in_folder:
            say(f"{outcome.file} is a system without a sequence; skipped")
        else:
            found = True
            yield _salvaged(outcome, job) if isinstance(outcome, Lost) else outcome
    if not found:
        yield InputError("there is no method among these files")
