"""Seeded fuzzing of the reader. For a long run: python tests/reading/fuzz.py FIRST_SEED COUNT"""

import io
import re
import sys
from pathlib import Path
from random import Random

from wordcheck import InputError, limits
from wordcheck.analysis.verify.tables import Listing
from wordcheck.analysis.verify.verification import verify
from wordcheck.reading.method import MethodFile
from wordcheck.reading.overrides import Overrides
from wordcheck.reading.yaml.source import read_stream
from wordcheck.report.formats import latex
from wordcheck.report.verify.entry import Wanted, entry_of

ROOT = Path(__file__).parents[2]
SAMPLES = [
    path.read_text(encoding="utf-8")
    for path in (*sorted(ROOT.glob("tests/cases/*/*.yaml")), ROOT / "methods" / "baoab.yaml")
]
YAML = [
    *"[]{}:,-&*!|>'\"#%@`?~\t\n\\ 0_",
    *(
        "&a ",
        "*a",
        ": ",
        "- ",
        "\n  ",
        "---\n",
        "{}",
        "[]",
        "null",
        "<<: ",
        "? ",
        "\x00",
        "é",
        '"\\ud800"',
    ),
    *("either", "exp", "compose", "alternate", "from", "symmetric", "unknowns: [x]\n", "A_i", "i"),
    *("1e400", "1e-400", "-1", "I", "0.123456789", "1/0", "W", "h", "pi", "sqrt(2)", "[a,[a,b]]"),
]
LEAVES = [
    "x",
    "k",
    "y_i",
    "y",
    "i",
    "0",
    "1",
    "2",
    "-1",
    "1/2",
    "0.123456789",
    "1e300",
    "pi",
    "I",
    "h",
    "W",
]
SHAPES = [
    *(f"(@){operator}(@)" for operator in "+-*/^"),
    *(f"{name}(@)" for name in ("sqrt", "exp", "log", "sin", "tan", "cosh", "tanh", "V", "-")),
    *("diff(@, x)", "diff(@, @)", "sum(@, i)", "V(@, @)", "@ @", "@²", "√@"),
]
HOSTS = [
    "system:\n  indices: {i: 2}\n  state: [x, y_i]\n  constants: [k]\n  functions: [V]\n"
    '  drift: {a: {x: "@"}, b: {y_i: x, x: "@"}}\nsequence: a b',
    'system: langevin\ncoefficients: {k: "@", x: 1}\nsequence: [O: "@", A: k, B: "@"]',
    "system: {drift: [a], noise: [A]}\ncoefficients: {k: 2, x: 1}\n"
    'sequence: [exp: {a: "h*@", A: "W*@"}]',
    'system: {drift: [a, b]}\ncoefficients: {k: "@", x: 1}\nsequence: [a: k, b: 1, a: 1 - k]',
]


def expression(random, depth):
    if not depth or random.random() < 0.3:
        return random.choice(LEAVES)
    return re.sub("@", lambda _: expression(random, depth - 1), random.choice(SHAPES))


def document(seed):
    random = Random(seed)
    if seed % 2:
        return re.sub("@", lambda _: expression(random, 2), random.choice(HOSTS)).encode()
    tokens = re.findall(r"\w+|\W", random.choice(SAMPLES))
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(tokens))
        new = random.choice([[], [random.choice(YAML)], [random.choice(tokens)]])
        tokens[at : at + random.choice([0, 1, 1, 1, 5])] = new
    return "".join(tokens).encode(random.choice(["utf-8"] * 5 + ["utf-16", "cp1252"]), "ignore")


def outcome(seed):
    """'read' or 'refused'. Any other exception, or an error without a place, is a fault."""
    try:
        source = read_stream(io.BytesIO(document(seed)), "fuzz.yaml")
        verdict = verify(MethodFile(source, Overrides()).method(), 4)
        latex.render(entry_of(verdict, Listing(4), Wanted("latex")).body)
    except limits.LimitError:
        return "refused"
    except InputError as error:
        assert error.file and error.line, error
        return "refused"
    return "read"


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    for seed in range(first, first + count):
        try:
            with limits.time_limit(5):
                outcome(seed)
        except (Exception, limits.OutOfTime) as error:
            print(seed, repr(error)[:150], document(seed)[-200:] if seed % 2 else "")
