"""Pasted code is read as its language runs it. A refusal is allowed, and a difference never is."""

import pytest
from against_compilers import compare, counts, failures, refusals, share_read
from run_really import can_run
from step_programs import WRITERS

_QUICK = 40


def check(language, seeds):
    if not can_run(language):
        pytest.skip(f"there is no compiler for {language}")
    outcomes = [*compare(language, seeds)]
    assert not failures(outcomes), "\n".join([counts(outcomes), *map(str, failures(outcomes))])
    refused = refusals(x for x in outcomes if not x.bug)
    assert share_read(outcomes) >= 0.9, "\n".join([counts(outcomes), *refused])


@pytest.mark.parametrize("language", WRITERS)
def test_a_few_programs_are_read_as_they_run(language):
    check(language, range(_QUICK))


@pytest.fixture
def many(thorough):
    return range(_QUICK, _QUICK + (700 if thorough else 200))


# These are three tests, since the quick run would keep one case of a single test.
@pytest.mark.long
def test_many_python_programs_are_read_as_they_run(many):
    check("python", many)


@pytest.mark.long
def test_many_cpp_programs_are_read_as_they_run(many):
    check("cpp", many)


@pytest.mark.long
def test_many_fortran_programs_are_read_as_they_run(many):
    check("fortran", many)
