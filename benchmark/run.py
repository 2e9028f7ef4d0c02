"""The speed targets, as ratios within one run: `make bench`. Prints a Markdown table.

Each figure is the least wall time of a few runs of a whole command. The baseline is measured
between them, so that a busy machine slows both alike.
"""

import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from itertools import chain
from pathlib import Path

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
WORDCHECK = str(Path(sys.executable).with_name("wordcheck"))
BASELINE = [sys.executable, "-c", "import sympy"]
RUNS = 5


def once(command, statuses=(0,)):
    """Seconds and peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        sys.exit(f"exit status {process.returncode}: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def against(command, other, runs=RUNS, statuses=(0,)):
    """The best seconds and megabytes of two commands that are run in turn."""
    pairs = [(once(command, statuses), once(other)) for _ in range(runs)]
    return [tuple(map(min, zip(*side, strict=True))) for side in zip(*pairs, strict=True)]


def ratio(*arguments, runs=RUNS, statuses=(0,)):
    command = [WORDCHECK, *map(str, arguments)]
    (seconds, megabytes), (baseline, _) = against(command, BASELINE, runs, statuses)
    return seconds / baseline, megabytes


def row(work, measured, target, met, megabytes=None):
    memory = f"{megabytes:.0f} MB" if megabytes else ""
    print(
        f"| {work} | {measured} | {memory} | {target} | {'met' if met else 'MISSED'} |", flush=True
    )
    return met


def command_row(work, measures, times, memory=None):
    """The worst of several measurements against one target."""
    worst, megabytes = map(max, zip(*measures, strict=True))
    target = f"{times} ×" + (f", {memory} MB" if memory else "")
    return row(
        work,
        f"{worst:.2f} ×",
        target,
        worst <= times and megabytes <= (memory or megabytes),
        megabytes,
    )


def plain_jacobian_pass(depth):
    """The textbook recursion, on the Langevin system. Gives the number of surviving words."""
    import sympy

    q, p, m = (sympy.symbols(f"{name}1:3", positive=name == "m") for name in "qpm")
    gamma, sigma = sympy.symbols("gamma sigma")
    force = [-sympy.Function("V")(*q).diff(x) for x in q]
    fields = [
        (2, [p[0] / m[0], p[1] / m[1], 0, 0]),
        (2, [0, 0, *force]),
        (2, [0, 0, -gamma * p[0], -gamma * p[1]]),
        (1, [0, 0, sigma * sympy.sqrt(m[0]), 0]),
        (1, [0, 0, 0, sigma * sympy.sqrt(m[1])]),
    ]
    functions = {grade: [] for grade in range(depth + 1)} | {0: [sympy.Matrix([*q, *p])]}
    for grade in range(depth):
        for function in functions[grade]:
            jacobian = function.jacobian([*q, *p])
            for own, field in fields:
                if grade + own <= depth and any(new := (jacobian * sympy.Matrix(field)).expand()):
                    functions[grade + own].append(new)
    return sum(map(len, functions.values())) - 1


def jacobian_rows(folder):
    """These come last: a child would inherit the memory that they use as its own peak."""
    import wordcheck
    from wordcheck.engine.fields.basis import Basis

    ours = []
    for _ in range(RUNS):
        system, start = wordcheck.load("baoab").system, time.perf_counter()
        basis = Basis(system)
        survivors = sum(len(basis.words(grade)) for grade in range(1, 13))
        ours.append(time.perf_counter() - start)
    import sympy  # noqa: F401  (its import is no part of the pass)

    start = time.perf_counter()
    assert plain_jacobian_pass(12) == survivors == 846
    gain = (time.perf_counter() - start) / min(ours)
    work = "Jacobian pass, Langevin to weight 6, against `Matrix.jacobian`"
    yield row(work, f"{gain:.0f} times faster", "30 times", gain >= 30)


def scaling_row(work, small, large, runs=3):
    (big, big_memory), (little, little_memory) = against(
        [WORDCHECK, *large], [WORDCHECK, *small], runs
    )
    measured = f"{big / little:.1f} times the time, {big_memory / little_memory:.1f} the memory"
    return row(
        work, measured, "15 times", max(big / little, big_memory / little_memory) <= 15, big_memory
    )


def per_byte_row(work, small, large):
    """The output itself is quadratic in the stages, so the cost is counted for each byte of it."""
    measures = against([WORDCHECK, *large], [WORDCHECK, *small], 1)
    sizes = [len(output(*arguments)) for arguments in (large, small)]
    time_taken, memory = (
        (big / sizes[0]) / (little / sizes[1]) for big, little in zip(*measures, strict=True)
    )
    measured = f"for each byte, {time_taken:.2f} times the time, {memory:.2f} the memory"
    return row(work, measured, "2 times", max(time_taken, memory) <= 2, measures[0][1])


def output(*arguments):
    return subprocess.run([WORDCHECK, *map(str, arguments)], capture_output=True, check=True).stdout


def sharp(*arguments, runs=3):
    """As `ratio`, for a `verify -q` that must not end with a lower bound."""
    assert b"at least" not in output("verify", "-q", *arguments), arguments
    return ratio("verify", "-q", *arguments, runs=runs)


def high_order_rows(folder):
    speed = CASES / "speed"
    for name, times in (
        ("suzuki8", 3),
        ("suzuki10", 5),
        ("kahan-li8-4-parts", 2),
        ("kahan-li8-20-parts", 3),
    ):
        yield command_row(f"`verify -q {name}.yaml`", [sharp(speed / f"{name}.yaml")], times, 150)
    table = (ROOT / "methods" / "sofroniou10.yaml").read_text()
    (folder / "cut.yaml").write_text(re.sub(r"(0\.\d{8})\d+", r"\1", table))
    yield command_row("`verify -q`, sofroniou10 cut to 8 digits", [sharp("cut.yaml")], 3, 150)
    dense = sharp("kahan-li8", "--system", CASES / "systems" / "trigonometric.yaml")
    yield command_row("`verify -q`, order 8 on a dense trigonometric system", [dense], 10, 150)
    bch = ["modified", "strang", "--format", "csv", "--max-weight"]
    yield command_row("`modified strang --max-weight 16`", [ratio(*bch, 16, runs=3)], 5, 150)
    times, megabytes = ratio(*bch, 20, "--limit", "letters=20", runs=1)
    yield row("the same to weight 20", f"{times:.2f} ×", "1000 MB", megabytes <= 1000, megabytes)
    eighth = ["solve", speed / "composition8.yaml", "--order", 8, "--format", "json"]
    found, (times, megabytes) = (
        len(json.loads(output(*eighth))["solutions"]),
        ratio(*eighth, runs=2),
    )
    met = found >= 40 and times <= 30 and megabytes <= 150
    measured, target = f"{found} solutions in {times:.2f} ×", "40 in 30 ×, 150 MB"
    yield row("`solve composition8.yaml --order 8`", measured, target, met, megabytes)
    least = ratio("solve", speed / "six-stages.yaml", "--order", 4, "--minimize", runs=2)
    yield command_row("`solve six-stages.yaml --order 4 --minimize`", [least], 10, 150)


def rows(folder):
    unknowns = {part: [f"{part}{k}" for k in range(1, 9)] for part in "ab"}
    sixteen = folder / "sixteen.yaml"
    sixteen.write_text(
        f"system: {{drift: [a, b]}}\nunknowns: {unknowns['a'] + unknowns['b']}\n"
        f"sequence: [alternate: {unknowns}]\n"
    )
    (folder / "two.yaml").write_text("system: {drift: [a, b]}\n")
    published = sorted([*CASES.glob("deterministic/*"), *CASES.glob("stochastic/*")])
    symbolic = [
        ["words", "baoab", "--all"],
        ["explain", "baoab", "A_1 a b"],
        ["explain", "baoab", "--observable", "q_1^2"],
        ["compare", "baoab", "aboba", "--max-weight", "7/2"],
        ["modified", "strang"],
        ["invariant", "baoab"],
        [
            "invariant",
            "--system",
            "langevin",
            "--sequence",
            "[O: 1, alternate: {A: [7/24, 3/4, -1/24], B: [2/3, -2/3, 1]}]",
        ],
        *(["invariant", name, "--harmonic"] for name in ("baoab", "aboba", "obabo", "baoa")),
    ]
    yield command_row("`--help`", [ratio("--help")], 0.4)
    yield command_row("`verify baoab.yaml`", [ratio("verify", "baoab.yaml", runs=15)], 0.9, 150)
    deep = ratio("verify", "baoab.yaml", "--max-weight", 5, "--format", "csv")
    yield command_row("`verify baoab.yaml --max-weight 5 --format csv`", [deep], 10, 300)
    yield command_row(
        "`verify` of the whole catalogue", [ratio("verify", ROOT / "methods", runs=2)], 12, 150
    )
    cases = [ratio("verify", case, runs=2) for case in published]
    yield command_row("`verify`, the slowest deterministic or stochastic case", cases, 5, 300)
    examples = [ratio(*arguments, runs=2) for arguments in symbolic]
    yield command_row(
        "`words`, `explain`, `compare`, `modified`, `invariant`: the slowest", examples, 5
    )
    yield command_row(
        "`modified strang --max-weight 12`", [ratio("modified", "strang", "--max-weight", 12)], 5
    )
    yield command_row("`simulate baoab`", [ratio("simulate", "baoab", runs=2)], 50)
    for order, times in ((6, 2), (8, 10)):
        measure = ratio("conditions", sixteen, "--order", order, "--format", "json")
        yield command_row(f"`conditions`, order {order} in 16 unknowns", [measure], times)

    def repeated(system, unit, count, weight):
        return [
            "verify",
            "--system",
            system,
            "--sequence",
            unit * count,
            "--max-weight",
            weight,
            "--format",
            "csv",
        ]

    langevin = (repeated("langevin", "B A O A B ", count, "4") for count in (5, 50))
    yield scaling_row("Langevin to weight 4, 5 to 50 noisy stages", *langevin)
    letters = (repeated(str(folder / "two.yaml"), "a b ", count, "8") for count in (35, 350))
    yield scaling_row("two letters to weight 8, 70 to 700 stages", *letters)
    deeper = (repeated("langevin", "B A O A B ", count, "5") for count in (5, 50))
    yield per_byte_row("Langevin to weight 5, 5 to 50 noisy stages", *deeper)


def slowest(cases):
    return [ratio("verify", case, runs=2) for case in sorted(cases)]


def as_run_rows(folder):
    """Methods as they are coded, and the questions by which one is chosen."""
    quicsort = CASES / "coded" / "quicsort.yaml"
    coded = slowest({*CASES.glob("coded/*")} - {quicsort})
    yield command_row("`verify`, the slowest coded case", coded, 5, 300)
    yield command_row("`verify quicsort.yaml`", slowest([quicsort]), 15, 300)
    yield command_row(
        "`verify`, the slowest case of other orders", slowest(CASES.glob("orders/*")), 5
    )
    ranking = ratio("rank", "--system", "langevin", "--stages", 5, runs=2)
    yield command_row("`rank --system langevin --stages 5`", [ranking], 30)
    yield command_row(
        "`verify baoab --index i=50 -q`", [sharp("baoab", "--index", "i=50", runs=9)], 2
    )
    integrator = "MTSLangevinIntegrator(300, 1, 0.004, [(0, 1), (1, 4)])"
    code = f"from openmm import *; print(XmlSerializer.serialize({integrator}))"
    (folder / "mts.xml").write_bytes(subprocess.check_output([sys.executable, "-c", code]))
    yield command_row(
        "`verify`, the XML of `MTSLangevinIntegrator`", [ratio("verify", "mts.xml")], 2
    )


DORMAND_PRINCE = """1/5
3/40 9/40
44/45 -56/15 32/9
19372/6561 -25360/2187 64448/6561 -212/729
9017/3168 -355/33 46732/5247 49/176 -5103/18656
35/384 0 500/1113 125/192 -2187/6784 11/84
35/384 0 500/1113 125/192 -2187/6784 11/84 0"""


def in_lines(lines):
    """A method file whose one stage is these lines, for x' = f(x)."""
    system = {"state": ["x"], "functions": ["f"], "drift": {"a": {"x": "f(x)"}}}
    return json.dumps({"system": system, "solvers": {"a": lines}, "sequence": "a"})


