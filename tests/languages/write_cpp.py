"""A plan as C++, which with raw arrays is mostly C."""

from step_bugs import only_scales
from step_layout import is_copy
from step_numbers import LENGTHS, first_values
from write_common import Writer, joined

_DRAWS = {
    "distribution": "dist(rng)",
    "gaussian": "gaussian()",
    "gsl": "gsl_ran_gaussian(rng, 1.0)",
    "named": "next_deviate()",
}


class CppWriter(Writer):
    comment_mark = "//"

    def __init__(self, plan):
        super().__init__(plan)
        self._real = self.pick("double", "double", "double", "real_t")
        self._std = "" if plan.container == "raw" else self.pick("std::", "std::", "")
        self._literals = self.pick(*["plain"] * 5, "short", "exponent", "float", "long")
        self.is_single = self._literals == "float"
        self._has_pointers = self.chance(0.5)  # in place of references
        self._this = self.pick("", "", "this->")
        self._brackets = self.chance(0.4)
        self._declares_late = self.chance(0.7)
        # If the counters shared one variable, a table would be read past its end.
        self._counters_on_top = self.chance(0.2) and plan.bug != "shadowed_counter"
        self._has_const = self.chance(0.6)
        self._braces = self.pick("same line", "same line", "own line", "if needed")
        self._known_at_top = self.chance(0.5) and plan.frame != "fragment"

    def begin(self, routine):
        super().begin(routine)
        self._counters, self._top = {}, {}

    def real(self, value):
        text = repr(value)
        if self._literals == "short":
            return text[:-1] if text.endswith(".0") else text.removeprefix("0")
        if self._literals == "exponent":
            return "5e-1" if value == 0.5 else text + "e0"
        # A long double may not stand in the braces of a table, or beside a valarray.
        if self._literals == "long" and self.plan.container == "raw" and not self.plan.known:
            return text + "L"
        return text + "f" * self.is_single

    def field(self, name):
        if self.plan.frame == "object":
            return self._this + self.spelled(name)
        return self.spelled("object") + ("->" if self._has_pointers else ".") + self.spelled(name)

    def _is_pointer(self, name, routine):
        """Tell whether a routine takes this number by its address."""
        plan = self.plan
        is_shared = name in plan.parameters(routine) and name in plan.changes(routine)
        is_shared = is_shared and not routine.returns and name != routine.by_value
        return self._has_pointers and plan.shape == "scalar" and is_shared

    def reference(self, name):
        text = super().reference(name)
        return f"(*{text})" if self._is_pointer(name, self.routine) else text

    def length_of(self, array):
        return f"{array}.size()"

    def neighbour(self):
        return f"({self.index} + 1) % {self.size()}"

    def function(self, name, arguments):
        return f"{self._std}{name}({', '.join(arguments)})"

    def reduction(self, name, arrays):
        a, b = arrays[0], arrays[-1]
        if self.plan.container == "Vec3":
            return f"{name}({', '.join(arrays)})"
        if self.plan.container == "valarray":
            total = f"{a}.sum()" if name == "sum" else f"({a} * {b}).sum()"
            return self.function("sqrt", [total]) if name == "norm" else total
        if name == "sum":
            return f"std::accumulate({a}.begin(), {a}.end(), 0.0)"
        return f"std::inner_product({a}.begin(), {a}.end(), {b}.begin(), 0.0)"

    def draw(self, is_sized):
        if self.plan.generator == "distribution":
            keyword = self.pick("", "static ")
            self._top["dist"] = f"{keyword}std::normal_distribution<double> dist(0.0, 1.0);"
        return _DRAWS[self.plan.generator]

    def _type(self, name):
        plan = self.plan
        if not (plan.is_array(name) or (name == "k" and plan.shape != "scalar")):
            return "int" if plan.kind(name) == "integer" else self._real
        member = "std::array<double, 3>" if self.subscripts(name)[1:] else "double"
        if plan.container == "array":
            return f"{self._std}array<double, {self.size()}>"
        return "Vec3" if plan.container == "Vec3" else f"{self._std}{plan.container}<{member}>"

    def _is_raw(self, name):
        return self.plan.container == "raw" and (name == "k" or self.plan.is_array(name))

    def _variable(self, name):
        """Declare a name, with no value and no semicolon."""
        stages = f"[{self.plan.count}]" * (name == "k")
        if self._is_raw(name):
            axis = "[3]" * len(self.subscripts(name)[1:])
            return f"{self._real} {self.spelled(name)}{stages}[{self.size()}]{axis}"
        return f"{self._type(name)} {self.spelled(name)}{stages}"

    def _local(self, name):
        plan, spelled = self.plan, self.spelled(name)
        if plan.container in ("vector", "valarray") and name == "k":
            kind = self._type(name)
            return [f"std::vector<{kind}> k({plan.count}, {kind}({self.size()}));"]
        if plan.container in ("vector", "valarray") and plan.is_array(name):
            return [f"{self._variable(name)}({self.size()});"]
        if name != "k" and not plan.is_array(name):
            return [self._variable(name) + " = 0" * plan.zeroed + ";"]
        if plan.size == "parameter":  # an array of variable length takes no first value
            zeroing = [f"memset({spelled}, 0, sizeof {spelled});"] if plan.zeroed else []
            return [f"{self._variable(name)};", *zeroing]
        if self.chance(0.15):  # it is written before it is read, unless a bug says otherwise
            return [f"static {self._variable(name)};"]
        zeros = self.pick(" = {}", " = {0}" if self._is_raw(name) else "{}")
        return [f"{self._variable(name)}{zeros if plan.zeroed else ''};"]

    def _target(self, target, may_be_auto=False):
        """The left side of `=`, which declares a new name if it can."""
        is_whole = self.plan.is_whole(target)
        can_declare = self._declares_late and not self.depth and self.is_new(target)
        if not can_declare or self._is_raw(target):
            return self._bare(self.formula(target))
        self.introduced.add(target)
        kind = "auto" if may_be_auto and is_whole and self.chance(0.5) else self._type(target)
        return f"{self._const(target)}{kind} {self.spelled(target)}"

    def _const(self, name):
        return "const " * (self._has_const and self.plan.writes(self.routine.body).count(name) == 1)

    @staticmethod
    def _bare(text):
        return text[1:-1] if text.startswith("(*") else text

    def _address(self, text):
        return text[2:-1] if text.startswith("(*") else f"&{text}"

    def write_assign(self, assign):
        target = assign.target
        if assign.operator != "=":
            return [self.update(self._bare(self.formula(target)), assign) + ";"]
        value = self.formula(assign.value)
        if kind := self._own_declaration(assign):
            self.introduced.add(target)
            return [f"{kind}{self.spelled(target)} = {value};"]
        if is_copy(self.plan, assign) and self._is_raw(target) and not self.in_loop:
            return [self._raw_copy(self.reference(target), value)]
        return [f"{self._target(target, is_copy(self.plan, assign))} = {value};"]

    def _own_declaration(self, assign):
        """The type before the name, for an assignment that must declare it."""
        if assign.slip == "alias" and self.plan.container == "raw":
            return "auto " if self.plan.shape == "atoms" else f"{self._real} *"
        kinds = {
            "alias": "auto &",
            "static": f"static {self._const(assign.target)}{self._real} ",
            "integer": "int ",
            "declared again": f"{self._real} ",
        }
        return f"{self._real} " if assign.target == "change" else kinds.get(assign.slip)

    def _raw_copy(self, target, source):
        if self.plan.shape == "vector" and self.chance(0.4):
            return f"std::copy({source}, {source} + {self.size()}, {target});"
        count = "3 * " * (self.plan.shape == "atoms") + self.size()
        return f"memcpy({target}, {source}, {count} * sizeof({self._real}));"

    def write_force(self, force):
        with self.having(in_loop=False):
            if self.plan.force.startswith("argument"):
                return [self._force_into_argument(force)]
            value = self.force_value(force)
            if "energy" not in self.plan.force:
                return [f"{self._target(force.target, self.plan.force != 'gradient')} = {value};"]
            is_first = self.plan.force == "force and energy"
            if self.chance(0.4):
                member = "first" if is_first else "second"
                return [f"{self._target(force.target)} = {value}.{member};"]
            targets = [self.whole(force.target), self.reference("epot")]
            return [f"std::tie({', '.join(targets if is_first else targets[::-1])}) = {value};"]

    def _force_into_argument(self, force):
        arguments = self.force_arguments(force)
        if self._has_pointers and self.plan.shape == "scalar":
            arguments[-1] = self._address(arguments[-1])
        if "energy" in self.plan.force:
            arguments.append("&" * self._has_pointers + self.reference("epot"))
        return f"{self.spelled('force')}({', '.join(arguments)});"

    def _invocation(self, routine, argument):
        """`argument` gives the text that is passed for a parameter."""
        arguments = [self.spelled("object")] * (routine.sees_fields and self.plan.frame == "record")
        for name in self.plan.parameters(routine):
            text = argument(name)
            arguments.append(self._address(text) if self._is_pointer(name, routine) else text)
        return f"{routine.name}({', '.join(arguments)})"

    @staticmethod
    def _received(targets, call):
        if len(targets) > 1:
            return f"std::tie({', '.join(targets)}) = {call};"
        return f"{targets[0]} = {call};" if targets else f"{call};"

    def write_call(self, call):
        text = self._invocation(call.routine, lambda name: self.whole(call.argument(name)))
        if not call.routine.returns or call.slip == "dropped":
            return [f"{text};"]
        targets = [self.whole(call.argument(name)) for name, _ in call.routine.results]
        return [self._received(targets, text)]

    def _braced(self, header, body, is_optional=True):
        is_single = len(body) == 1 and not body[0].startswith(("//", "/*", self._real))
        if self._braces == "if needed" and is_optional and is_single:
            return [header, *self.indented(body)]
        opening = [header, "{"] if self._braces == "own line" else [header + " {"]
        return [*opening, *self.indented(body), "}"]

    def _for(self, counter, start, end):
        kind = "std::size_t " if ".size()" in end and self.chance(0.7) else "int "
        if self._counters_on_top:
            kind, self._counters[counter] = "", None
        advance = self.pick(f"++{counter}", f"{counter}++")
        return f"for ({kind}{counter} = {start}; {counter} < {end}; {advance})"

    def write_loop(self, loop):
        has_range = self.plan.shape == "vector" and self.plan.container not in ("raw", "Vec3")
        if has_range and loop.slip in ("", "copies") and only_scales(self.plan, loop):
            (assign,) = loop.body
            kind = self.pick("auto ", "double ") + "&" * (loop.slip != "copies")
            header = f"for ({kind}value : {self.whole(assign.target)})"
            return self._braced(header, [f"value *= {self.formula(assign.value)};"])
        header = self._for(self.index, *self.bounds(loop, self.size()))
        body = self.inner(loop, in_loop=True)
        if self.plan.shape == "atoms":
            body = self._braced(self._for(self.axis, 0, "3"), body)
        return self._braced(header, body)

    def write_repeat(self, repeat):
        tables = self.tables_walked(repeat)
        if len(tables) == 1 and self.chance(0.6):
            kind = self.pick("double ", "const auto &")
            header = f"for ({kind}entry : {self.spelled(tables[0])})"
            return self._braced(header, self.inner(repeat, entries={tables[0]: "entry"}))
        header = self._for(self.spelled(repeat.counter), *self.bounds(repeat, self.count(repeat)))
        return self._braced(header, self.inner(repeat))

    def write_when(self, when):
        header = f"if ({self.spelled('s')} {when.comparison} {self.formula(when.bound)})"
        return self._braced(header, self.inner(when))

    def write_aside(self, aside):
        if aside.kind == "count":
            self._top["ncalls"] = self.pick("static long ncalls = 0;", "")
            return [self.pick("++ncalls;", "ncalls += 1;")]
        return self.pick(
            ['printf("E = %g; // kinetic\\n", ekin);'],
            ['std::cout << "E = " << ekin << std::endl;'],
            ["history.push_back(ekin);"],
            ['if (verbose) fprintf(stderr, "%g\\n", ekin);'],
        )

    def commented(self, lines):
        return self.pick(
            super().commented(lines), ["/*", *lines, "*/"], ["#if 0", *lines, "#endif"]
        )

    def leave(self, slip):
        return ["break;"] if slip == "break" else [self._return()]

    def _return(self):
        with self.having(in_loop=False):
            values = [self.formula(value) for _, value in self.routine.results]
        if len(values) > 1:
            return f"return {{{', '.join(values)}}};"
        return f"return {values[0]};" if values else "return;"

    def _known(self):
        def literal(value):
            if isinstance(value, str):
                return self.formula(value)
            return "{" + ", ".join(map(literal, value)) + "}"

        lines = []
        for name, value in self.plan.known.items():
            kind, shape = "int" if name == "count" else self._real, ""
            if isinstance(value, list):
                shape = f"[{self.pick('', len(value))}]" + f"[{len(value)}]" * (name == "rows")
            keyword = self.pick("const", "static const")
            lines.append(f"{keyword} {kind} {self.spelled(name)}{shape} = {literal(value)};")
        return lines

    def _unpacking(self):
        plan, lines = self.plan, []
        for name in plan.kept:
            field = f"this->{self.spelled(name)}" if plan.frame == "object" else self.field(name)
            is_copied = plan.bug == "not_written_back" and name == plan.kept[-1]
            lines.append(f"auto {'' if is_copied else '&'}{self.spelled(name)} = {field};")
        return lines

    def _body(self, routine):
        plan = self.plan
        self.begin(routine)
        self.is_unpacked = plan.unpacks and routine is plan.step
        lines = self.block(routine.body) + ([self._return()] if routine.returns else [])
        top = self._unpacking() if self.is_unpacked else []
        top += self._known() if routine is plan.step and not self._known_at_top else []
        top += [f"int {', '.join(self._counters)};"] if self._counters else []
        top += [line for name in [*self.needed] for line in self._local(name)]
        return [*top, *filter(None, self._top.values()), *lines]

    def _parameter(self, name, routine):
        spelled, is_changed = self.spelled(name), name in self.plan.changes(routine)
        if self._is_raw(name):
            const = "const " * (self._has_const and not is_changed)
            forms = ("(*{})[3]", "{}[][3]") if self.subscripts(name)[1:] else ("*{}", "{}[]")
            return f"{const}{self._real} {forms[self._brackets].format(spelled)}"
        if self._is_pointer(name, routine):
            return f"{self._real} *{spelled}"
        is_copied = routine.returns or name == routine.by_value
        is_shared = not is_copied if is_changed else self.plan.is_array(name)
        # Only a const reference is sure to bind to whatever the caller has.
        const = "const " * (is_shared and not is_changed)
        return f"{const}{self._type(name)} {'&' * is_shared}{spelled}"

    def _header(self, routine, prefix=""):
        parameters = [self._parameter(x, routine) for x in self.plan.parameters(routine)]
        if routine.sees_fields and self.plan.frame == "record":
            parameters.insert(0, f"System {'&*'[self._has_pointers]}{self.spelled('object')}")
        kinds = [self._type(name) for name, _ in routine.results]
        result = {0: "void", 1: "{}", 2: "std::pair<{}>"}.get(len(kinds), "std::tuple<{}>")
        return f"{result.format(', '.join(kinds))} {prefix}{routine.name}({', '.join(parameters)})"

    def _definition(self, routine, prefix=""):
        is_method = routine.sees_fields and self.plan.frame == "object"
        keyword = "" if is_method else self.pick("", "", "static ", "inline ")
        return self._braced(keyword + self._header(routine, prefix), self._body(routine), False)

    def _kept_in(self, home):
        return [f"{self._variable(x)};" for x, own in self.plan.homes.items() if own == home]

    def _structure(self, methods):
        opening = self.pick(["struct System {"], ["class System {", "public:"])
        return [*opening, *self.indented(self._kept_in("field") + methods), "};"]

    def texts(self):
        plan, n = self.plan, self.spelled("n")
        hidden = [f"const int {n} = {plan.extent};"] * (plan.size == "global") + self._force()
        if plan.frame == "fragment":
            code = joined(self._body(plan.step))
            wrapped = [*self._kept_in("global"), f"void {plan.step.name}() {{", code, "}"]
            return code, self._source(hidden, wrapped)
        forms = (f"#define {n} 3", f"constexpr int {n} = 3;", f"static const int {n} = 3;")
        top = [self.pick(*forms)] * (plan.size == "constant")
        known = self._known() if self._known_at_top else []
        methods = [x for x in plan.routines if x.sees_fields and plan.frame == "object"]
        helpers = [self._definition(x) for x in plan.routines if x not in methods]
        record = self._structure([]) if plan.frame == "record" else []
        if plan.shows_declarations:
            inside = [line for x in methods for line in ("", *self._definition(x))]
            own = self._structure(inside) if methods else []
            includes = ["#include <cmath>"] * self.chance(0.3)
            code = joined(includes, top, self._kept_in("global"), known, record, *helpers, own)
            return code, self._source(hidden, [code])
        own = self._structure([f"{self._header(x)};" for x in methods]) if methods else []
        rest = joined(known, *helpers, *(self._definition(x, "System::") for x in methods))
        code = joined(top, [rest.rstrip()])
        return code, self._source(hidden, [*top, *self._kept_in("global"), *record, *own, rest])

    def _force(self):
        """Define the force that the text calls. The templates serve every container."""
        plan, name = self.plan, self.spelled("force")
        fill = f"generic(flat(x), {plan.members}, {int(plan.is_noisy)}, flat(out));"
        if plan.force.startswith("argument"):
            size = "int, " * (plan.size == "parameter")
            energy = f", double {'&*'[self._has_pointers]}u" * ("energy" in plan.force)
            # A template cannot take an array of variable length by reference.
            arrays = "X x, O out" if plan.container == "raw" else "const X &x, O &&out"
            head = f"template <class X, class O> void {name}({size}{arrays}{energy})"
            return [f"{head} {{ {fill} {'*flat(u) = 1.5;' * bool(energy)} }}"]
        if plan.force == "helper":
            return []
        kind = "std::array<double, 3>" if plan.container == "array" else self._type("q")
        result = {
            "gradient": f"{kind}(-out)",
            "force and energy": "std::make_pair(out, 1.5)",
            "energy and force": "std::make_pair(1.5, out)",
        }.get(plan.force, "out")
        return [f"auto {name}(const {kind} &x) {{ {kind} out = x; {fill} return {result}; }}"]

    def _source(self, hidden, pasted):
        lines = [f"namespace program{self.plan.seed} {{", *hidden, *pasted, *self._driver(), "}"]
        return joined([*lines, f"#undef {self.spelled('n')}"])

    def _driver(self):
        plan, owner = self.plan, self.spelled("object")
        lines = ["void run() {", *(["System object;"] if plan.step.sees_fields else [])]
        if plan.frame == "record":
            handle = "auto {} = &object;" if self._has_pointers else "auto &{} = object;"
            lines.append(handle.format(owner))
        prefixes = {"parameter": "", "field": "object.", "global": ""}
        places = {name: prefixes[home] + self.spelled(name) for name, home in plan.homes.items()}
        for name, place in places.items():
            values = first_values(plan, name)
            if plan.kind(name) == "integer":
                lines.append(f"{'int ' * (plan.homes[name] == 'parameter')}{place} = {values[0]};")
                continue
            lines += [f"{self._variable(name)};"] * (plan.homes[name] == "parameter")
            if plan.container in ("vector", "valarray") and plan.is_array(name):
                lines.append(f"{place}.resize({plan.extent});")
            lines.append(f"put(flat({place}), {{{', '.join(map(repr, values))}}});")
        call = "object." * (plan.frame == "object") + self._invocation(plan.step, places.get)
        results = [places[name] for name, _ in plan.step.results]
        for length in LENGTHS:
            lines += [f"{places['dt']} = {length};", self._received(results, call)]
        lines += [f"show({plan.seed}, flat({places[x]}), {plan.members});" for x in plan.kept]
        return [*lines, "}"]
