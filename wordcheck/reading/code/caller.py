"""The run of a step as its caller makes it: after the code that runs once, and again and again.

One run must stand for any step. So whatever an earlier step may have left in a variable is made
unknown first, unless it is the state or a carried value. The step is run until nothing new is
learned, about such variables or about the shapes of its arrays.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import conventions, tree
from wordcheck.reading.code.arguments import call_from_outside
from wordcheck.reading.code.preparation import prepare, stale
from wordcheck.reading.code.running import functions, outside
from wordcheck.reading.code.running.interpreter import Interpreter
from wordcheck.reading.code.running.machine import IsAnArray, Jump, Machine, Setting
from wordcheck.reading.code.running.results import results
from wordcheck.reading.code.running.store import Change, Memory
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import INTERNAL, Array, Closure, Storage, Unknown, Value
from wordcheck.reading.code.script import Outcome, Script
from wordcheck.reading.code.starts import started_otherwise


def outcome_of(script: Script, setting: Setting) -> Outcome:
    """Run the step, and start afresh if a variable that has no index turns out to be an array."""
    names = {x.name.lower() for x in script.parameters}
    setting = replace(setting, h_is_dt="h" in names and "dt" not in names)
    while True:
        try:
            return _settled(Interpreter(setting), script)
        except IsAnArray as found:
            assert not setting.arrays.issuperset(found.names)
            setting = replace(setting, arrays=setting.arrays | {*found.names})


def _settled(m: Machine, script: Script) -> Outcome:
    """Run the step from the same start, until a run teaches nothing new."""
    m.store.place = next((x.place for x in (script.step, *script.actions) if x), None)
    step = prepare(m, script)
    prepared = m.store.mark()  # a place in the journal
    time_of_first_step = m.store.tick()
    left_over: dict[Change, Unknown] = {}
    while True:
        known_before = m.layout.version
        m.start_run()
        _forget(m, left_over)
        start = m.store.mark()
        result = _one_run(m, script, step)
        lasting = _lasting_changes(m, start, time_of_first_step)
        new = [x for x in lasting if x not in left_over]
        has_learned = bool(new) or m.layout.version > known_before
        is_exhausted = m.budget.left < 0  # the result is then the error of that limit
        if is_exhausted or not has_learned:
            break
        left_over |= {change: _from_last_step(m, change[0]) for change in new}
        m.store.undo(prepared)
    if isinstance(result, InputError):
        raise result
    return Outcome(
        result,
        m.draws.places,
        _notes(m),
        m.usage.idle(),
        m.outside.returned,
        m.outside.only_returned,
    )


def _one_run(m: Machine, script: Script, step: Closure | None) -> dict[str, Term] | InputError:
    """Give the new values, or an error, which the next run may yet do without."""
    start = m.store.mark()
    try:
        if step:
            jump = call_from_outside(m, step)
        else:
            text = tree.Function("", (), tree.Block(script.actions))
            jump = functions.run_body(m, text, m.top)
        return results(m, step.functions[0] if step else None, jump, m.store.before(start))
    except Jump:
        return InputError("the step always stops with an error", m.place)
    except InputError as error:
        return error.at(m.place)


def _lasting_changes(m: Machine, start: int, time_of_first_step: int) -> list[Change]:
    """List what the step has changed and the next can see, other than the kept variables."""
    exempt = m.outside.kept_memories()
    if m.setting.is_fragment:  # its own variables are temporaries
        cells = m.outside.top.fields.values()
        exempt |= {*cells, *(x.value.storage for x in cells if isinstance(x.value, Array))}
    return [
        (memory, key)
        for memory, key in m.store.changed(start)
        if memory.born < time_of_first_step and memory not in exempt and memory.name != INTERNAL
    ]


def _from_last_step(m: Machine, memory: Memory) -> Unknown:
    name = memory.name or "an item of this list"
    cause = f"{name} is read before it is set, and keeps its value from the last step"
    return stale(m, memory, f"{cause}: set it first, or list it under `carried`")


def _forget(m: Machine, left_over: Mapping[Change, Unknown]) -> None:
    """Make unknown what an earlier step may have left."""
    m.budget.spend(len(left_over))
    for (memory, key), unknown in left_over.items():
        if isinstance(memory, Storage):
            m.store.enter(memory, key, unknown)
        elif unknown.reach or _matters(m, memory.value):
            m.store.put(memory, unknown)


def _matters(m: Machine, value: Value) -> bool:
    """Tell whether the next step would be misled by finding this value again.

    A bare name from outside, such as `self.work`, is unknown anyway, and may yet become an array.
    But for a key of JAX it matters whether the step has replaced it.
    """
    path = outside.path_of(value)
    return not path or m.meanings.is_explained(path) or conventions.is_key(path)


def _notes(m: Machine) -> dict[str, Sequence[str]]:
    notes: dict[str, Sequence[str]] = {key: [*names] for key, names in m.notes.items()}
    notes |= {"sizes": m.layout.sizes(), "arrays": sorted(m.setting.arrays)}
    notes["equal sizes"] = m.layout.unequal_bounds()
    notes["other start"] = started_otherwise(m)
    if m.language.binds and not m.meanings.main_index and not m.setting.arrays:
        notes["numbers"] = [x for x in m.meanings.kept if x in m.outside.holders]
    if m.definitions.has_operators and not m.usage.has_called_operator:
        notes["idle operators"] = []
    if m.language.key == "python" and not m.language.updates_in_place:
        notes["jax"] = []
    if m.layout.rank > 1 or not m.meanings.main_index:
        notes.pop("one axis", None)
    return notes
