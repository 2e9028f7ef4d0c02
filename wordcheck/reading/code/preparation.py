"""The code that runs once, before the first step: global variables, constructors and factories."""

from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.arguments import call_from_outside
from wordcheck.reading.code.overrides import forget_what_is_set_elsewhere
from wordcheck.reading.code.running import arrays, declarations, derived, functions, outside
from wordcheck.reading.code.running.copies import new_object
from wordcheck.reading.code.running.machine import Jump, Machine
from wordcheck.reading.code.running.operands import as_entry
from wordcheck.reading.code.running.store import Changes, Memory
from wordcheck.reading.code.running.values import (
    Array,
    Closure,
    Number,
    Object,
    Scope,
    Storage,
    Unknown,
    terms_in,
)
from wordcheck.reading.code.script import Script


def prepare(m: Machine, script: Script) -> Closure | None:
    """Run all that comes before the step, and give the step, unless it is the top level itself."""
    step, mark = script.step, m.store.mark()
    if step is None:
        for definition in script.definitions:
            m.run(definition, m.top)
        return None
    m.definitions.step_owner, m.definitions.passed = step.owner, script.passed
    with m.in_mode(in_setup=True):
        try:
            for node in sorted((*script.definitions, *script.actions), key=_turn):
                m.run(node, m.top)
            closure = _constructed(m, script, _closure_of(m, step))
        except Jump:
            raise InputError("the code stops before it comes to the step", m.place) from None
    _note_shared_arrays(m)
    _note_starts_in_place(m, m.store.before(mark))
    _forget_what_goes_stale(m, script, m.store.before(mark))
    forget_what_is_set_elsewhere(m, script)
    m.store.keep(mark)
    return closure


def _turn(node: tree.Node) -> tuple[bool, int]:
    """Put the definitions first, but for those with a default, which may need a variable."""
    defined = (x for x in tree.walk([node]) if isinstance(x, tree.Function))
    has_default = any(x.value for function in defined for x in function.parameters)
    is_early = isinstance(node, tree.Function | tree.Class) and not has_default
    line = node.place.line if node.place else None
    return not is_early, line or 0


def _closure_of(m: Machine, step: tree.Function) -> Closure:
    method = m.definitions.methods.get((step.owner, m.key(step.name)))
    defined = method or outside.defined(m, step.name)
    defaults = defined.defaults if isinstance(defined, Closure) else {}
    this = _object_of(m, step)
    if this:
        m.outside.receiver = this.record
        this.record.kind = m.definitions.classes.get(step.owner)
    return Closure((step,), m.top, this, defaults)


def _object_of(m: Machine, step: tree.Function) -> Object | None:
    """Give the object whose method the step is. In C++ its fields are kept with the globals."""
    if m.speaks("c") and (step.owner or "this" in tree.names_in([step])):
        return Object(m.outside.top)
    is_method = (step.owner or functions.takes_self(step)) and step.role != "static"
    if m.speaks("python") and step.parameters and is_method:
        return new_object(m, ("self",), born=0)
    return None


def _constructed(m: Machine, script: Script, step: Closure) -> Closure:
    """Give the step's object its fields and run its constructor, or run the step's factory."""
    this = step.receiver
    if isinstance(this, Object):
        names = (m.definitions.step_owner, "__init__", "__post_init__")
        constructors = [x for name in names if (x := _constructor(m, this, name))]
        for constructor in constructors:
            _unset_fields(m, constructor.functions[0], are_listed=False)
        _give_fields(m, this)
        for constructor in constructors:
            _unset_fields(m, constructor.functions[0], are_listed=True)
            _forget_stale_defaults(m, this, constructor.functions[0])
            call_from_outside(m, constructor)
    made = call_from_outside(m, step).value if script.inner_step else None
    return made if isinstance(made, Closure) else step


def _give_fields(m: Machine, this: Object) -> None:
    scope = Scope(m.top, 0, receiver=this if m.speaks("c") else None)
    outer = m.place
    for declared in this.record.kind.fields if this.record.kind else ():
        m.store.place = declared.place or outer
        is_default = declared.value and not declared.type.is_constant and m.speaks("c")
        if is_default and not m.meanings.system_name([declared.name]):
            m.note("default", declared.name)
        declarations.declare_field(m, this.record, replace(declared, role="field"), scope)
    m.store.place = outer


