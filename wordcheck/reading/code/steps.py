"""Which part of a text is the step: the function that no other calls, or else the top level."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from wordcheck.errors import InputError, joined
from wordcheck.limits import LimitError
from wordcheck.reading.code import main_program, tree
from wordcheck.reading.code.caller import outcome_of
from wordcheck.reading.code.main_program import mentioned
from wordcheck.reading.code.running.machine import Setting
from wordcheck.reading.code.running.results import ChangesNothing
from wordcheck.reading.code.script import Outcome, Script

_SPECIAL = re.compile(r"~|operator[^\w(]")  # these are called without being named


def run_step(statements: Sequence[tree.Node], setting: Setting) -> Outcome:
    """Find the step of a text, and run it."""
    top = list(tree.flat(statements))
    drivers = [x for x in top if _is_driver(x)]
    definitions = tuple(x for x in top if _is_definition(x))
    actions = tuple(x for x in top if not _is_definition(x) and not _is_driver(x))
    graph = _CallGraph(setting, definitions)
    steps, used = graph.roots(), mentioned(setting, actions)
    if not steps or any(setting.language.folded(x.name) in used for x in steps):
        return outcome_of(Script(definitions, actions), setting)
    for action in actions:
        if main_program.updates_state(setting, action):
            raise main_program.outside_of(steps[0], action.place)
    program = [*drivers, *graph.mains]
    main_program.check_time_loops(setting, program, steps)
    scripts = (
        Script(
            definitions,
            actions,
            step,
            graph.other_assignments(step, drivers),
            graph.parameters_passed(step, [*actions, *program]),
        )
        for step in steps
    )
    step, outcome = _only_one(scripts, replace(setting, is_fragment=False))
    if not program or step in program:
        return outcome
    main_program.check_calls(setting, program, step, outcome)
    return replace(outcome, notes={**outcome.notes, "main": [step.name]})


def _is_driver(node: tree.Node) -> bool:
    """Tell whether this is Python's `if __name__ == "__main__"`."""
    match node:
        case tree.If(tree.Operation(_, (("==", _),)) as condition):
            return "__name__" in tree.names_in([condition])
    return False


def _is_definition(node: tree.Node) -> bool:
    return isinstance(node, tree.Class) or (isinstance(node, tree.Function) and bool(node.name))


def _may_set_up(function: tree.Function, step: tree.Function) -> bool:
    """Tell whether a function shares variables with the step, and is not run before it anyway."""
    return function.owner in ("", step.owner) and function.role != "constructor"


class _CallGraph:
    """The functions and methods of a text, with the names that each may call."""

    def __init__(self, setting: Setting, definitions: Sequence[tree.Node]) -> None:
        self._setting, self._folded = setting, setting.language.folded
        self._classes = [x for x in definitions if isinstance(x, tree.Class)]
        methods = [method for kind in self._classes for method in kind.methods]
        functions = [x for x in (*definitions, *methods) if isinstance(x, tree.Function) and x.body]
        self.mains = [x for x in functions if x.name == "main"]
        procedures = {method: name for x in self._classes for method, name in x.bindings}
        self._calls: dict[tree.Function, set[str]] = {}
        for function in functions:
            own = {
                self._folded(function.name),
                *(self._folded(x.name) for x in function.parameters),
            }
            named = {procedures.get(x, x) for x in mentioned(setting, [function])}
            self._calls[function] = named - own

    def roots(self) -> list[tree.Function]:
        """List the functions that none but `main` calls, and that the file does not explain."""
        meanings = self._setting.meanings
        called = {name for x, names in self._calls.items() if x.name != "main" for name in names}
        vectors = [x for x in self._classes if meanings.coordinates_of(x)]
        of_vectors = {method for kind in vectors for method in kind.methods}
        roots = [
            x
            for x in self._calls
            if self._folded(x.name) not in called
            and x.role in ("plain", "static", "class")
            and x not in of_vectors
            and not _SPECIAL.match(x.name)
            and not meanings.replaces(x)
        ]
        return [x for x in roots if x.name != "main"] or roots

    def _called_from(self, step: tree.Function) -> set[tree.Function]:
        by_name: dict[str, list[tree.Function]] = {}
        for function in self._calls:
            by_name.setdefault(self._folded(function.name), []).append(function)
        reached = [step]
        for function in reached:
            reached += [x for name in self._calls[function] for x in by_name.pop(name, ())]
        return set(reached)

    def other_assignments(
        self, step: tree.Function, drivers: Sequence[tree.Node]
    ) -> tuple[tuple[tree.Assign, ...], ...]:
        """List the assignments to shared variables, for each function that the step never calls."""
        called = self._called_from(step)
        others = [x for x in self._calls if x not in called and _may_set_up(x, step)]
        of_drivers = tuple(tree.assignments(drivers))
        return (of_drivers, *(tuple(self._to_shared(x, step)) for x in others))

    def parameters_passed(
        self, step: tree.Function, callers: Sequence[tree.Node]
    ) -> frozenset[str]:
        """Name the parameters that the callers set, of the step and of its constructor."""
        constructors = [x for x in self._calls if x.owner == step.owner and x.role == "constructor"]
        by_name = {step.name: step} | {x.owner: x for x in constructors}
        nodes, passed = list(tree.walk(callers)), set[str]()
        self._setting.budget.spend(len(nodes) // 4)
        for call in (x for x in nodes if isinstance(x, tree.Call)):
            if function := by_name.get(tree.last_name(call.function)):
                passed.update(tree.arguments_of(function, call))
        return frozenset(passed)

    def _to_shared(self, function: tree.Function, step: tree.Function) -> Iterator[tree.Assign]:
        """Yield the assignments to global variables, and to what may be the step's object."""
        nodes = list(tree.walk([function]))
        self._setting.budget.spend(2 * len(nodes))
        declared = (x for x in nodes if isinstance(x, tree.Declare) and x.role == "variable")
        own = {self._folded(x.name) for x in declared}
        for node in tree.assignments([function]):
            name, *fields = tree.path_of(node.target)
            may_be_object = bool(step.owner and fields)
            makes_local = self._setting.language.binds and isinstance(node.target, tree.Name)
            is_own = name != "self" and (makes_local or self._folded(name) in own)
            if name in function.global_names or may_be_object or not is_own:
                yield node


def _only_one(scripts: Iterator[Script], setting: Setting) -> tuple[tree.Function, Outcome]:
    """Run each function that may be the step. All but one must change nothing, as an energy."""
    found: dict[tree.Function, Outcome | InputError] = {}
    idle = None
    for script in scripts:
        assert script.step
        try:
            found[script.step] = outcome_of(script, setting)
        except ChangesNothing as error:
            idle = idle or error
        except LimitError:
            raise
        except InputError as error:
            found[script.step] = error
    steps = list(found)
    result = next(iter(found.values()), idle)
    errors = {str(x) for x in found.values() if isinstance(x, InputError)}
    fail_alike = len(errors) == 1 and all(isinstance(x, InputError) for x in found.values())
    if len(steps) > 1 and not fail_alike:
        names = joined([x.name for x in steps])
        cause = f"no other function calls {names}, so each may be the step"
        raise InputError(f"{cause}: paste one of them", steps[1].place)
    if isinstance(result, InputError):
        raise result
    assert result
    return steps[0], result
