"""Results as text: tables, CSV, JSON and plots. There is no mathematics here."""

from dataclasses import replace
from importlib import import_module

from wordcheck.analysis.result import Result
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Line, Sheet, given_up_note, ranges_text

# The module that reports each kind of result.
_REPORTERS = {
    "Comparison": "compare.tables",
    "Conditions": "conditions",
    "Explanation": "explain",
    "Invariance": "invariant.density",
    "ModifiedEquation": "modified",
    "Ranking": "rank",
    "Refinement": "refine",
    "Simulation": "simulate",
    "Solutions": "solve",
    "Stability": "stability",
    "Verification": "verify.report",
    "Words": "words",
}


def report_of(result: Result) -> Report:
    """The report of any result, with what must be said about its methods and its limits."""
    report: Report = import_module(f"{__name__}.{_REPORTERS[type(result).__name__]}").report(result)
    remarks = []
    for name, _, program, stand_in in result.subjects:
        remarks += (
            [f"{name}: {x}" for x in (program.sentence, *program.findings)] if program else []
        )
        if stand_in:
            remarks.append(
                f"This is for {ranges_text(stand_in)} only; --index gives another range."
            )
    if type(result).__name__ == "Verification" or not (remarks or result.given_up):
        return report
    unique = tuple(dict.fromkeys(remarks))
    before = [*(Line(text, "unsure") for text in unique), *([GAP] if unique else [])]

    def framed(sheet: Sheet) -> Sheet:
        gap = [GAP] if result.given_up else []
        return [*before, *given_up_note(result.given_up), *gap, *sheet]

    return replace(
        report,
        sheet=framed(report.sheet),
        in_full=report.in_full and framed(report.in_full),
        document={**report.document, **({"given_up": result.given_up} if result.given_up else {})},
        remarks=unique,
    )
