"""Any text gets an answer or a refusal. The benchmark measures how soon."""

import subprocess
import sys
from random import Random

import pytest
from conftest import invoke
from test_code import LANGEVIN, THERMOSTATS, VERLET, step
from test_meanings import CASES, with_code

import wordcheck

HEAD = "system: newton\nsplit: {S: [a, b]}\nsequence: S\nsolvers:\n  S: |\n"
LONG = 150_000
LOOPS = "".join(f"{' ' * k}for i{k} in range(n):\n" for k in range(19))
MACROS = "".join(f"#define A{k + 1} (A{k} + A{k})\n" for k in range(40))
BEYOND_A_LIMIT = {
    "a long loop": ("operations", "for k in range(10**9):\n  q += dt*p"),
    "an endless loop": ("operations", "while True:\n  q = q"),
    "nested loops": ("operations", LOOPS + " " * 19 + "q[i0] += dt"),
    "a large list": ("operations", "k = [[0]*10**6]*10**6\nq += dt*np.copy(p)"),
    "a large table": ("operations", "k = np.zeros((40, 40, 40, 40, 40)) + 1\nq += dt*p"),
    "lists of lists": ("operations", "a = [1]\n" + "a = [a, a]\n" * 99 + "q += np.array(a)"),
    "many functions": ("operations", "".join(f"def f{k}(q): x = 1\n" for k in range(300))),
    "a tree of calls": (
        "operations",
        "def f(n): return 1 if n < 2 else f(n-1) + f(n-2)\ndef step(q, p): q += f(40)*p",
    ),
    "many overloads": ("operations", "double g(double a) { return a; }\n" * 200),
    "nested classes": (
        "operations",
        "struct S0 { double a; };\n"
        + "".join(f"struct S{k + 1} {{ S{k} a, b; }};\n" for k in range(40))
        + "void step(S40 &s) { q += p; }",
    ),
    "recursion": ("nesting", "def f(x): return f(x)\ndef step(q, p): q += f(p)"),
    "parentheses": ("nesting", "q += " + "(" * 5000 + "p" + ")" * 5000 + ";"),
    "blocks": ("nesting", "{" * 5000 + "q += p;" + "}" * 5000),
    "signs": ("nesting", "q += " + "- " * 5000 + "p;"),
    "open templates": ("nesting", "x = " + "a<" * 5000 + ";"),
    "macros": ("bytes", f"#define A0 p\n{MACROS}q += A40;"),
    "squares": ("degree", "y = q\n" + "y = y*y + y\n" * 40 + "q += dt*y"),
    "a power of integers": ("digits", "c = 9**9**9\nq += dt*np.copy(p)*c"),
}
PADDED = {
    "spaces": "q += dt*p" + " " * LONG + "+ 0\np += dt*F(q)",
    "spaces in C": "q += dt*p" + " " * LONG + ";\np += dt*F(q);",
    "hashes": "q += dt*p\np += dt*F(q)\n" + "#=" * (LONG // 2),
    "slashes": "q += dt*p;\np += dt*F(q);\n" + "/" * LONG,
    "exclamation marks": "q = q + dt*p\np = p + dt*F(q)\n" + "! " * (LONG // 2),
}
PIECES = [*"()[]{},;:=+-*/.&!#\\\n \t%@'\"<>0", "for ", "end", "do i = 1, n\n", "0.5f", "x", "//"]
PIECES += ["randn(n)", "[i]", "return ", "if ", "None", ".x", "(:)"]


def file_with(code):
    return (HEAD + "".join(f"    {line}\n" for line in code.split("\n"))).encode()


@pytest.mark.parametrize("name", BEYOND_A_LIMIT)
def test_code_beyond_a_limit_is_refused_with_its_line_and_that_limit(write, name):
    limit, code = BEYOND_A_LIMIT[name]
    result = invoke("verify", write(file_with(code)), "--limit", "operations=9000")
    assert result.exit_code == 2
    assert f"--limit {limit}=N" in " ".join(result.stderr.split())
    assert "method.yaml:" in result.stderr


@pytest.mark.parametrize("name", PADDED)
def test_padding_changes_nothing(write, name):
    assert wordcheck.verify(write(file_with(PADDED[name]))).weak.order == 1


def _imported(path):
    code = "import sys, wordcheck; wordcheck.load(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", code, str(path)]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    return {name for name in modules if name.startswith("tree_sitter") and "." not in name}


def test_tree_sitter_is_imported_only_for_its_own_languages(write):
    assert not _imported(write(file_with("def step(q, p, dt):\n  q += dt*p")))
    assert not _imported(write(file_with("q += dt*p")))
    assert _imported(write(file_with("q += dt*p;"))) == {"tree_sitter", "tree_sitter_cpp"}


def _mutated(code, random):
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(code))
        inserted = random.choice(["", random.choice(PIECES)])
        code = code[:at] + inserted + code[at + random.choice([0, 1, 1, 5]) :] or "x"
    return code


def _outcome(source, code):
    try:
        wordcheck.load(source)
    except wordcheck.InputError as error:
        assert error.file, (code, error)
        return "refused"
    except Exception as error:
        raise AssertionError(code) from error
    return "read"


@pytest.mark.long
def test_no_mutated_code_crashes(thorough):
    texts = [x for x in (*VERLET, *THERMOSTATS) if isinstance(x, str)]
    keys = {"system": LANGEVIN, "split": {"S": ["a", "b", "c", "A_i"]}}
    outcomes = set()
    for seed in range(20000 if thorough else 400):
        random = Random(seed)
        code = _mutated(random.choice(texts), random)
        outcomes.add(_outcome(step(code) | keys, code))
    assert outcomes == {"read", "refused"}


@pytest.mark.long
def test_no_mutated_construct_crashes(write, thorough):
    outcomes = set()
    for seed in range(20000 if thorough else 600):
        random = Random(seed)
        case = random.choice([*CASES.values()])
        code = _mutated(case["code"], random)
        outcomes.add(_outcome(write(with_code(case | {"code": code})), code))
    assert outcomes == {"read", "refused"}
