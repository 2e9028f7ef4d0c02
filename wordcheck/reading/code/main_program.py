"""Checks of a main program that is pasted with its step.

It is not run, since it reads input and prints. But the verdict on the step would mislead if the
program changed the state itself, or called the step wrongly.
"""

from collections.abc import Iterator, Sequence

from wordcheck.errors import InputError, Place, joined
from wordcheck.reading.code import tree
from wordcheck.reading.code.running.machine import Setting
from wordcheck.reading.code.script import Outcome
from wordcheck.reading.code.survey import Survey


def mentioned(setting: Setting, nodes: Sequence[tree.Node]) -> set[str]:
    """Give the names of all variables, fields and functions in these nodes."""
    named = (x for x in tree.walk(nodes) if isinstance(x, tree.Name | tree.Attribute))
    return {setting.language.folded(tree.last_name(x)) for x in named}


def updates_state(setting: Setting, action: tree.Node) -> bool:
    """Tell whether a statement computes a new value of a state variable from its old one."""
    meanings = setting.meanings
    for node in tree.walk([action], into_functions=False):
        if isinstance(node, tree.Assign) and (name := tree.last_name(node.target)):
            is_update = node.operator or name in mentioned(setting, [node.value])
            if is_update and meanings.system_name([name]) in meanings.state:
                return True
    return False


def outside_of(step: tree.Function, place: Place | None) -> InputError:
    cause = f"this changes the state outside the function {step.name}"
    return InputError(f"{cause}: move it there, or paste only the step", place)


def check_time_loops(
    setting: Setting, program: Sequence[tree.Node], steps: Sequence[tree.Function]
) -> None:
    """Refuse a loop that changes the state beside its call of the step."""
    names = {setting.language.folded(x.name) for x in steps}
    for loop in _loops(setting, program):
        if names.isdisjoint(mentioned(setting, [loop])):
            continue
        for node in (x for x in tree.walk([loop]) if isinstance(x, tree.Assign)):
            if updates_state(setting, node) and names.isdisjoint(mentioned(setting, [node])):
                raise outside_of(steps[0], node.place or loop.place)


def check_calls(
    setting: Setting, program: Sequence[tree.Node], step: tree.Function, outcome: Outcome
) -> None:
    """Refuse a call that mixes up the arguments or the results of the step, or drops a result."""
    for node, place in tree.with_places(program):
        if isinstance(node, tree.Call) and _is_call_of(step, node):
            _check_arguments(setting, step, node, place)
        if isinstance(node, tree.Assign) and _is_call_of(step, node.value):
            _check_unpacking(setting, step, node.target, outcome, place)
    for loop in _loops(setting, program):
        _check_results_are_kept(setting, step, loop, outcome)


def _loops(setting: Setting, program: Sequence[tree.Node]) -> Iterator[tree.Node]:
    for node in tree.walk(program):
        if isinstance(node, tree.For | tree.While):
            setting.budget.spend(len(list(tree.walk([node]))) // 8)
            yield node


def _is_call_of(step: tree.Function, node: tree.Node) -> bool:
    return isinstance(node, tree.Call) and tree.last_name(node.function) == step.name


def _meaning(setting: Setting, name: str) -> str:
    """Give the variable or the constant of the method file that a name stands for, if any."""
    meaning = setting.meanings.system_name([name]) if name else ""
    return meaning if setting.meanings.role(meaning) in ("kept", "constant") else ""


def _variables_passed(step: tree.Function, call: tree.Call) -> dict[str, tuple[str, ...]]:
    """Give the path of each argument that is a whole variable, by the name of its parameter."""
    passed = {}
    for parameter, argument in tree.arguments_of(step, call).items():
        if isinstance(argument, tree.Unary) and argument.operator == "unpack":
            break  # the places of the later arguments are not known
        if isinstance(argument, tree.Unary) and argument.operator == "address":
            argument = argument.operand
        if isinstance(argument, tree.Name | tree.Attribute):
            passed[parameter] = tree.path_of(argument)
    return passed


def _check_arguments(
    setting: Setting, step: tree.Function, call: tree.Call, place: Place | None
) -> None:
    first_meanings: dict[tuple[str, ...], str] = {}
    for parameter, path in _variables_passed(step, call).items():
        wanted = _meaning(setting, parameter)
        if not wanted:
            continue
        given = _meaning(setting, path[-1])
        if given and given != wanted:
            cause = f"this passes {path[-1]} for the parameter {parameter} of {step.name}"
            raise InputError(f"{cause}: check the order of the arguments", place)
        is_state = wanted in setting.meanings.state
        if is_state and first_meanings.setdefault(path, wanted) != wanted:
            cause = f"this passes {path[-1]} for both {first_meanings[path]} and {wanted}"
            raise InputError(f"{cause}: give each its own variable", place)


def _check_unpacking(
    setting: Setting, step: tree.Function, target: tree.Node, outcome: Outcome, place: Place | None
) -> None:
    items = target.items if isinstance(target, tree.Listing) else ()
    meanings = [_meaning(setting, tree.last_name(x)) for x in items]
    taken = [x for x in dict.fromkeys(meanings) if x in outcome.returned]
    if taken != [x for x in outcome.returned if x in taken]:
        cause = f"this takes the results of {step.name} in another order than it gives them"
        raise InputError(f"{cause}: swap them", place)


def _check_results_are_kept(
    setting: Setting, step: tree.Function, loop: tree.Node, outcome: Outcome
) -> None:
    """Refuse a loop that goes on with an old value, where the step only returns the new one.

    A loop that takes the results and goes on with none of them is no fault: it tries single steps.
    """
    assigned = Survey([loop]).targets
    blocks = (x for x in tree.walk([loop]) if isinstance(x, tree.Block))
    statements = {x for block in blocks for x in block.statements}
    for call, place in tree.with_places([loop]):
        if not (isinstance(call, tree.Call) and _is_call_of(step, call)):
            continue
        passed = _variables_passed(step, call).items()
        needed = [path[-1] for x, path in passed if _meaning(setting, x) in outcome.only_returned]
        dropped = [x for x in needed if x not in assigned]
        is_statement = call.is_statement or call in statements  # Julia's calls are not marked
        if dropped and (is_statement or dropped != needed):
            cause = (
                f"{step.name} returns the new value of {joined(dropped)}, and this loop drops it"
            )
            raise InputError(f"{cause}: assign it", place)
