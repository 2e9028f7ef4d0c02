"""Generators of normal numbers. Each library orders their arguments in its own way."""

import re
from collections.abc import Sequence

from wordcheck.reading.code import conventions, tree
from wordcheck.reading.code.running import arrays, outside
from wordcheck.reading.code.running.arithmetic import binary
from wordcheck.reading.code.running.assignment import write
from wordcheck.reading.code.running.claims import draw_family
from wordcheck.reading.code.running.copies import SAME_NUMBERS
from wordcheck.reading.code.running.counts import Count, Integer
from wordcheck.reading.code.running.layout import is_short
from wordcheck.reading.code.running.machine import Argument, Call, Machine
from wordcheck.reading.code.running.operands import as_integer
from wordcheck.reading.code.running.positions import trimmed
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import (
    EACH,
    INTERNAL,
    PARAMETERS,
    UNSET,
    Array,
    Axis,
    Cell,
    Engine,
    Entry,
    Normal,
    Number,
    Object,
    Pointer,
    Position,
    Shape,
    Table,
    Unknown,
    Value,
    terms_in,
)

_SIZED = ("standard_normal", "randn", "randn_like")  # every argument gives the size
_SCALED = ("normal", "gauss", "gaussian", "normalvariate", "gauss_rand", "random_normal", "rnorm")
_STANDARD = ("gasdev", "gsl_ran_ugaussian", "curand_normal", "curand_normal_double", "gaussrand")
NORMAL = (*_SIZED, *_SCALED, *_STANDARD, "gsl_ran_gaussian")
_UNIFORM = ("rand", "random", "uniform", "drand48", "random_number", "choice", "rand_like")
# These make a source of random numbers from a seed, or set the seed of one.
_ENGINES = ("default_rng", "RandomState", "Random", "PRNGKey", "MersenneTwister", "Xoshiro")
_SEEDERS = ("seed", "seed!", "manual_seed", "srand", "srand48", "random_seed", "gsl_rng_set")
_JAX = {"jax", "jr", "jrandom", "jrnd"}
_KEYWORDS = {
    **dict.fromkeys(("loc", "mu", "mean"), "mean"),
    **dict.fromkeys(("scale", "sigma", "std", "stddev"), "deviation"),
    **dict.fromkeys(("size", "shape"), "size"),
    **dict.fromkeys(("key", "generator", "random_state"), "source"),
    **dict.fromkeys(("dtype", "device"), ""),
}
_SOURCE = re.compile(r"(?i).*(key|rng|seed|gen|engine|idum|state).*|r|rnd")
_ENTROPY = Unknown("the numbers of a random_device are not normal")
_DEVICE = Normal(mean=_ENTROPY)
DATA_TYPE = "float"  # stands for a type that is passed as a value


# Sources


def _seeded(m: Machine) -> Engine:
    """Make the engine that a fixed seed gives. Only one that is made before the run is of use."""
    if m.mode.in_setup:
        return Engine(lasts=True)
    cause = f"this sets the seed inside the step, {SAME_NUMBERS}"
    return Engine(m.unknown(f"{cause}: set it once, before the run"))


def _no_normal_generator(m: Machine, name: str) -> Unknown:
    mend = "draw a normal number, and give another law under `increments`"
    return m.unknown(f"{name} is no normal generator: {mend}")


def is_random_type(kind: tree.Type) -> bool:
    """Tell whether a type of C++ is that of an engine or of a distribution."""
    is_law = kind.name == "random_device" or kind.name.endswith("_distribution")
    return kind.passing == "default" and (is_law or conventions.is_engine_type(kind.name))


def declared(m: Machine, kind: tree.Type, arguments: Sequence[Value], value: Value) -> Value:
    """Make the value of a declaration of C++, if it is that of an engine or of a distribution."""
    if not is_random_type(kind):
        return None
    if kind.name == "random_device":
        return _DEVICE
    if conventions.is_engine_type(kind.name):
        return Engine(lasts=m.mode.in_setup) if _ENTROPY in arguments else _seeded(m)
    if kind.name == "normal_distribution":
        return Normal(*arguments[:2]) if value is UNSET else value
    return _no_normal_generator(m, kind.name)