def runge_kutta_lines(table):
    def point(row):
        terms = (f"{float(Fraction(c)):.16g}*k{j}" for j, c in enumerate(row.split()) if c != "0")
        return f"x + dt*({' + '.join(terms)})"

    *rows, weights = table.splitlines()
    stages = [{f"k{k + 1}": f"f({point(row)})"} for k, row in enumerate(rows)]
    return [{"k0": "f(x)"}, *stages, {"x": point(weights)}]


def openmm_program(path, substeps=1, chained=0):
    """Velocity Verlet in substeps, whose length goes through a chain of globals."""
    code = f"""
from openmm import CustomIntegrator, XmlSerializer
integrator = CustomIntegrator(0.002)
for k in range({chained} + 1):
    integrator.addGlobalVariable(f"g{{k}}", 0)
    integrator.addComputeGlobal(f"g{{k}}", f"g{{k - 1}}" if k else "dt/{substeps}")
for _ in range({substeps}):
    for name, step in (("v", "f/(2*m)"), ("x", "v"), ("v", "f/(2*m)")):
        integrator.addComputePerDof(name, f"{{name}}+g{chained}*{{step}}")
print(XmlSerializer.serialize(integrator))"""
    path.write_bytes(subprocess.check_output([sys.executable, "-c", code]))
    return ["verify", "-q", path]


