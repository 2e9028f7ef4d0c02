"""Small bugs. Each function yields the edits by which its bug can be put into a plan.

An edit leaves valid code with defined behaviour. It need not change the map: an alias is harmless
if nothing writes through it, and the reader must get that right too.
"""

import re
from functools import partial

from step_layout import is_copy
from step_plan import Aside, Assign, Call, Force, Loop, Repeat, When, blocks, names_in, stem, walk


def add_bug(plan):
    """Bugs that few plans allow are tried more often, so that each kind gets its share."""
    plan.zeroed = True  # a loop that stops early must not leave memory undefined
    order = sorted(_BUGS, key=lambda bug: plan.random.expovariate(_BUGS[bug]))
    for bug in order:
        if edits := [*bug(plan)]:
            plan.random.choice(edits)()
            plan.bug = bug.__name__
            return


def _sites(plan, kinds):
    """Yield each statement of these kinds, with its routine and the list that holds it."""
    for routine in plan.routines:
        for block in blocks(routine.body):
            yield from ((routine, block, x) for x in block if isinstance(x, kinds))


def _statements(plan, kinds):
    return (statement for _, _, statement in _sites(plan, kinds))


def _is_loop_body(plan, block):
    return any(block is loop.body for loop in _statements(plan, Loop))


def _slip(statement, slip):
    return partial(setattr, statement, "slip", slip)


def _is_first(plan, routine, statement):
    """Tell whether a statement gives a local name its first value."""
    statements = [*walk(routine.body)]
    earlier = [x for x in statements[: statements.index(statement)] if not hasattr(x, "body")]
    local = {x for x in plan.writes([statement]) if plan.home(x, routine) == "local"}
    return bool(local - {*plan.writes(earlier)})


def _is_update(plan, statement):
    return isinstance(statement, Assign) and plan.kind(stem(statement.target)) == "vector"


def _formulas(plan, numbers=True):
    """Yield each formula that may be changed, with a function that sets it."""
    for statement in _statements(plan, Assign):
        if _is_update(plan, statement) or (numbers and statement.target in ("half", "share")):
            yield statement.value, partial(setattr, statement, "value")
    for call in _statements(plan, Call):
        for name in sorted({"tau", "alpha"} & call.arguments.keys()):
            yield call.arguments[name], partial(call.arguments.__setitem__, name)
    for table in plan.known.values():
        for j, entry in enumerate(table if isinstance(table, list) and numbers else ()):
            if isinstance(entry, str):
                yield entry, partial(_set_entry, plan, table, j)


def _set_entry(plan, table, j, entry):
    name = next(name for name, value in plan.known.items() if value is table)
    plan.known[name] = [*table[:j], entry, *table[j + 1 :]]


def _replacements(plan, changes, numbers=True):
    for formula, change in _formulas(plan, numbers):
        for pattern, new in changes:
            for match in re.finditer(pattern, formula):
                edited = formula[: match.start()] + match.expand(new) + formula[match.end() :]
                yield partial(change, edited)


_HALF = r"\b0\.5\b"


def wrong_coefficient(plan):
    changes = [(_HALF, "0.25"), (r"/2(\.0)?\b", ""), (r"\bhalf\b", "dt"), (r"\b2\*", "3*")]
    return _replacements(plan, [*changes, (r"\bdt\b", "dt*dt"), (r"/m\b", "*m")])


def wrong_sign(plan):
    yield from _replacements(plan, [(r" \+ ", " - "), (" - ", " + ")], numbers=False)
    for statement in _statements(plan, Assign):
        if _is_update(plan, statement) and statement.operator == "+=":
            yield partial(setattr, statement, "operator", plan.pick("-=", "-=", "="))


def integer_division(plan):
    over = "//" if plan.language == "python" else "/"
    fraction = (r"\b(\d+)\.0/(\d+)\.0", rf"\1{over}\2")
    return _replacements(plan, [(_HALF, f"(1{over}2)"), (_HALF, f"(-1{over}2 + 1)"), fraction])


def integer_power(plan):
    return _replacements(plan, [(_HALF, "2**(-1)")])


def precedence(plan):
    changes = [(r"(?<=\*)\(([^()]*)\)", r"\1"), (r"/2(\.0)?\*(\w+)(?![\w(\[])", r"/(2*dt)*\2")]
    changes += [(r"dt\*\*2/2", "dt**(2/2)"), (r"0\.5\*dt\*\*2", "(0.5*dt)**2")]
    return _replacements(plan, changes, numbers=False)


def caret(plan):
    """In C and Python, ^ is the exclusive or, and takes whole numbers only."""
    changes = [(_HALF, "(2.0/(2^4))"), (r"/2(\.0)?\b", "/(2^1)")]
    return _replacements(plan, changes) if plan.language != "fortran" else ()