def _fault_of(m: Machine, source: Value, is_key: bool) -> Unknown | None:
    """Draw from a source, and give the reason why its numbers are not new, if there is one."""
    if isinstance(source, Unknown) and not is_key:
        return source.apart()
    fault = m.reseeded or (source.fault if isinstance(source, Engine) else None)
    if fault or not is_key:
        return fault
    # A key of JAX gives the same numbers each time. One that the step replaces is unknown here.
    path = outside.path_of(source)
    is_lasting = path and path[0] != PARAMETERS and (path[1:] or not m.setting.is_fragment)
    if is_lasting or (isinstance(source, Engine) and source.lasts):
        return m.unknown(f"this key is never replaced, {SAME_NUMBERS}: split it, and keep one half")
    identity = source.record if isinstance(source, Object) else source
    is_used = m.draws.keys.setdefault(identity, Cell(False, 0, INTERNAL))
    if is_used.value is not False:
        return m.unknown("this key has been used before, and gives the same numbers: split it")
    m.store.put(is_used, True)
    return None


def _split(m: Machine, key: Value, count: Value = 2) -> Value:
    if not isinstance(count, int):
        return m.unknown("the number of these keys is not known: give it under `names`")
    m.budget.spend(count)
    fault = _fault_of(m, key, is_key=True)
    return m.store.table(Engine(fault, m.mode.in_setup) for _ in range(count))


# Calls


def of_random_numbers(m: Machine, call: Call, path: tuple[str, ...]) -> Value:
    """Make a call that has to do with random numbers. The result is UNSET for any other."""
    name, values = path[-1].lower(), call.values
    is_seeded = bool(call.count) and values != [None]
    if path[-1] in _ENGINES or (name == "key" and "random" in path):
        return _seeded(m) if is_seeded else Engine(lasts=m.mode.in_setup)
    if conventions.is_engine_type(name):
        return declared(m, tree.Type(name=name), values, UNSET)
    if name in _SEEDERS and (is_seeded or m.speaks("c")):
        if not m.reseeded and (fault := _seeded(m).fault):
            m.reseeded = fault
            m.layout.learn()  # it holds for the draws before it too, from the second step on
        return None
    is_of_jax = "random" in path or not _JAX.isdisjoint(path)
    if name == "split" and 0 < call.count < 3 and (is_of_jax or _is_key(call.all_arguments[0])):
        return _split(m, *(x.value for x in call.all_arguments))
    if m.speaks("julia") and (result := _of_julia(m, path[-1], values)) is not UNSET:
        return result
    if name in NORMAL and not call.node.is_statement:
        return _normal(m, call, [x for x in path if not x.startswith("(")])
    if name not in _UNIFORM:
        return UNSET
    unknown = _no_normal_generator(m, path[-1])
    for argument in call.arguments if call.node.is_statement else ():
        m.store.spoil(argument.location, unknown)
    return unknown


def _of_julia(m: Machine, name: str, values: Sequence[Value]) -> Value:
    source = next((x for x in values if isinstance(x, Engine | Unknown)), None)
    match name, [x for x in values if x is not source and not isinstance(x, Object)]:
        case "Normal", _:
            return Normal(*values[:2])
        case "rand", [Normal() as law, *_]:
            sizes = values[values.index(law) + 1 :]
            return drawn(m, law, m.store.table(sizes) if sizes else None, source)
        case "randn!", [Array() as array]:
            write(m, array, drawn(m, Normal(), Shape(array), source))
            return array
    return UNSET


def _names_of(argument: Argument) -> list[str]:
    node = argument.node.operand if isinstance(argument.node, tree.Unary) else argument.node
    return [tree.last_name(node), *outside.path_of(argument.value)[-1:]]


