"""A plan as Python with NumPy."""

from step_layout import is_copy
from step_numbers import LENGTHS, first_values
from step_plan import stem
from write_common import Writer, joined

_UFUNCS = {"+=": "add", "-=": "subtract", "*=": "multiply"}
_FORCES = {
    "direct": "return generic(x)",
    "value": "return generic(x)",
    "gradient": "return -generic(x)",
    "force and energy": "return generic(x), 1.5",
    "energy and force": "return 1.5, generic(x)",
}


class PythonWriter(Writer):
    comment_mark = "#"

    def __init__(self, plan):
        super().__init__(plan)
        self._owner = "self" if plan.frame == "object" else self.spelled("object")
        self._rebinds = self.pick(0, 0.5, 1)
        self._has_commas = self.chance(0.6)
        self._has_types = self.chance(0.15)
        self._known_at_top = self.chance(0.6) and plan.frame != "fragment"

    def begin(self, routine):
        super().begin(routine)
        self._globals = {}
        self._is_sure = True  # whether the statement is certain to run
        self._is_whole = False  # whether it assigns to an array

    def field(self, name):
        return f"{self._owner}.{self.spelled(name)}"

    def length_of(self, array):
        return self.pick(f"len({array})", f"len({array})", f"{array}.shape[0]")

    def _shape(self):
        if self.plan.size == "query":
            return f"{self.reference(self.some_array())}.shape"
        return f"({self.size()}, 3)" if self.plan.shape == "atoms" else self.size()

    def operand(self, name):
        is_column = name == "m" and self.plan.mass == "atoms" and not self.in_loop
        return super().operand(name) + "[:, None]" * is_column

    def member(self, array, subscripts):
        if self._has_commas and array != self.spelled("rows"):
            return f"{array}[{', '.join(subscripts)}]"
        return super().member(array, subscripts)

    def neighbour(self):
        return self.pick(f"{self.index} - 1", f"({self.index} + 1) % {self.size()}")

    def function(self, name, arguments):
        module = "np" if self._is_whole else self.pick("np", "math")
        return f"{module}.{name}({arguments[0]})"

    def reduction(self, name, arrays):
        if name in ("cross", "norm"):
            return f"np.{'linalg.norm' if name == 'norm' else name}({', '.join(arrays)})"
        if name == "sum":
            return self.pick(f"np.sum({arrays[0]})", f"{arrays[0]}.sum()")
        a, b = arrays
        sums = [f"np.sum({a} * {b})", f"({a} * {b}).sum()"]
        dots = [f"np.dot({a}, {b})", f"{a} @ {b}", f"{a}.dot({b})"]
        return self.pick(*sums, *dots * (self.plan.shape == "vector"))

    def draw(self, is_sized):
        owner = "rng" if self.plan.generator == "rng" else "np.random"
        if not (is_sized and self._is_whole):
            own = "rng.standard_normal()" if owner == "rng" else "np.random.randn()"
            return self.pick(own, f"{owner}.normal()", "random.gauss(0.0, 1.0)")
        shape = self._shape()
        calls = [f"standard_normal({shape})", f"normal(size={shape})", f"normal(0, 1, {shape})"]
        if owner != "rng":
            calls.append(f"randn(*{shape})" if "shape" in shape else f"randn({shape.strip('()')})")
        return f"{owner}.{self.pick(*calls)}"

    def _in_place(self, target, slip=""):
        """Decide whether to write into an array. Rebinding a parameter may hide the result."""
        if not self.plan.is_whole(target) or slip in ("rebinding", "alias"):
            return False
        if self.home(stem(target)) == "parameter" and not self.routine.returns:
            return True
        if stem(target) == "k" and self.plan.bug == "shared_stages":
            return True
        return not self.chance(0.9 if self.is_new(target) else self._rebinds)

    def _bound(self, target):
        """The left side of an assignment to the name itself."""
        if not target.isidentifier() or (self.in_loop and self.plan.is_whole(target)):
            return self.formula(target)
        if self.is_new(target) and self._is_sure:
            self.introduced.add(target)
        if self.home(target) == "global":
            self._globals[self.spelled(target)] = None
        return self.reference(target)

    def _receiver(self, target, slip=""):
        with self.having(in_loop=False):
            if self._in_place(target, slip):
                return f"{self.whole(target)}[:]"
            return self._bound(target)

    def write_assign(self, assign):
        self._is_whole = self.plan.is_whole(assign.target) and not self.in_loop
        if self._is_whole:
            return [self._whole_assign(assign)]
        if assign.slip == "static":
            value = f'_cache.setdefault("{assign.target}", {self.formula(assign.value)})'
        elif assign.slip == "integer":
            value = f"int({self.formula(assign.value)})"
        else:
            return [self.update(self._bound(assign.target), assign)]
        return [f"{self._bound(assign.target)} = {value}"]

    def _whole_assign(self, assign):
        target, in_place = assign.target, self._in_place(assign.target, assign.slip)
        if not in_place:
            value = self._new_array(assign)
            return f"{self._bound(target)} = {value}"
        array, value = self.whole(target), self.formula(assign.value)
        if assign.operator == "=":
            forms = [f"{array}[:] = {value}", f"{array}[...] = {value}"]
            return self.pick(*forms, *[f"np.copyto({array}, {value})"] * is_copy(self.plan, assign))
        if self.chance(0.1):
            return f"np.{_UFUNCS[assign.operator]}({array}, {value}, out={array})"
        if self.chance(0.15):
            return self.update(f"{array}[:]", assign)
        return f"{self._bound(target)} {assign.operator} {value}"

    def _new_array(self, assign):
        value = self.formula(self.spelled_out(assign))
        if assign.slip == "alias":
            return self.pick(value, value, f"{value}[:]", f"np.asarray({value})")
        if is_copy(self.plan, assign) and not assign.value.endswith("_new"):
            return self.pick(f"{value}.copy()", f"np.copy({value})", f"np.array({value})")
        return self._storage("zeros") if assign.value == "0.0" else value

    def write_force(self, force):
        form = self.plan.force
        if form == "argument":
            return [f"{self.spelled('force')}({', '.join(self.force_arguments(force))})"]
        self._is_whole = self.plan.shape != "scalar"
        value, targets = self.force_value(force), [self._receiver(force.target, force.slip)]
        if "energy" in form:
            targets.insert(form == "force and energy", self.pick("_", "epot"))
        return [f"{', '.join(targets)} = {value}"]

    def _invocation(self, routine, arguments):
        if routine.sees_fields and self.plan.frame == "object":
            return f"{self._owner}.{routine.name}({', '.join(arguments)})"
        return f"{routine.name}({', '.join([self._owner] * routine.sees_fields + arguments)})"

    def write_call(self, call):
        self._is_whole = False
        arguments = [self.whole(call.argument(x)) for x in self.plan.parameters(call.routine)]
        text = self._invocation(call.routine, arguments)
        if not call.routine.returns or call.slip == "dropped":
            return [text]
        targets = [self._receiver(call.argument(name)) for name, _ in call.routine.results]
        return [f"{', '.join(targets)} = {text}"]

    def _range(self, loop, count):
        start, end = self.bounds(loop, count)
        return f"range({start}, {end})" if start or self.chance(0.1) else f"range({end})"

    def write_loop(self, loop):
        if loop.slip == "copies":
            (assign,) = loop.body
            scaling = f"value *= {self.formula(assign.value)}"
            return [f"for value in {self.whole(assign.target)}:", *self.indented([scaling])]
        header = f"for {self.index} in {self._range(loop, self.size())}:"
        body, after = self.inner(loop, in_loop=True), []
        if loop.slip == "dedented":
            after = [body.pop()]
        if self.plan.shape == "atoms":
            body = [f"for {self.axis} in range(3):", *self.indented(body), *after]
            after = []
        return [header, *self.indented(body), *after]

    def write_repeat(self, repeat):
        tables = self.tables_walked(repeat) if self.chance(0.6) else []
        entries = {name: f"{self.spelled(name)}_now" for name in tables}
        if not tables:
            counts = self._range(repeat, self.count(repeat))
            header = f"for {self.spelled(repeat.counter)} in {counts}:"
        elif tables[1:]:
            zipped = ", ".join(map(self.spelled, tables))
            header = f"for {', '.join(entries.values())} in zip({zipped}):"
        else:
            header = f"for {entries[tables[0]]} in {self.spelled(tables[0])}:"
        return [header, *self.indented(self.inner(repeat, entries=entries))]

    def write_when(self, when):
        header = f"if {self.spelled('s')} {when.comparison} {self.formula(when.bound)}:"
        return [header, *self.indented(self.inner(when, _is_sure=False))]

    def write_aside(self, aside):
        if aside.kind == "log":
            return self.pick(
                ['print("kinetic energy", ekin)'],
                ['log.info(f"E = {ekin:.6f}")'],
                ["history.append(ekin)"],
                ["if verbose:", f"{self.unit}print(ekin)"],
            )
        if self.routine.sees_fields:
            return [f"{self._owner}.ncalls += 1"]
        self._globals["ncalls"] = None
        return ["ncalls += 1"]

    def leave(self, slip):
        return ["break"] if slip == "break" else [self._return()]

    def _return(self):
        with self.having(in_loop=False, _is_whole=self.plan.shape != "scalar"):
            values = [self.formula(value) for _, value in self.routine.results]
        return f"return {', '.join(values)}".strip()

    def _storage(self, maker=""):
        maker = maker or ("zeros" if self.plan.zeroed else self.pick("zeros", "empty"))
        if self.chance(0.5):
            return f"np.{maker}_like({self.reference(self.some_array())})"
        return f"np.{maker}({self._shape()})"

    def _stages(self):
        plan, count = self.plan, self.plan.count
        if plan.shape == "scalar":
            return self.pick(f"[0.0] * {count}", f"np.zeros({count})")
        if plan.bug == "shared_stages":
            return f"[{self._storage()}] * {count}"
        table = f"np.zeros(({count}, {self.size()}{', 3' * (plan.shape == 'atoms')}))"
        return self.pick(table, f"[{self._storage()} for _ in range({count})]")

    def _known(self):
        def literal(value):
            if isinstance(value, str):
                return self.formula(value)
            return f"[{', '.join(map(literal, value))}]"

        lines = []
        for name, value in self.plan.known.items():
            text = literal(value)
            if isinstance(value, list):
                text = self.pick(text, f"({text[1:-1]})", f"np.array({text})")
            lines.append(f"{self.spelled(name)} = {text}")
        return lines

    def _body(self, routine):
        plan = self.plan
        self.begin(routine)
        fields, names = [*map(self.field, plan.kept)], [*map(self.spelled, plan.kept)]
        self.is_unpacked = plan.unpacks and routine is plan.step
        lines = self.block(routine.body)
        if self.is_unpacked:
            written = [*zip(fields, names, strict=True)]
            written = written[: -1 if plan.bug == "not_written_back" else None]
            lines += [f"{field} = {name}" for field, name in written]
        if routine.returns:
            lines.append(self._return())
        top = [f"global {', '.join(self._globals)}"] if self._globals else []
        top = [] if plan.frame == "fragment" else top
        top += [f"{', '.join(names)} = {', '.join(fields)}"] * self.is_unpacked
        top += self._known() if routine is plan.step and not self._known_at_top else []
        for name in [*self.needed]:
            if name == "k" or plan.is_array(name):
                storage = self._stages() if name == "k" else self._storage()
                top.append(f"{self.spelled(name)} = {storage}")
        return top + lines

    def _parameter(self, name):
        kind = "int" if self.plan.kind(name) == "integer" else "float"
        kind = "np.ndarray" if self.plan.is_array(name) else kind
        return self.spelled(name) + f": {kind}" * self._has_types

    def _definition(self, routine):
        parameters = [self._owner] * routine.sees_fields
        parameters += map(self._parameter, self.plan.parameters(routine))
        text = ['"""Advance by dt, so that q = q(t + dt)."""'] * self.chance(0.15)
        body = text + self._body(routine)
        return [f"def {routine.name}({', '.join(parameters)}):", *self.indented(body)]

    def _class(self, methods):
        fields = [self.spelled(x) for x, home in self.plan.homes.items() if home == "field"]
        if self.chance(0.25):
            setting = self.indented(f"self.{x} = {x}" for x in fields)
            methods = [[f"def __init__(self, {', '.join(fields)}):", *setting], *methods]
        return ["class Integrator:", *self.indented(joined(*methods).splitlines())]

    def texts(self):
        plan = self.plan
        if plan.frame == "fragment":
            code = joined(self._body(plan.step))
            names = ", ".join([*map(self.spelled, plan.homes), "ncalls"])
            body = self.indented([f"global {names}", *code.splitlines()])
            return code, joined([f"def {plan.step.name}():", *body], self._driver())
        top = [f"{self.spelled('n')} = {plan.extent}"] * (plan.size == "constant")
        top += self._known() * self._known_at_top + ["_cache = {}"] * (plan.bug == "static")
        imports = ["import math", "import numpy as np"] * self.chance(0.3)
        methods = [x for x in plan.routines if x.sees_fields and plan.frame == "object"]
        functions = [self._definition(x) for x in plan.routines if x not in methods]
        definitions, hidden = [*map(self._definition, methods)], []
        if methods and plan.shows_declarations:
            definitions = [self._class(definitions)]
        elif methods:
            hidden = ["class Integrator:", *self.indented(f"{x.name} = {x.name}" for x in methods)]
        code = joined(imports, top, *functions, *definitions)
        return code, joined([code], hidden, self._driver())

    def _value(self, name):
        values = first_values(self.plan, name)
        if not self.plan.is_array(name):
            return repr(values[0])
        return f"np.array({values})" + ".reshape(-1, 3)" * (len(self.subscripts(name)) > 1)

    def _driver(self):
        """The caller. It runs at the level of the module, and leaves its values in `seen`."""
        plan, lines = self.plan, ["ncalls = 0"]
        if plan.force != "helper":
            size = "n, " * (plan.size == "parameter")
            head = "x" if plan.force in _FORCES else f"{size}x, out"
            body = _FORCES.get(plan.force, "out[...] = generic(x)")
            lines.append(f"def {self.spelled('force')}({head}): {body}")
        if plan.size == "global":
            lines.append(f"{self.spelled('n')} = {plan.extent}")
        owner = "object.__new__(Integrator)" if plan.frame == "object" else "SimpleNamespace()"
        lines += [
            f"{self._owner} = {owner}",
            f"{self._owner}.ncalls = 0",
            "own = SimpleNamespace()",
        ]
        # The caller's variables are no globals, which could hide a mistake of the writer.
        prefixes = {"parameter": "own.", "field": f"{self._owner}.", "global": ""}
        places = {name: prefixes[home] + self.spelled(name) for name, home in plan.homes.items()}
        lines += [f"{place} = {self._value(name)}" for name, place in places.items()]
        call = self._invocation(plan.step, [places[x] for x in plan.parameters(plan.step)])
        if plan.step.returns:
            call = f"{', '.join(places[name] for name, _ in plan.step.results)} = {call}"
        for length in LENGTHS:
            lines += [f"{places['dt']} = {length}", call]
        return [*lines, f"seen = [{', '.join(places[name] for name in plan.kept)}]"]
