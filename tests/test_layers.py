"""The rules of docs/architecture.md that can be read off the source."""

import ast
from graphlib import TopologicalSorter

from conftest import ROOT

LAYERS = [
    "algebra",
    "equation",
    "stages",
    "model",
    "engine",
    "analysis",
    "reading",
    "writing",
    "report",
    "api",
    "cli",
]
TREES = {
    path.relative_to(ROOT / "wordcheck"): ast.parse(path.read_text(encoding="utf-8"))
    for path in (ROOT / "wordcheck").rglob("*.py")
}


def test_a_folder_imports_only_from_those_below_it():
    edges = {
        (path.parts[0], node.module.split(".")[1])
        for path, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module.startswith("wordcheck.")
    }
    ranks = [(LAYERS.index(a), LAYERS.index(b)) for a, b in edges if {a, b} <= set(LAYERS)]
    assert ranks and all(importer >= imported for importer, imported in ranks)


def test_nothing_executes_text():
    calls = (n.func for tree in TREES.values() for n in ast.walk(tree) if isinstance(n, ast.Call))
    names = {getattr(call, "id", None) or getattr(call, "attr", None) for call in calls}
    assert "tokenize" in names
    assert not names & {"eval", "exec", "sympify", "parse_expr", "lambdify", "S", "unsafe_load"}


def top_level_imports(tree):
    for node in (node for node in tree.body if isinstance(node, ast.ImportFrom)):
        yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def test_no_modules_import_each_other_in_a_circle():
    modules = {".".join(("wordcheck", *p.with_suffix("").parts)): t for p, t in TREES.items()}
    graph = {name: {*top_level_imports(tree)} & modules.keys() for name, tree in modules.items()}
    assert len([*TopologicalSorter(graph).static_order()]) == len(modules)


def test_no_question_knows_the_kinds_of_solver():
    """`simulate` is the independent check, and so has its own way to run each.

    `model` makes the lines that stand for a step with carried values.
    """
    kinds = ("wordcheck.stages.rule", "wordcheck.stages.lines", "wordcheck.stages.any_method")
    users = {
        path.parts[: 1 + (path.parts[0] == "analysis")]
        for path, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module.startswith(kinds)
    }
    assert users == {("stages",), ("model",), ("reading",), ("writing",), ("analysis", "simulate")}
