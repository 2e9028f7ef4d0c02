"""Whether the code starts its carried values as `carried` does, which is the start that counts."""

from wordcheck.errors import InputError
from wordcheck.limits import LimitError
from wordcheck.reading.code.running import explained, outside
from wordcheck.reading.code.running.components import as_number
from wordcheck.reading.code.running.interpreter import Interpreter
from wordcheck.reading.code.running.machine import IsAnArray, Machine, Setting
from wordcheck.reading.code.running.operands import as_entry
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import Number, Value


def started_otherwise(m: Machine) -> list[str]:
    """List the carried values whose start in the code is not seen to be that of the file."""
    found = []
    for kept, values in m.outside.starts.items():
        own = {_formula(m, x) for x in values} - {None, Term("variable", text=kept).digest}
        if own and _in_the_file(m.setting, kept) not in own:
            found.append(kept)
    return found


def _formula(m: Machine, value: Value) -> bytes | None:
    """Give the digest of a known value. All spellings of zero have the same."""
    entry = as_entry(m, value)
    if not isinstance(entry, int | Number):
        return None
    term = as_number(entry).term
    return b"0" if term.is_exact and term.approximation == 0 else term.digest


def _in_the_file(setting: Setting, kept: str) -> bytes | None:
    m = Interpreter(setting)  # a new one, so that the reading of the step stays as it is
    state: dict[str, Value] = {x: outside.system_value(m, x) for x in m.meanings.kept}
    start = m.meanings.formulas.starts.get(kept)
    try:
        return _formula(m, explained.value_of(m, start, state, ())) if start else None
    except LimitError:
        raise
    except (InputError, IsAnArray):
        return None
