"""Choices that leave the map of a plan as it is: loops, returned values and diagnostics."""

from step_plan import Aside, Assign, Loop, blocks


def lay_out(plan, moves):
    _add_diagnostics(plan, moves)
    plan.zeroed = plan.chance(0.4)
    if plan.step.sees_fields and not any(x.sees_fields for x in plan.helpers):
        plan.unpacks = plan.chance(0.3)
    share = plan.pick(0, 0, 0.4, 1) if plan.language == "python" else plan.pick(0, 0.4, 1)
    for routine in plan.routines:
        loops = [x.body for block in blocks(routine.body) for x in block if isinstance(x, Loop)]
        for block in [*blocks(routine.body)]:
            if block not in loops:
                block[:] = _with_loops(plan, block, share)
        _choose_results(plan, routine)


def is_copy(plan, statement):
    """Tell whether a statement only copies one whole array to another."""
    if not (isinstance(statement, Assign) and statement.operator == "="):
        return False
    return plan.is_whole(statement.target) and statement.value.isidentifier()


def _add_diagnostics(plan, moves):
    body, last = plan.step.body, plan.state[-1]
    if plan.chance(0.2):
        energy = [*moves.total("ekin", last, last), Assign("ekin", "*=", "0.5"), Aside("log")]
        place = plan.pick(0, len(body))
        body[place:place] = energy
    if plan.chance(0.15):
        body.insert(plan.pick(0, len(body)), Aside("count"))


def _needs_loop(plan, statement, share):
    if not (isinstance(statement, Assign) and plan.is_whole(statement.target)):
        return False
    if "force(" in statement.value or "cross(" in statement.value:
        return False
    if "draw(" in statement.value and plan.language != "python":
        return True
    if is_copy(plan, statement):
        return plan.chance(0.3)
    if statement.value == "0.0" and plan.language == "cpp":
        return True
    return not plan.whole_arrays or plan.chance(share)


def _with_loops(plan, block, share):
    laid, loop = [], None
    for statement in block:
        if not _needs_loop(plan, statement, share):
            laid.append(statement)
            loop = None
        elif loop and plan.chance(0.6):
            loop.body.append(statement)
        else:
            loop = Loop(_through_a_number(plan, statement))
            laid.append(loop)
    return laid


def _through_a_number(plan, statement):
    if statement.operator != "+=" or not plan.chance(0.15):
        return [statement]
    return [Assign("change", "=", statement.value), Assign(statement.target, "+=", "change")]


def _returns(plan, routine):
    """Decide whether a routine hands its results back, and does not leave them in place."""
    if plan.language == "fortran":
        return "out" in routine.formals and plan.chance(0.5)
    if plan.language == "cpp":
        return plan.container != "raw" and plan.chance(0.3)
    return plan.shape == "scalar" or plan.chance(0.6)


def _choose_results(plan, routine):
    changed = [x for x in plan.parameters(routine) if x in plan.changes(routine)]
    routine.returns = bool(changed) and _returns(plan, routine)
    if not routine.returns:
        return
    results = {name: name for name in changed}
    if "out" in routine.formals:
        routine.formals = ("x",)
    if plan.language != "fortran" and plan.chance(0.7):
        _fold_last_statements(routine.body, results)
    routine.results = [*results.items()]
    has_own_names = all(name == value for name, value in routine.results)
    if routine is plan.step and has_own_names and plan.chance(0.1):
        routine.results.reverse()  # the names decide, so this is no bug


def _fold_last_statements(body, results):
    """Return `q_new` or `p + dt*f`, in place of assigning it first."""
    while body and isinstance(last := body[-1], Assign) and last.target in results:
        is_first = all(name == value for name, value in results.items())
        if last.operator == "=" and last.value.endswith("_new"):
            results[last.target] = body.pop().value
        elif last.operator == "+=" and is_first:
            results[last.target] = f"{last.target} + {body.pop().value}"
            return
        else:
            return