def spelling_rows(folder):
    """A method costs about as much in one spelling as in another, and long ones in proportion."""
    yield command_row(
        "`rank --system newton`", [ratio("rank", "--system", "newton", runs=2)], 10, 150
    )
    decimals = sharp(CASES / "same" / "decimals-in-lines.yaml")
    yield command_row("`verify -q decimals-in-lines.yaml`", [decimals], 3, 150)
    (folder / "dopri.yaml").write_text(in_lines(runge_kutta_lines(DORMAND_PRINCE)))
    work = "`verify -q`, seven stages of order 5 in lines, with 16 digits"
    yield command_row(work, [sharp("dopri.yaml")], 4, 150)
    substeps = (openmm_program(folder / f"{n}.xml", substeps=n) for n in (60, 600))
    yield scaling_row("OpenMM, 60 to 600 substeps", *substeps)
    chains = (openmm_program(folder / f"g{n}.xml", chained=n) for n in (100, 1000))
    yield scaling_row("OpenMM, 100 to 1000 chained globals", *chains)
    for n in (100, 1000):
        (folder / f"{n}.yaml").write_text(in_lines([{"x": f"x + dt*f(x)/{n}"}] * n))
    yield scaling_row(
        "100 to 1000 lines", ["verify", "-q", "100.yaml"], ["verify", "-q", "1000.yaml"]
    )