def wrong_stage(plan):
    changes = [
        (r"\bk[23]\b", "k1"),
        (r"\bk\[[12r]\]", "k[0]"),
        (r"\b(kicks|drifts)\[s\]", r"\1[0]"),
    ]
    yield from _replacements(plan, [*changes, (r"\bf_old\b", "f"), (r"\bp_old\b", "p")], False)
    if plan.scheme == "butcher_tableau":
        yield from _replacements(plan, [(r"rows\[s\]\[r\]", "rows[r][s]")], numbers=False)


def wrong_subscript(plan):
    for loop in _statements(plan, Loop) if plan.shape == "vector" else ():
        for statement in (x for x in loop.body if x.target != "square"):  # it is under a root
            for name in filter(plan.is_array, names_in(statement.value)):
                new = plan.pick(f"{name}[0]", f"neighbour({name})")
                value = re.sub(rf"\b{name}\b", new, statement.value, count=1)
                yield partial(setattr, statement, "value", value)


def _first_numbers(plan):
    for routine, block, statement in _sites(plan, Assign):
        is_number = plan.kind(stem(statement.target)) == "number" and statement.target != "ekin"
        if is_number and block is routine.body and _is_first(plan, routine, statement):
            yield statement


def static(plan):
    if plan.frame != "fragment" or plan.language == "cpp":
        yield from (_slip(x, "static") for x in _first_numbers(plan))


def integer_variable(plan):
    spared = {"square"}  # it is a divisor
    if plan.language == "fortran":  # which does not convert arguments
        spared |= {x for call in _statements(plan, Call) for x in call.arguments.values()}
    return (_slip(x, "integer") for x in _first_numbers(plan) if x.target not in spared)


def alias(plan):
    for routine, block, statement in _sites(plan, Assign):
        is_whole = is_copy(plan, statement) and not _is_loop_body(plan, block)
        if is_whole and _is_first(plan, routine, statement):
            yield _slip(statement, "alias")


def shared_stages(plan):
    """In Python, `[np.zeros(n)] * 4` is one array four times. The writer looks for this name."""
    if plan.language == "python" and plan.shape != "scalar" and "k" in plan.writes(plan.step.body):
        yield lambda: None


def not_written_back(plan):
    """The step works on a local copy of a field. The writer looks for this name."""
    if plan.unpacks and plan.language != "fortran":
        yield lambda: None


def rebinding(plan):
    for routine, block, statement in _sites(plan, Assign | Force):
        is_argument = plan.home(stem(statement.target), routine) == "parameter"
        is_whole = not _is_loop_body(plan, block)
        if plan.language == "python" and is_argument and is_whole and not routine.returns:
            yield _slip(statement, "rebinding")


def by_value(plan):
    can_copy = {"cpp": plan.container != "raw", "fortran": plan.shape == "scalar"}
    for routine in plan.routines if can_copy.get(plan.language) else ():
        for name in plan.changes(routine):
            if name in plan.parameters(routine) and not routine.returns:
                yield partial(setattr, routine, "by_value", name)


def loop_over_copies(plan):
    has_ranges = plan.language == "python" or plan.container in ("vector", "array", "valarray")
    for loop in _statements(plan, Loop) if has_ranges and plan.shape == "vector" else ():
        if only_scales(plan, loop):
            yield _slip(loop, "copies")


def only_scales(plan, loop):
    """Tell whether a loop only multiplies one array by a number, and so needs no index."""
    first, *others = loop.body
    if others or first.slip or not isinstance(first, Assign) or first.operator != "*=":
        return False
    has_members = any(map(plan.is_array, names_in(first.value)))
    return not (has_members or re.search(r"\[|\(", first.value))


def not_returned(plan):
    for routine in plan.routines:
        if len(routine.results) > 1 and all(name == value for name, value in routine.results):
            yield routine.results.pop


def result_dropped(plan):
    for call in _statements(plan, Call):
        if call.routine.returns and "out" not in call.arguments:
            yield _slip(call, "dropped")


def returned_in_another_order(plan):
    """A step that returns the state by its own names is left out, since there they decide."""

    def swap(results):
        (a, first), (b, second) = results[:2]
        results[:2] = (a, second), (b, first)

    for routine in plan.routines:
        is_renamed = all(value.endswith("_new") for _, value in routine.results)
        if len(routine.results) > 1 and (is_renamed or routine is not plan.step):
            yield partial(swap, routine.results)


def short_loop(plan):
    return (_slip(x, "short") for x in _statements(plan, Loop | Repeat))


def late_loop(plan):
    return (_slip(x, "late") for x in _statements(plan, Loop | Repeat))


def leaves_loop(plan):
    for routine, _, loop in _sites(plan, Loop | Repeat):
        yield _slip(loop, "break")
        if plan.frame != "fragment" and (not routine.returns or loop is routine.body[-1]):
            yield _slip(loop, "return")


def wrong_condition(plan):
    for branch in _statements(plan, When):
        if "[s]" not in repr(branch.body):  # a table would be read past its end
            yield partial(setattr, branch, "comparison", "<=")
        if branch.comparison != "!=":
            yield partial(setattr, branch, "bound", "1" if branch.comparison == "<" else "0")


