"""A plan as Fortran in free form."""

from step_numbers import LENGTHS, first_values
from step_plan import Assign, walk
from write_common import Writer, joined

_DRAWS = {"gasdev": "gasdev(idum)", "gauss": "gauss()", "named": "next_deviate()"}
_OLD_COMPARISONS = {"<": ".lt.", "<=": ".le.", "==": ".eq.", "!=": ".ne."}
# Each type, with the suffixes that its literals may have.
_REALS = {
    "real(8)": ("d0", "_8", ""),
    "real(dp)": ("_dp",),
    "real(kind=dp)": ("_dp", "d0"),
    "real(real64)": ("_real64",),
    "double precision": ("d0", "d0", ""),
    "real*8": ("d0",),
}


class FortranWriter(Writer):
    comment_mark = "!"

    def __init__(self, plan):
        super().__init__(plan)
        self._real = self.pick(*_REALS)
        self._suffix = self.pick(*_REALS[self._real])
        self.is_single = not self._suffix
        self._owner = (
            self.pick("self", "this") if plan.frame == "object" else self.spelled("object")
        )
        self._has_colons = self.chance(0.2)
        self._has_intents = self.chance(0.7)
        self._is_assumed = plan.size == "query" or self.chance(0.3)
        self._known_at_top = plan.shows_declarations and self.chance(0.6)
        self._end_do = self.pick("end do", "enddo")
        # Without its module, a text with implicit types would not say what its globals are.
        has_globals = "global" in (*plan.homes.values(), plan.size)
        self._is_implicit = (plan.shows_declarations or not has_globals) and self.chance(0.2)
        self._slips = {
            x.target: x
            for routine in plan.routines
            for x in walk(routine.body)
            if isinstance(x, Assign) and x.slip in ("alias", "static", "integer")
        }
        if plan.bug == "integer_variable" and self._is_implicit:
            plan.spellings |= dict.fromkeys(self._slips, "length")

    def begin(self, routine):
        super().begin(routine)
        self._counters, self._top = {}, []

    def real(self, value):
        if (value, self._suffix) == (0.5, "d0") and self.chance(0.1):
            return "5d-1"
        return repr(value) + self._suffix

    def field(self, name):
        return f"{self._owner}%{self.spelled(name)}"

    def length_of(self, array):
        return f"size({array}, 2)" if self.plan.shape == "atoms" else f"size({array})"

    def _colons(self, name):
        return [":"] * len(self.subscripts(name)) if self.plan.shape != "scalar" else []

    def operand(self, name):
        if self._has_colons and self.plan.is_array(name) and not self.in_loop:
            return self.member(self.reference(name), self._colons(name))
        return super().operand(name)

    def place(self, subscript):
        return str(int(subscript) + 1) if subscript.isdigit() else self.spelled(subscript)

    def member(self, array, subscripts):
        """The first subscript runs fastest, so their order is the reverse of C's."""
        return f"{array}({', '.join(reversed(subscripts))})"

    def stage(self, stages, place):
        members = self.subscripts("k") if self.in_loop else self._colons("k")
        return self.member(stages, [place, *members])

    def neighbour(self):
        return f"mod({self.index}, {self.size()}) + 1"

    def function(self, name, arguments):
        return f"{name}({arguments[0]})"

    def reduction(self, name, arrays):
        if name == "norm":
            return self.pick(f"norm2({arrays[0]})", f"sqrt(sum({arrays[0]}**2))")
        if name == "dot" and self.plan.shape == "vector" and self.chance(0.6):
            return f"dot_product({', '.join(arrays)})"
        return f"sum({'*'.join(arrays)})"

    def draw(self, is_sized):
        return _DRAWS[self.plan.generator]

    def write_assign(self, assign):
        if assign.slip == "alias":
            return [f"{self.reference(assign.target)} => {self.reference(assign.value)}"]
        line = f"{self.formula(assign.target)} = {self.formula(self.spelled_out(assign))}"
        if assign.slip == "static" and assign.value == "0.0":
            return []  # the declaration has the value
        if assign.slip == "static":
            self._top.append("logical :: first = .true.")
            return ["if (first) then", *self.indented([line, "first = .false."]), "end if"]
        head, plus, tail = line.rpartition(" + ")
        if plus and self.chance(0.1):
            return [f"{head} &", f"{self.unit}{self.pick('', '& ')}+ {tail}"]
        return [line]

    def write_force(self, force):
        with self.having(in_loop=False):
            if not self.plan.force.startswith("argument"):
                return [f"{self.formula(force.target)} = {self.force_value(force)}"]
            arguments = self.force_arguments(force)
        arguments += [self.reference("epot")] if "energy" in self.plan.force else []
        return [f"call {self.spelled('force')}({', '.join(arguments)})"]

    def _invocation(self, routine, arguments):
        if routine.sees_fields and self.plan.frame == "object":
            return f"{self._owner}%{routine.name}({', '.join(arguments)})"
        return f"{routine.name}({', '.join([self._owner] * routine.sees_fields + arguments)})"

    def write_call(self, call):
        arguments = [self.whole(call.argument(x)) for x in self.plan.parameters(call.routine)]
        text = self._invocation(call.routine, arguments)
        if call.routine.returns:
            return [f"{self.whole(call.argument('out'))} = {text}"]
        return [f"call {text}"]

    def _do(self, counter, start, end, body):
        self._counters[counter] = None
        return [f"do {counter} = {start + 1}, {end}", *self.indented(body), self._end_do]

    def write_loop(self, loop):
        body = self.inner(loop, in_loop=True)
        if self.plan.shape == "atoms":
            body = self._do(self.axis, 0, 3, body)
        return self._do(self.index, *self.bounds(loop, self.size()), body)

    def write_repeat(self, repeat):
        count = self.count(repeat) + " - 1" * (repeat.count == "s")
        return self._do(
            self.spelled(repeat.counter), *self.bounds(repeat, count), self.inner(repeat)
        )

    def write_when(self, when):
        bound = self.place(when.bound) if when.bound.isdigit() else self.reference("count")
        comparison = self.pick(when.comparison.replace("!", "/"), _OLD_COMPARISONS[when.comparison])
        header, body = f"if ({self.spelled('s')} {comparison} {bound})", self.inner(when)
        if len(body) == 1 and self.chance(0.6):
            return [f"{header} {body[0]}"]
        return [f"{header} then", *self.indented(body), "end if"]

    def write_aside(self, aside):
        if aside.kind == "count":
            self._top.append(self.pick("integer, save :: ncalls = 0", "integer :: ncalls = 0"))
            return ["ncalls = ncalls + 1"]
        printing = ("print *, 'E = ', ekin", "write (*, '(a, f12.6)') 'Energy! ', ekin")
        return [self.pick(*printing, "if (verbose) write (*, *) ekin")]

    def leave(self, slip):
        return ["exit" if slip == "break" else "return"]

    def _dimensions(self, name, is_deferred=False):
        if not (self.plan.is_array(name) or name == "k"):
            return ""
        sizes = [self.size(), "3"][: len(self._colons(name))]
        sizes = self._colons(name) if is_deferred else sizes
        return self.member("", [str(self.plan.count)] * (name == "k") + sizes)

    def _declaration(self, name, attributes=(), is_deferred=False):
        kind = "integer" if self.plan.kind(name) == "integer" else self._real
        spelled, dimensions = self.spelled(name), self._dimensions(name, is_deferred)
        if dimensions and self.chance(0.3):
            attributes, dimensions = [f"dimension{dimensions}", *attributes], ""
        colons = " ::" if attributes or self.chance(0.8) else ""
        return f"{', '.join([kind, *attributes])}{colons} {spelled}{dimensions}"

    def _target(self, name):
        return ["target"] * (self.plan.bug == "alias" and self.plan.is_array(name))

    def _dummy(self, name):
        attributes = self._target(name)
        if name == self.routine.by_value:
            attributes.append("value")
        elif self._has_intents:
            is_changed = name in self.plan.changes(self.routine)
            attributes.append("intent(inout)" if is_changed else "intent(in)")
        return self._declaration(name, attributes, self._is_assumed)

    def _local(self, name):
        spelled, assign = self.spelled(name), self._slips.get(name)
        slip = assign.slip if assign in [*walk(self.routine.body)] else ""
        if slip == "alias":
            return [self._declaration(name, ["pointer"], is_deferred=True)]
        if slip == "static" and assign.value == "0.0":
            return [f"{self._real} :: {spelled} = {self.real(0.0)}"]
        if slip == "static":
            return [self._declaration(name, ["save"])]
        has_its_type = slip == "integer" or spelled[0] not in "ijklmn"
        if self._is_implicit and has_its_type and not self._dimensions(name):
            return []
        return [f"integer :: {spelled}" if slip else self._declaration(name, self._target(name))]

    def _known(self):
        lines = []
        for name, value in self.plan.known.items():
            kind, shape = "integer" if name == "count" else self._real, ""
            if isinstance(value, str):
                text = self.formula(value)
            elif name == "rows":
                shape, size = f"({len(value)}, {len(value)})", len(value)
                entries = self._table([x for row in value for x in row])
                text = f"reshape({entries}, [{size}, {size}])"
            else:
                shape, text = f"({len(value)})", self._table(value)
            lines.append(f"{kind}, parameter :: {self.spelled(name)}{shape} = {text}")
        return lines

    def _table(self, entries):
        items = ", ".join(map(self.formula, entries))
        # Entries of several types need to be told which one to take.
        if self.plan.bug or (self.is_single and "outer" in self.plan.known):
            return f"[real(8) :: {items}]"
        return self.pick(f"[{items}]", f"(/ {items} /)")

    def _size_constant(self):
        return [f"integer, parameter :: {self.spelled('n')} = {self.plan.extent}"]

    def _body(self, routine):
        plan = self.plan
        self.begin(routine)
        unpacks = plan.unpacks and routine is plan.step
        with self.having(is_unpacked=unpacks):
            lines = self.block(routine.body)
        if unpacks:
            pairs = ", ".join(f"{self.spelled(x)} => {self.field(x)}" for x in plan.kept)
            lines = [f"associate ({pairs})", *self.indented(lines), "end associate"]
        vectors = [x for x in self.needed if plan.kind(x) in ("vector", "stages")]
        aliases = [x for x, assign in self._slips.items() if assign.slip == "alias"]
        zeroed = [x for x in vectors if plan.zeroed and x not in aliases]
        zeros = [f"{self.spelled(x)} = {self.real(0.0)}" for x in zeroed]
        return self._specification(routine) + zeros + lines

    def _specification(self, routine):
        plan, lines = self.plan, []
        if self._is_implicit:
            lines.append("implicit double precision (a-h, o-z)")
        elif plan.frame != "fragment" and self.chance(0.5):
            lines.append("implicit none")
        if plan.size == "constant" and not plan.shows_declarations:
            lines += self._size_constant()
        if routine.sees_fields:
            kind = "class" if plan.frame == "object" else "type"
            target = ", target" * (plan.bug == "alias")
            lines.append(f"{kind}(system_t), intent(inout){target} :: {self._owner}")
        lines += map(self._dummy, plan.parameters(routine))
        lines += self._known() if routine is plan.step and not self._known_at_top else []
        lines += [line for name in [*self.needed] for line in self._local(name)]
        counters = [x for x in self._counters if not (self._is_implicit and x[0] in "ijklmn")]
        lines += [f"integer :: {', '.join(counters)}"] if counters else []
        return lines + self._top

    def _definition(self, routine):
        kind = "function" if routine.returns else "subroutine"
        dummies = [self._owner] * routine.sees_fields
        dummies += map(self.spelled, self.plan.parameters(routine))
        result = f" result({self.spelled('out')})" * routine.returns
        header = f"{kind} {routine.name}({', '.join(dummies)}){result}"
        body = self._body(routine) + ["return"] * self.chance(0.15)
        return [header, *self.indented(body), f"end {kind}" + self.pick("", f" {routine.name}")]

    def _lasting(self, home):
        """Declare the fields or the globals."""
        lines = []
        for name in (x for x, own in self.plan.homes.items() if own == home):
            is_deferred = self.plan.size == "query" and self.plan.is_array(name)
            attributes = ["allocatable"] * is_deferred + self._target(name) * (home == "global")
            lines.append(self._declaration(name, attributes, is_deferred))
        return lines

    def _module_head(self):
        plan = self.plan
        lines = [f"use support{plan.seed}"] + ["implicit none"] * (not self._is_implicit)
        if "dp" in self._real:
            kind = self.pick("kind(1.0d0)", "selected_real_kind(15)")
            lines.append(f"integer, parameter :: dp = {kind}")
        lines += self._size_constant() * (plan.size == "constant")
        lines += self._known() if self._known_at_top else []
        lines += self._lasting("global")
        if plan.step.sees_fields:
            bound = [f"procedure :: {x.name}" for x in plan.routines if x.sees_fields]
            bindings = ["contains", *self.indented(bound)] * (plan.frame == "object")
            lines += [
                "type :: system_t",
                *self.indented(self._lasting("field")),
                *bindings,
                "end type",
            ]
        return [f"module method{plan.seed}", *self.indented(lines), "contains"]

    def texts(self):
        plan, case = self.plan, self.pick(str, str, str, str.upper)
        head = self._module_head()
        if plan.frame == "fragment":
            code = case(joined(self._body(plan.step)))
            module = joined(
                [*head, f"subroutine {plan.step.name}()", code, "end subroutine", "end module"]
            )
        elif plan.shows_declarations:
            routines = [self.indented(self._definition(x)) for x in plan.routines]
            code = module = case(joined(head, *routines, ["end module"]))
        else:
            code = case(joined(*map(self._definition, plan.routines)))
            module = joined([*head, code, "end module"])
        return code, joined(self._support(), [module], self._driver())

    def _support(self):
        """The module with the force that the text calls."""
        plan, name = self.plan, self.spelled("force")
        lines = [f"module support{plan.seed}", "use prelude"]
        lines += [*self._size_constant() * (plan.size == "global"), "contains"]
        shape = {"scalar": "", "vector": "(3)", "atoms": "(3, 2)"}[plan.shape]
        value = f"generic([x], .{plan.is_noisy}.)"
        value = f"reshape({value}, shape(x))" if shape else f"sum({value})"
        sign = "-" if plan.force == "gradient" else ""
        body = [f"real(8) :: x{shape}, out{shape}", f"out = {sign}{value}"]
        if plan.force.startswith("argument"):
            has_energy = "energy" in plan.force
            dummies = "n, " * (plan.size == "parameter") + "x, out" + ", u" * has_energy
            body = ["real(8) :: u", *body, "u = 1.5"]
            lines += [f"subroutine {name}({dummies})", *body, "end subroutine"]
        elif plan.force != "helper":
            lines += [f"function {name}(x) result(out)", *body, "end function"]
        return [*lines, "end module"]

    def _driver(self):
        plan = self.plan
        lines = [f"subroutine run{plan.seed}()", f"use method{plan.seed}", "implicit none"]
        lines += [f"type(system_t) :: {self._owner}"] * plan.step.sees_fields
        prefixes = {"parameter": "own_", "field": f"{self._owner}%", "global": ""}
        places = {name: prefixes[home] + self.spelled(name) for name, home in plan.homes.items()}
        setting = []
        for name, place in places.items():
            is_integer = plan.kind(name) == "integer"
            value = ", ".join(repr(x) + "d0" * (not is_integer) for x in first_values(plan, name))
            shape = ", ".join(["3"] * len(self.subscripts(name)[1:]) + [str(plan.extent)])
            if plan.homes[name] == "parameter":
                dimensions = f"({shape})" * plan.is_array(name)
                lines.append(f"{'integer' if is_integer else 'real(8)'} :: {place}{dimensions}")
            if plan.is_array(name):
                value = f"reshape([{value}], [{shape}])"
            setting.append(f"{place} = {value}")
        call = self._invocation(plan.step, [places[x] for x in plan.parameters(plan.step)])
        for length in LENGTHS:
            setting += [f"{places['dt']} = {length}d0", f"call {call}"]
        showing = [f"call show({plan.seed}, [{places[name]}])" for name in plan.kept]
        return [*lines, *setting, *showing, "end subroutine"]