def pasted_rows(folder):
    cases = sorted((ROOT / "tests" / "reading" / "code" / "cases").glob("*.yaml"))
    measured = [ratio("verify", "-q", case, runs=2, statuses=(0, 1, 2)) for case in cases]
    yield command_row("`verify -q`, the slowest case of pasted code", measured, 5, 300)
    head = "system: newton\nsplit: {S: [a, b]}\nsequence: S\nsolvers:\n  S: |\n"
    for n in (100, 1000):
        substep = f"    for (int i = 0; i < n; i++) q[i] += dt/{n}*p[i];\n"
        (folder / f"c{n}.yaml").write_text(head + substep * n)
    yield scaling_row("`new`, 100 to 1000 loops in C", ["new", "c100.yaml"], ["new", "c1000.yaml"])


def written_rows(folder):
    """Pasted code, carried values, implicit lines and tableaux."""
    cases = (
        case for name in ("written", "carried", "implicit") for case in CASES.glob(f"{name}/*")
    )
    yield command_row(
        "`verify -q`, the slowest written, carried or implicit case",
        [sharp(case, runs=2) for case in cases],
        5,
        300,
    )
    yield from pasted_rows(folder)
    code = """
import json, numpy, nodepy
rule = nodepy.runge_kutta_method.loadRKM("PD8")
print(json.dumps({x: numpy.array(getattr(rule, x), float).tolist() for x in "Ab"}))"""
    tableau = json.loads(subprocess.check_output([sys.executable, "-c", code]))
    (folder / "pd8.yaml").write_text(in_lines({"tableau": tableau}))
    yield command_row(
        "`verify -q`, the 13 stages of Prince and Dormand", [sharp("pd8.yaml")], 10, 300
    )


