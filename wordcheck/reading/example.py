"""The `example` mapping of a system: values for its constants, functions and starting state."""

from collections.abc import Mapping

from wordcheck.algebra.functions.notation import text
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.scalars import ONE, approximate
from wordcheck.equation.system import Example, Fields
from wordcheck.errors import InputError, Place, listed, quoted, suggestion
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.grammar.tokens import canonical
from wordcheck.reading.method import MethodFile
from wordcheck.reading.overrides import option
from wordcheck.reading.sections.formulas import FUNCTION, VARIABLE, Definition, Formulas
from wordcheck.reading.sections.names import real_names
from wordcheck.reading.sections.system import Declared, read_fields
from wordcheck.reading.yaml.document import Text, entries_of, text_of


def _called_with(fields: Fields, function: str, place: Place) -> tuple[str, ...]:
    """The variables that a function is always called with."""
    jets = [a for a in fields.ring.atoms if a.kind == "jet" and a.name == function]
    calls = {tuple(text(argument) for argument in jet.arguments) for jet in jets}
    if len(calls) > 1 or not all(name.isidentifier() for call in calls for name in call):
        raise InputError(f"name the arguments of {function}, as in {function}(x): x^2", place)
    return next(iter(calls), ())


def _parameters(head: Expr, declared: Declared) -> tuple[str, ...]:
    if any(arg.op != "name" for arg in head.args):
        raise InputError(f"the arguments of {head.text} must be names here", head.place)
    families = declared.names.families
    return tuple(name for arg in head.args for name in families.get(arg.text, (arg.text,)))


def routed(file: MethodFile, values: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """The values of --set for the method, and those for the example. A shared name is in both."""
    coefficients, names = file.coefficient_names(), file.declared.names
    declared = [*names.roles, *names.patterns, *names.patterns.values()]
    method, example = {}, {}
    for key, value in values.items():
        name = canonical(option(key, "--set").value.partition("(")[0].strip())
        if name in coefficients:
            method[key] = value
        if name in declared or names.indices.of(name):
            example[key] = value
        elif name not in coefficients:
            cause = f"neither the system nor the method has a {quoted(name)}"
            raise InputError(
                f"{cause}; {suggestion(name, [*coefficients, *declared])}", Place("--set")
            )
    return method, example


def read_example(
    source: MethodFile, values: Mapping[str, str], observable: str | None
) -> tuple[Example, Mapping[str, Definition]]:
    """With the definitions, which lines need too. A state variable without a value starts at 1."""
    declared, file = source.declared, source.root.place.file
    fields, names = declared.system.fields, declared.names
    overrides = [(option(key, "--set"), option(value, "--set")) for key, value in values.items()]
    if fields is None:
        cause = "generic fields cannot be simulated: give a system with `state`, or use --system"
        raise InputError(cause, Place(file))
    definitions: dict[str, Definition] = {}
    settings: dict[str, str] = {}
    for key, value in (*entries_of(declared.keys.get("example"), "example"), *overrides):
        head, formula = expression(key), expression(value, names.roles)
        if head.op not in ("name", "call"):
            raise InputError(f"{quoted(key.value)} is not a name", key.place)
        for name, binding in names.members(Text(head.text, key.place), {}):
            parameters = _parameters(head, declared)
            if names.is_complex(name) and names.role(name) != FUNCTION:
                for part in real_names(name):
                    definitions[part] = Definition(
                        Expr("call", (formula,), part[:2], place=formula.place), binding
                    )
                continue
            if names.is_complex(name):
                cause = (
                    f"{name} is complex: give re_{name} and im_{name}, with two arguments for each"
                )
                raise InputError(cause, key.place)
            if names.roles[name] == FUNCTION:
                parameters = parameters or _called_with(fields, name, key.place)
            elif parameters:
                raise InputError(f"{name} is a {names.roles[name]}, not a function", key.place)
            definitions[name] = Definition(formula, binding, parameters)
        settings[names.pattern(head.text)] = text_of(value, "a value").value
    if missing := [
        n for n, role in names.roles.items() if role != VARIABLE and n not in definitions
    ]:
        cause = f"no value for {listed(missing)}: add an `example` to the system, or use --set"
        raise InputError(f"{cause} {missing[0]}=...", Place(file))
    concrete = read_fields(declared, definitions)
    formulas = Formulas(concrete.ring, names, definitions, setting="example")
    start = []
    for name in concrete.state:
        given = definitions.get(name)
        number = formulas.value(*given[:2]).as_constant() if given else ONE
        if number is None:
            raise InputError(f"the start of {name} must be a number", given and given.formula.place)
        start.append(approximate(number).real)
    written = None if observable is None else option(observable, "--observable")
    formulas.setting = "option"
    observed = (written.value, formulas.read(written, {})) if written else None
    return Example(concrete, tuple(start), settings, observed), definitions