def _is_key(argument: Argument) -> bool:
    return any(conventions.is_key([name]) for name in _names_of(argument))


def _is_source(argument: Argument) -> bool:
    if isinstance(argument.value, Number | Array):
        return False
    return isinstance(argument.value, Engine) or any(map(_SOURCE.fullmatch, _names_of(argument)))


def _source_in(m: Machine, argument: Argument) -> Value:
    """A seed that is kept in an integer, as `gasdev(&idum)` has it, must not be set in the step."""
    value = argument.value
    cell = value.target if isinstance(value, Pointer) else argument.location
    if isinstance(cell, Cell) and isinstance(cell.value, int):
        m.budget.spend(m.store.mark() // 100)
        return _seeded(m) if cell.born or cell in m.store.before(0) else Engine()
    return value


def is_data_type(value: Value) -> bool:
    name = value if isinstance(value, str) else outside.name_of(value)
    return name.lower().startswith(("float", "double"))


def _normal(m: Machine, call: Call, path: Sequence[str]) -> Value:
    """Call a normal generator. Every argument gets a meaning, or the call is refused."""
    name, given = path[-1].lower(), dict[str, Value]()
    for keyword, value in call.options.items():
        if keyword not in _KEYWORDS:
            return m.unknown(f"the argument {keyword} of {name} is not known: leave it out")
        given[_KEYWORDS[keyword]] = value
    plain = [x for x in call.arguments if not is_data_type(x.value)]
    is_key = not _JAX.isdisjoint(path) or "key" in call.keywords
    if plain and "source" not in given and (is_key or _is_source(plain[0])):
        is_key |= m.speaks("python", "formulas") and (_is_key(plain[0]) or len(path) > 1)
        given["source"] = _source_in(m, plain.pop(0))
    values = [x.value for x in plain]
    order = _order_of_arguments(m, path, values, is_key, "deviation" in given)
    if name == "randn_like" and values:
        values = [Shape(values[0]) if isinstance(values[0], Array) else None]
    elif order == ("size",) and values:
        values = [m.store.table(values)]
    if values[len(order) :]:
        cause = f"it is not clear what the arguments of {name} mean"
        return m.unknown(f"{cause}: write the draw as mean + deviation*randn()", *values)
    given = dict(zip(order, values, strict=False)) | given
    law, size = Normal(given.get("mean", 0), given.get("deviation", 1)), given.get("size")
    if size is None and name in ("normal", "rnorm"):  # NumPy draws for each entry of its arguments
        size = next(
            (
                Shape(x)
                for x in (law.mean, law.deviation)
                if isinstance(x, Array) and _is_really_array(m, x)
            ),
            None,
        )
    if name not in _SIZED and len(path) == 1:
        m.note("generator", path[-1])
    return drawn(m, law, size, given.get("source", call.owner), is_key)


def _is_really_array(m: Machine, array: Array) -> bool:
    """A constant with an index, such as the mass, may be one number in the code."""
    found = terms_in(array)
    constants = {name for term in found for name in term.indexed_constants}
    if not constants or any(term.varies for term in found):
        return True
    for name in sorted(constants - m.outside.numbers):
        m.note("constant arrays", name)
    return not constants <= m.outside.numbers


def _order_of_arguments(
    m: Machine, path: Sequence[str], values: Sequence[Value], is_key: bool, has_deviation: bool
) -> tuple[str, ...]:
    name, is_single = path[-1].lower(), len(values) == 1
    if name == "gsl_ran_gaussian":
        return ("deviation",)
    is_size = is_single and (as_integer(m, values[0]) is not None or isinstance(values[0], Shape))
    if name in _SIZED or is_key or (is_size and len(path) == 1):
        return ("size",)
    if path[0] in ("tf", "tensorflow"):
        return ("size", "mean", "deviation")
    if name in _STANDARD or (is_single and name != "normal" and not has_deviation):
        return ()  # one argument is the mean in some libraries, and the deviation in others
    return ("mean", "deviation", "size")


def from_distribution(m: Machine, law: Normal, arguments: Sequence[Value]) -> Value:
    """Call a normal distribution of C++ with its engine."""
    if law is _DEVICE:
        return _ENTROPY
    if len(arguments) != 1:
        return m.unknown("a distribution takes only its engine here")
    return drawn(m, law, None, arguments[0])


# Draws


def drawn(m: Machine, law: Normal, size: Value, source: Value, is_key: bool = False) -> Value:
    """Make new standard normal numbers, times the deviation and plus the mean."""
    if fault := _fault_of(m, source, is_key):
        return fault
    if not m.meanings.noise_shapes:
        part = m.meanings.formulas.part.name
        return m.unknown(f"this draws a number, and the part {part} has no noise")
    if size is None and m.mode.draws_for_each and (m.meanings.main_index or m.setting.arrays):
        size = Shape(arrays.of_state(m, 0, m.meanings.main_index))
    extents = _extents(m, size)
    if isinstance(extents, Unknown):
        return extents
    extents = [x for x in extents if x != 1]  # an axis of length 1 repeats its numbers
    result = _standard(m, extents) if extents else _new_draw(m, 0, is_whole=False)
    if law.deviation != 1:
        result = binary(m, ".*", law.deviation, result)
    return result if law.mean == 0 else binary(m, ".+", law.mean, result)


def _extents(m: Machine, size: Value) -> list[Integer] | Unknown:
    if size is None:
        return []
    if isinstance(size, Shape):
        return [arrays.length(m, size.array, k) for k in range(arrays.rank(m, size.array))]
    if isinstance(size, Table):
        parts = [_extents(m, item) for item in size.items]
        failure = next((x for x in parts if isinstance(x, Unknown)), None)
        return failure or [x for part in parts if isinstance(part, list) for x in part]
    length = as_integer(m, size)
    if length is None or (isinstance(length, Count) and not length.is_product):
        return m.unknown("the size of this draw is not that of the arrays: give it their shape")
    return [length]


def _standard(m: Machine, extents: Sequence[Integer]) -> Value:
    """Make an array of new draws. Along a short axis, each entry is a draw of its own."""
    long_axes = sum(not is_short(x) for x in extents)
    # An axis of coordinates comes after that of the particles, and one of stages before it.
    has_coordinates = is_short(extents[0 if m.speaks("julia", "fortran") else -1])
    # One call for the whole state gives a whole family of draws. Any other leaves them loose.
    is_whole = long_axes >= m.layout.rank and not has_coordinates and not m.loops
    keys: list[Position] = [()]
    for extent in extents:
        axes: Sequence[Axis] = [EACH]
        if isinstance(extent, int) and is_short(extent):
            axes = range(extent)
        m.budget.spend(len(keys) * len(axes))
        keys = [(*key, axis) for key in keys for axis in axes]
    array = arrays.blank(m, extents)
    array.storage.value = {trimmed(key): _new_draw(m, long_axes, is_whole) for key in keys}
    return array


def _new_draw(m: Machine, long_axes: int, is_whole: bool) -> Entry:
    """Make a draw that differs along so many long axes, and along the loops around it.

    It is a whole family, as `randn(n)` is; or common to all components, as `randn()` is for a noise
    without an index; or else loose, as `gauss()` is in a loop, until a component claims it.
    """
    axes = long_axes + len(m.loops)
    is_common = not axes and not any(m.meanings.noise_shapes) and bool(m.meanings.main_index)
    if is_whole or is_common:
        term = draw_family(m, object(), is_common)
        if isinstance(term, str):
            return m.unknown(term)
    else:
        term = Term("loose draw", text=str(len(m.draws.axes)))
        m.draws.axes[term] = axes
    m.draws.places[term] = m.place
    return Number(term, tuple(loop.index for loop in m.loops) if axes else None)
