"""The generator: a language and a seed give a method file, and the source that really runs it."""

from random import Random
from typing import NamedTuple

from step_bugs import add_bug
from step_file import method_file
from step_layout import lay_out
from step_plan import Plan
from step_schemes import choose_scheme
from step_setting import choose_setting
from write_cpp import CppWriter
from write_fortran import FortranWriter
from write_python import PythonWriter

WRITERS = {"python": PythonWriter, "cpp": CppWriter, "fortran": FortranWriter}


class Program(NamedTuple):
    plan: Plan
    file: dict  # the method file, with the code
    source: str  # the code, with what it takes for granted and a caller
    is_single: bool  # whether its literals have single precision


def generate(language, seed):
    """An odd seed gives a program with a bug, unless it is too short to hold one."""
    plan = Plan(Random(f"{language} {seed}"), seed, language)
    choose_setting(plan)
    lay_out(plan, choose_scheme(plan))
    if seed % 2:
        add_bug(plan)
    writer = WRITERS[language](plan)
    code, source = writer.texts()
    return Program(plan, method_file(plan, code), source, writer.is_single)
