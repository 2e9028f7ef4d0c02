"""Exact strong and weak order conditions for splitting integrators.

Only the names in `__all__` are public. They are imported on first use, so that the command
line starts quickly.

>>> import wordcheck
>>> result = wordcheck.verify("baoab")
>>> str(result.strong.order), str(result.weak.order), result.ok
('1', '2', True)
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wordcheck.analysis.compare.comparison import Comparison
    from wordcheck.analysis.conditions import Conditions
    from wordcheck.analysis.explain.explanation import Explanation
    from wordcheck.analysis.invariant.invariance import Invariance
    from wordcheck.analysis.modified import ModifiedEquation
    from wordcheck.analysis.rank.ranking import Ranking
    from wordcheck.analysis.refine.refinement import Refinement
    from wordcheck.analysis.result import Result
    from wordcheck.analysis.simulate.results import Simulation
    from wordcheck.analysis.solve.solver import Solutions
    from wordcheck.analysis.stability import Stability
    from wordcheck.analysis.verify.verdict import Claim, Condition, Verification
    from wordcheck.analysis.words import Words
    from wordcheck.api.choosing import compare, invariant, rank, stability
    from wordcheck.api.designing import conditions, refine, solve
    from wordcheck.api.explaining import explain, modified, words
    from wordcheck.api.loading import from_openmm, from_python, load
    from wordcheck.api.simulating import simulate
    from wordcheck.api.verifying import verify
    from wordcheck.engine.orders.order import Order
    from wordcheck.errors import InputError, Undecided
    from wordcheck.model.method import Method

__version__ = "0.1.0"
__all__ = [
    "Claim",
    "Comparison",
    "Condition",
    "Conditions",
    "Explanation",
    "InputError",
    "Invariance",
    "Method",
    "ModifiedEquation",
    "Order",
    "Ranking",
    "Refinement",
    "Result",
    "Simulation",
    "Solutions",
    "Stability",
    "Undecided",
    "Verification",
    "Words",
    "compare",
    "conditions",
    "explain",
    "from_openmm",
    "from_python",
    "invariant",
    "load",
    "modified",
    "rank",
    "refine",
    "simulate",
    "solve",
    "stability",
    "verify",
    "words",
]
_HOMES = {
    "api.loading": "load from_openmm from_python",
    "api.verifying": "verify",
    "api.explaining": "explain modified words",
    "api.choosing": "compare invariant rank stability",
    "api.designing": "conditions refine solve",
    "api.simulating": "simulate",
    "analysis.result": "Result",
    "analysis.verify.verdict": "Claim Condition Verification",
    "analysis.words": "Words",
    "analysis.explain.explanation": "Explanation",
    "analysis.modified": "ModifiedEquation",
    "analysis.compare.comparison": "Comparison",
    "analysis.invariant.invariance": "Invariance",
    "analysis.rank.ranking": "Ranking",
    "analysis.stability": "Stability",
    "analysis.conditions": "Conditions",
    "analysis.refine.refinement": "Refinement",
    "analysis.solve.solver": "Solutions",
    "analysis.simulate.results": "Simulation",
    "engine.orders.order": "Order",
    "errors": "InputError Undecided",
    "model.method": "Method",
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"wordcheck.{module}"), name)
    raise AttributeError(f"module 'wordcheck' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