def moved_out_of_loop(plan):
    def move(block, loop):
        block.insert(block.index(loop) + 1, loop.body.pop())

    for _, block, loop in _sites(plan, Repeat):
        names = [x for inner in walk(loop.body[-1:]) for x in plan.names_of(inner)]
        if loop.body[1:] and loop.counter not in names and not isinstance(loop.body[-1], When):
            yield partial(move, block, loop)
    # In Python the index lives on, so a line that has lost its indentation still runs.
    for loop in _statements(plan, Loop) if plan.language == "python" else ():
        if loop.body[1:]:
            yield _slip(loop, "dedented")


def moved_into_loop(plan):
    def move(block, j):
        block[j].body.append(block.pop(j + 1))

    for routine, block, loop in _sites(plan, Repeat):
        j = block.index(loop)
        for after in block[j + 1 : j + 2]:
            if not isinstance(after, Repeat | Aside) and not _is_first(plan, routine, after):
                yield partial(move, block, j)


def force_inside_loop(plan):
    """The force sees an array of which only some members have moved."""

    def merge(block, j):
        block[j : j + 3] = [Loop([*block[j].body, block[j + 1], *block[j + 2].body])]

    for _, block, loop in _sites(plan, Loop):
        j = block.index(loop)
        kinds = [type(x) for x in block[j + 1 : j + 3]]
        if kinds == [Force, Loop] and block[j + 2].body[0].target != "change":
            yield partial(merge, block, j)


def stale_force(plan):
    def swap(block, j):
        block[j - 1], block[j] = block[j], block[j - 1]

    for _, block, force in _sites(plan, Force):
        j = block.index(force)
        if j and force.point == "q" and "q" in plan.writes([block[j - 1]]):
            yield partial(swap, block, j)
        if force.point == "q_new":
            yield partial(setattr, force, "point", "q")


def commented_out(plan):
    for routine, block, statement in _sites(plan, Assign | Force | Call | Loop):
        is_needed = {"square", "change", "ekin"} & {*plan.writes([statement])}
        if block[1:] and not is_needed and not _is_first(plan, routine, statement):
            yield _slip(statement, "commented")


def shadowed_number(plan):
    for branch in _statements(plan, When) if plan.language == "cpp" else ():
        if plan.writes(branch.body) == ["share"]:
            yield _slip(branch.body[0], "declared again")


def shadowed_counter(plan):
    """The loop over components takes the name of the counter, and so indexes the table."""
    tables = [x for x in plan.known.values() if isinstance(x, list)]
    fits = tables and min(map(len, tables)) >= 3 and "rows" not in plan.known
    fits = fits and plan.shape == "vector" and not any(_statements(plan, When))
    is_read_inside = any("[s]" in repr(loop.body) for loop in _statements(plan, Loop))
    if fits and is_read_inside and plan.language != "fortran":
        yield partial(plan.spellings.__setitem__, "s", plan.spellings["index"])


def one_draw_for_all(plan):
    def hoist(block, holder, statement):
        statement.value = statement.value.replace("draw()", "once")
        block.insert(block.index(holder), Assign("once", "=", "draw()"))

    def unsize(block, holder, statement):
        statement.value = statement.value.replace("draw()", "single_draw()")
        block[block.index(holder)] = statement

    for _, block, holder in _sites(plan, Assign | Loop) if plan.shape != "scalar" else ():
        if _is_loop_body(plan, block):
            continue
        statements = getattr(holder, "body", [holder])
        for statement in (x for x in statements if "draw()" in x.value):
            is_alone = len(statements) == 1 and statement.target == "p" and plan.whole_arrays
            if is_alone and plan.container != "Vec3":
                yield partial(unsize, block, holder, statement)
            if isinstance(holder, Loop) or (statement.target != "xi"):
                yield partial(hoist, block, holder, statement)


def reused_draw(plan):
    for routine, block, statement in _sites(plan, Assign):
        if statement.target == "xi" and block[1:] and not _is_first(plan, routine, statement):
            yield partial(block.remove, statement)


_BUGS = {
    **dict.fromkeys((wrong_coefficient, wrong_sign, commented_out, integer_power, caret), 1),
    **dict.fromkeys((integer_division, precedence, wrong_subscript, stale_force), 2),
    **dict.fromkeys((short_loop, late_loop, leaves_loop, integer_variable), 1.5),
    **dict.fromkeys((static, wrong_stage, by_value, wrong_condition), 4),
    **dict.fromkeys((rebinding, not_returned, result_dropped, force_inside_loop), 6),
    **dict.fromkeys((moved_out_of_loop, moved_into_loop, one_draw_for_all), 8),
    **dict.fromkeys((alias, shared_stages, loop_over_copies, reused_draw, not_written_back), 20),
    **dict.fromkeys((shadowed_number, shadowed_counter, returned_in_another_order), 100),
}
