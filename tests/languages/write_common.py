"""What the writers of the three languages share: formulas, blocks and comments."""

import ast
import re
from contextlib import contextmanager

from step_plan import When, stem, walk

_OPERATORS = {
    ast.BitXor: ("^", 0),
    ast.Add: ("+", 1),
    ast.Sub: ("-", 1),
    ast.Mult: ("*", 2),
    ast.Div: ("/", 2),
    ast.FloorDiv: ("//", 2),
    ast.Pow: ("**", 3),
}
_TIGHTEST = 4
# Some look like code, or have the marks of another language.
_COMMENTS = (
    "update",
    "p = p + dt*f; see Allen & Tildesley, eq. (3.19)",
    "v(t + dt/2) = v(t) + a(t)*dt/2",
    "---------- next stage ----------",
    "TODO: don't allocate here {slow}",
    "= O(dt^2) =#",
    "end of the first half // return",
    'the "old" values are needed below!',
)


class Writer:
    """A writer gives the text that is pasted, and the source that runs it for two steps."""

    comment_mark = ""
    is_single = False  # whether its literals have single precision

    def __init__(self, plan):
        self.plan, self.chance, self.pick = plan, plan.chance, plan.pick
        self.index, self.axis = self.spelled("index"), self.spelled("axis")
        self.unit = self.pick("  ", "    ", "    ")
        self._gap = self.pick("", " ")
        self._comments = self.pick(0, 0, 0.2)
        self._augments = self.pick(1, 1, 0.5, 0)
        self.begin(plan.step)

    def begin(self, routine):
        self.routine = routine
        self.in_loop = self.is_unpacked = False
        self.depth = 0
        self.entries = {}  # the names for the current entries of tables
        self.introduced = set()  # the local names that the statements have made themselves
        self.needed = {}  # the others, which the top of the routine must make

    @contextmanager
    def having(self, **values):
        before = {name: getattr(self, name) for name in values}
        vars(self).update(values)
        yield
        vars(self).update(before)

    def spelled(self, name):
        return self.plan.spellings.get(name, name)

    def home(self, name):
        if self.is_unpacked and name in self.plan.kept:
            return "unpacked"
        return self.plan.home(name, self.routine)

    def reference(self, name):
        """The name of a value as this routine reaches it."""
        if self.home(name) == "local" and name not in self.introduced:
            self.needed[name] = None
        return self.field(name) if self.home(name) == "field" else self.spelled(name)

    def size(self):
        plan = self.plan
        if plan.size != "query":
            return str(plan.extent) if plan.size == "literal" else self.spelled("n")
        return self.length_of(self.reference(self.some_array()))

    def some_array(self):
        """Name an array that this routine has from its start."""
        arrays = (*self.routine.formals, *self.plan.names_used(self.routine), *self.plan.state)
        given = (x for x in arrays if self.plan.home(x, self.routine) != "local" and x != "m")
        return next(filter(self.plan.is_array, given))

    def bounds(self, loop, count):
        """The first value of a loop and its end, counted from 0."""
        if loop.slip == "short":
            count = str(int(count) - 1) if count.isdigit() else f"{count} - 1"
        return int(loop.slip == "late"), count

    def count(self, repeat):
        return self.spelled("s") if repeat.count == "s" else self.formula(repeat.count)

    def tables_walked(self, repeat):
        """List the tables of a loop, if it needs its counter only to go through all of them."""
        plan, text = self.plan, repr(repeat.body)
        tables = [*dict.fromkeys(re.findall(r"(weights|kicks|drifts)\[s\]", text))]
        rest = re.sub(r"(weights|kicks|drifts)\[s\]", "", text)
        if re.search(r"\bs\b", rest) or any(isinstance(x, When) for x in walk(repeat.body)):
            return []
        is_whole = all(str(len(plan.known[x])) == repeat.count for x in tables)
        is_plain = repeat.slip not in ("short", "late") and plan.bug != "shadowed_counter"
        return tables if is_whole and is_plain else []

    def formula(self, text):
        return self._printed(ast.parse(text, mode="eval").body)[0]

    def whole(self, text):
        """An argument of a call, which is never a member."""
        with self.having(in_loop=False):
            return self.reference(text) if text.isidentifier() else self.formula(text)

    def operand(self, name):
        if not (self.in_loop and self.plan.is_array(name)):
            return self.reference(name)
        return self.member(self.reference(name), self.subscripts(name))

    def subscripts(self, name):
        has_axis = self.plan.shape == "atoms" and name != "m"
        return [self.index, self.axis] if has_axis else [self.index]

    def _printed(self, node):
        """The text of a node, and how tightly it binds."""
        match node:
            case ast.Constant(value):
                return self.real(value) if isinstance(value, float) else str(value), _TIGHTEST
            case ast.Name(name):
                return self.operand(name), _TIGHTEST
            case ast.UnaryOp(_, inner):
                return "-" + self._inside(inner, 3), 2
            case ast.BinOp(left, operator, right):
                return self._binary(left, *_OPERATORS[type(operator)], right)
            case ast.Call(ast.Name(name), arguments):
                return self._call(name, [*map(ast.unparse, arguments)]), _TIGHTEST
        name, *subscripts = re.findall(r"\w+", ast.unparse(node))
        return self._subscripted(name, subscripts), _TIGHTEST

    def _inside(self, node, level, is_right=False):
        text, own = self._printed(node)
        return f"({text})" if own < level or (is_right and text[0] == "-") else text

    def _binary(self, left, sign, level, right):
        if sign == "**" and self.plan.language == "cpp":
            return self.function("pow", [self._printed(x)[0] for x in (left, right)]), _TIGHTEST
        gap = {1: " ", 2: self._gap}.get(level, "")
        first = self._inside(left, level + (sign == "**"))
        return f"{first}{gap}{sign}{gap}{self._inside(right, level + 1, True)}", level

    def _call(self, name, arguments):
        if name in ("draw", "single_draw"):
            return self.draw(is_sized=name == "draw")
        if name == "force":
            value = f"{self.spelled('force')}({self.whole(arguments[0])})"
            return f"(-{value})" if self.plan.force == "gradient" else value
        if name == "neighbour":
            return self.member(self.reference(arguments[0]), [self.neighbour()])
        if name in ("dot", "sum", "norm", "cross"):
            return self.reduction(name, [*map(self.reference, arguments)])
        return self.function(name, [*map(self.formula, arguments)])

    def _subscripted(self, name, subscripts):
        if name in self.entries and subscripts == ["s"]:
            return self.entries[name]
        places = [*map(self.place, subscripts)]
        if name == "k":
            return self.stage(self.reference(name), places[0])
        return self.member(self.reference(name), places)

    def place(self, subscript):
        return self.spelled(subscript)

    def member(self, array, subscripts):
        return array + "".join(f"[{x}]" for x in subscripts)

    def stage(self, stages, place):
        one = f"{stages}[{place}]"
        return self.member(one, self.subscripts("k")) if self.in_loop else one

    def real(self, value):
        return repr(value)

    def spelled_out(self, assign):
        """The value of an update such as `p += x`, as `p + x`."""
        sign = assign.operator[0]
        if sign == "=":
            return assign.value
        return f"{assign.target} {sign} " + (assign.value if sign == "+" else f"({assign.value})")

    def update(self, target, assign):
        if assign.operator != "=" and self.chance(self._augments):
            return f"{target} {assign.operator} {self.formula(assign.value)}"
        return f"{target} = {self.formula(self.spelled_out(assign))}"

    def force_value(self, force):
        value = self.formula(f"force({force.point})")
        return value[1:-1] if self.plan.force == "gradient" else value

    def force_arguments(self, force):
        size = [self.size()] if self.plan.size == "parameter" else []
        return [*size, self.whole(force.point), self.whole(force.target)]

    def is_new(self, target):
        """Tell whether a target is a local name that nothing has used so far."""
        name = stem(target)
        is_used = name in self.introduced or name in self.needed
        return name == target and self.home(name) == "local" and not is_used

    def block(self, statements):
        lines = []
        for statement in statements:
            if self.chance(self._comments):
                lines.append(f"{self.comment_mark} {self.pick(*_COMMENTS)}")
            own = getattr(self, f"write_{type(statement).__name__.lower()}")(statement)
            lines += self.commented(own) if statement.slip == "commented" else own
        return lines

    def inner(self, loop, **values):
        """The body of a loop or a branch, not yet indented."""
        with self.having(depth=self.depth + 1, **values):
            lines = self.block(loop.body)
        return lines + (self.leave(loop.slip) if loop.slip in ("break", "return") else [])

    def commented(self, lines):
        return [f"{self.comment_mark} {line}" for line in lines]

    def indented(self, lines):
        return [line and self.unit + line for line in lines]


def joined(*parts):
    """Join lists of lines into a text, with an empty line between them."""
    return "\n\n".join("\n".join(part) for part in parts if part) + "\n"