def python_rows(folder):
    """A function is read and verified in a new process."""
    for work, module, name, times in (
        ("BAOAB in NumPy", "adapt_numpy", "baoab", 4),
        ("`Langevin` of ASE", "adapt_ase", "langevin", 8),
    ):
        code = f"""
import sys, wordcheck
sys.path.append({str(ROOT / "tests" / "libraries")!r})
from {module} import {name} as run
assert wordcheck.verify(wordcheck.from_python(run, system="langevin", expect={{"weak": 2}})).ok"""
        (seconds, megabytes), (baseline, _) = against([sys.executable, "-c", code], BASELINE, 3)
        yield command_row(f"`from_python`, {work}", [(seconds / baseline, megabytes)], times, 300)


def constraint_rows(folder):
    cases = CASES / "constraints"
    yield command_row(
        "`verify`, the slowest case with constraints", slowest(cases.glob("*")), 10, 300
    )
    yield command_row("`verify rattle.yaml`", slowest([cases / "rattle.yaml"]), 3, 300)


def practice_rows(folder):
    measured = ratio("rank", "--system", "newton", "--accuracy", "1e-6", runs=1)
    yield command_row("`rank --system newton --accuracy 1e-6`", [measured], 40)
    text = (CASES / "open" / "force-starts-at-zero.xml").read_text()
    atom = '<Value x="-{0}.123456789012345" y="{0}.234567890123456" z="{0}.345678901234567"/>\n'
    with (folder / "saved.xml").open("w") as file:
        before, after = text.split('<Value x="0" y="0" z="0"/>')
        file.writelines(chain([before], map(atom.format, range(100_000)), [after]))
    work = "`verify`, an integrator saved with 100,000 atoms"
    yield command_row(work, [ratio("verify", "saved.xml", runs=2)], 15, 300)


GROUPS = {
    "basic": rows,
    "high-order": high_order_rows,
    "as-run": as_run_rows,
    "spellings": spelling_rows,
    "written": written_rows,
    "python": python_rows,
    "constraints": constraint_rows,
    "practice": practice_rows,
    "jacobian": jacobian_rows,
}


def main():
    baseline = min(once(BASELINE)[0] for _ in range(RUNS))
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores.")
    print(f'1 × is `python -c "import sympy"`: {baseline:.2f} s.\n')
    print("| work | measured | peak memory | target | |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        met = [m for name in sys.argv[1:] or GROUPS for m in GROUPS[name](Path(folder))]
        os.chdir(ROOT)
    print(f"\n{sum(met)} of {len(met)} targets met.")


if __name__ == "__main__":
    main()