def _forget_stale_defaults(m: Machine, this: Object, constructor: tree.Function) -> None:
    """In Python, the variables of a class are computed before its constructor sets dt."""
    assignments = tree.assignments([constructor]) if m.speaks("python") else ()
    for assignment in assignments:
        cell = this.record.fields.get(tree.last_name(assignment.target))
        if cell and cell in m.outside.left_open and isinstance(assignment.target, tree.Attribute):
            derived.forget(m, cell, assignment.place)


def _constructor(m: Machine, this: Object, name: str) -> Closure | None:
    methods = functions.method_of(m, this, name)
    found = [x for x in methods.functions if x.body and x.role == "constructor"] if methods else []
    if found[1:]:
        raise InputError("this class has several constructors: paste one", found[1].place)
    return replace(methods, functions=(found[0],)) if methods and found else None


def _unset_fields(m: Machine, constructor: tree.Function, are_listed: bool) -> None:
    """In C++, take the values from the fields for dt and the constants that a constructor sets.

    Those in its list have theirs in time for the defaults of other fields, and the rest have not.
    """
    kind = m.definitions.classes.get(constructor.owner)
    nodes = list(tree.walk([constructor]))
    listed = {x.name for x in nodes if isinstance(x, tree.Declare) and x.role == "field"}
    assigned = {tree.last_name(x.target) for x in nodes if isinstance(x, tree.Assign)}
    passed = {m.meanings.system_name([x.name]) for x in constructor.parameters}
    for declared in kind.fields if kind and m.speaks("c") else ():
        name, meaning = declared.name, m.meanings.system_name([declared.name])
        is_its_turn = (name in listed) == are_listed
        if not (meaning and is_its_turn and (name in listed | assigned or meaning in passed)):
            continue
        cell = outside.global_variable(m, name)
        if cell in m.outside.left_open and isinstance(cell.value, Number):
            if meaning not in passed:  # whatever it is given then stands for the symbol
                m.outside.awaited[cell] = cell.value
            cause = f"the field {name} is read before the constructor has set it"
            cell.value = Unknown(f"{cause}: set it first", constructor.place)


def _note_shared_arrays(m: Machine) -> None:
    """Make twins of two kept variables to which a constructor gives one array."""
    kept, first_owners = m.outside.kept_memories(), dict[Storage, Storage]()
    for own, given in m.outside.first_arrays:
        other = given if given in kept else first_owners.setdefault(given, own)
        if other is not own:
            arrays.make_twins(own, other)


def _note_starts_in_place(m: Machine, before: Changes) -> None:
    """Note what has been written into the arrays of the carried values."""
    for kept in m.meanings.formulas.starts:
        for holder in m.outside.holders.get(kept, ()):
            if any(memory in before for memory in holder.memories):
                m.outside.starts.setdefault(kept, []).append(as_entry(m, outside.held(m, holder)))


def _forget_what_goes_stale(m: Machine, script: Script, before: Changes) -> None:
    """What was computed from the state before the run is stale in all steps but the first."""
    kept = m.outside.kept_memories()
    roles = [m.meanings.role(m.meanings.system_name([x.name])) for x in script.parameters]
    length_may_change = "length" in roles and not script.inner_step
    for memory, old in before.items():
        memory.born = 0
        found = terms_in(memory if isinstance(memory, Storage) else memory.value)
        has_old_length = length_may_change and not all(x.is_fixed for x in found)
        if memory in kept:
            memory.value = old
        elif has_old_length or any(x.varies or x.loose_draws for x in found):
            cause = f"{memory.name or 'this'} is computed only once, before the first step"
            unknown = stale(
                m, memory, f"{cause}: compute it in the step, or list it under `carried`"
            )
            memory.value = {(): unknown} if isinstance(memory, Storage) else unknown


def stale(m: Machine, memory: Memory, cause: str) -> Unknown:
    """Make the value of a memory that is out of date. It may be another name for the state."""
    unknown = Unknown(cause, m.store.place_of.get(memory, m.place))
    held = [x.cell.value for x in m.outside.all_holders()]
    storages = [x.storage for x in held if isinstance(x, Array)]
    storages += [given for _, given in m.outside.first_arrays]
    if isinstance(memory.value, Array) and memory.value.storage in storages:
        return unknown.reaching(memory.value)
    return unknown
