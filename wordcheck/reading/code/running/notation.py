"""What only our own formulas have: generic functions, derivatives, indexed sums and the path."""

from collections.abc import Iterator, Sequence

from wordcheck.reading.code import tree
from wordcheck.reading.code.running import arrays, outside, subscripts, terms, variables
from wordcheck.reading.code.running.claims import with_draws_claimed
from wordcheck.reading.code.running.components import as_number, combined
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_element, as_entry, elementwise, of_terms
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import Array, Number, Scope, Unknown, Value
from wordcheck.reading.sections.lines import DRAWS


def as_value(m: Machine, term: Term) -> Value:
    """Make an array of a term that has indices, and else a number."""
    if not term.indices:
        return Number(term)
    return arrays.of_state(m, Number(term, ()), m.meanings.indices.roots[term.indices[0]])


def at_component(m: Machine, value: Value, component: Sequence[Value]) -> Value:
    if not component or not isinstance(value, Array):
        return value
    return outside.fetch(m, subscripts.at_items(m, value, component))


def without_component(values: Sequence[Value]) -> tuple[Sequence[Value], Sequence[Value]]:
    """In `force(x, i)`, the last arguments choose a component of the result."""
    count = len(values)
    while count > 1 and subscripts.is_counter(values[count - 1]):
        count -= 1
    return values[:count], values[count:]


def _whole(m: Machine, value: Value) -> Term | Unknown:
    """Give an argument of which a function takes all components."""
    element, entry = as_element(m, value), as_entry(m, value)
    if isinstance(entry, Unknown):
        return entry.apart()
    number = with_draws_claimed(m, as_number(entry), as_number(entry).at)
    if isinstance(number, Unknown):
        return number
    term = number.term
    if number.at and (term.indices or isinstance(element, Array)):
        cause = "this function takes a whole array, and is given one member"
        return m.unknown(f"{cause}: pass all of it, outside any loop")
    if isinstance(element, Array) and not term.indices:
        term = Term("family", [term], indices=[element.storage.index or m.meanings.main_index])
    return Term("whole", [term], indices=()) if term.indices else term


def generic_function(
    m: Machine, name: str, ending: Sequence[str], values: Sequence[Value]
) -> Value:
    """Call a function of the system, or its derivative. `ending` has its written subscripts."""
    given, component = without_component(values)
    stem = name.rpartition("]")[2]  # without the D[1] of a derivative
    ending = ending or m.meanings.indices_of(stem)
    indices = m.meanings.indices_among(ending)
    wholes: dict[int, Term] = {}
    for k, value in enumerate(given):
        if m.meanings.main_index and (stem, k) not in m.meanings.by_component:
            whole = _whole(m, value)
            if isinstance(whole, Unknown):
                return whole
            wholes[k] = whole

    def call(_: Term, *by_component: Term) -> Term:
        waiting = iter(by_component)
        args = [wholes.get(k) or next(waiting) for k in range(len(given))]
        free = dict.fromkeys([*indices, *(i for x in args for i in x.indices)])
        return Term("call", args, "_".join([name, *ending]), list(free))

    shape = as_value(m, Term("family", [terms.integer(0)], indices=indices))
    others = [x for k, x in enumerate(given) if k not in wholes]
    return at_component(m, elementwise(m, of_terms(m, call), shape, *others), component)


def special_form(m: Machine, name: str, node: tree.Call, scope: Scope) -> Value:
    """Evaluate a call whose arguments are names and no values. The result is None for any other."""
    arguments = node.arguments
    names = [x.text if isinstance(x, tree.Name) else "" for x in arguments]
    is_index = [x in m.meanings.indices.ranges and not variables.local(m, x, scope) for x in names]
    if name in DRAWS and len(names) == 1 and names[0]:
        return _of_the_path(m, name, names[0])
    if name == "delta" and len(arguments) == 2:
        return _delta(m, arguments)
    if name == "sum" and arguments[1:] and all(is_index[1:]):
        return _indexed_sum(m, m.run(arguments[0], scope), names[1:])
    if name == "diff" and arguments[1:]:
        return _derivative(m, [m.run(x, scope) for x in arguments])
    return None


def _of_the_path(m: Machine, function: str, written: str) -> Value:
    letters = m.meanings.formulas.declared.letters
    letter = letters.pattern(written)
    indices = letters.indices.of(letter)
    if letter != written and len(indices) == 1:
        indices = [letters.indices.roots[indices[0]]]
        letter = f"{written}_{indices[0]}"
    return as_value(m, Term("path", text=f"{function} {letter}", indices=indices))


def _delta(m: Machine, arguments: Sequence[tree.Node]) -> Value:
    sides = []
    for node in arguments:
        if isinstance(node, tree.Name) and node.text in m.meanings.indices.ranges:
            sides.append(Term("index", text=node.text, indices=[node.text]))
        elif isinstance(node, tree.Constant) and isinstance(node.value, int):
            sides.append(terms.integer(node.value))
        else:
            return m.unknown("delta takes two indices, as in delta(i, j)")
    return as_value(m, terms.applied("delta", *sides))


def _indexed_sum(m: Machine, value: Value, indices: Sequence[str]) -> Value:
    entry = as_entry(m, value)
    if isinstance(entry, Unknown):
        return entry
    if as_number(entry).at:
        return m.unknown("this sums over an index, and is given one component")
    return as_value(m, terms.total(as_number(entry).term, indices))


def _derivative(m: Machine, values: Sequence[Value]) -> Value:
    """Lines differentiate by a name, so no other name in the formula may hide that one."""
    numbers = []
    for entry in (as_entry(m, value) for value in values):
        if isinstance(entry, Unknown):
            return entry
        numbers.append(as_number(entry))
    visible = set(_as_written(numbers[0].term))
    for number in numbers[1:]:
        by = number.term.args[0] if number.term.kind == "member" else number.term
        if not by.is_number and by not in visible and _is_hidden(by, visible):
            return m.unknown("diff needs its variable in its own formula, as in diff(V(y), y)")
    result = combined(m, lambda *args: Term("call", args, "diff"), *numbers)
    return as_value(m, result.term) if isinstance(result, Number) and not result.at else result


def _as_written(term: Term) -> Iterator[Term]:
    """Yield the parts of a formula, without looking into its names."""
    yield term
    for part in terms.below([term], lambda x: not x.naming):
        yield from part.args


def _is_hidden(variable: Term, visible: set[Term]) -> bool:
    is_symbol = variable.kind in ("variable", "constant")
    return not is_symbol or variable in terms.below(x for x in visible if x.naming)
