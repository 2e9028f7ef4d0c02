"""Compare generated programs, as they really run, with the lines that wordcheck reads from them.

python tests/languages/against_compilers.py --count 700
python tests/languages/against_compilers.py --language cpp --show 17
"""

import argparse
import re
import sys
import traceback
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
import yaml
from run_lines import run_lines
from run_really import can_run, run_really
from step_programs import WRITERS, generate

import wordcheck

_BATCH = 250  # programs in one compilation unit


class Outcome(NamedTuple):
    language: str
    seed: int
    bug: str  # empty if it has none
    kind: str  # read, refused, difference or crash
    message: str = ""

    def __str__(self):
        bug = self.bug or "no bug"
        return f"{self.kind}: --language {self.language} --show {self.seed} ({bug}): {self.message}"


def compare(language, seeds):
    """Yield the outcome of each seed."""
    for first in range(0, len(seeds), _BATCH):
        programs = [generate(language, seed) for seed in seeds[first : first + _BATCH]]
        real = run_really(language, programs)
        for program in programs:
            plan = program.plan
            yield Outcome(language, plan.seed, plan.bug, *_judged(program, real[plan.seed]))


def _judged(program, real):
    try:
        read = run_lines(program.plan, program.file)
    except wordcheck.InputError as refusal:
        return "refused", refusal.cause
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return "crash", f"{error!r} at {place.filename}:{place.lineno}"
    tolerance = 2e-6 if program.is_single else 1e-11
    for name, really, as_read in zip(("mean", "covariance"), _law(real), _law(read), strict=True):
        gap = np.abs(really - as_read).max()
        if not gap <= tolerance * max(1, np.abs(really).max()):  # also if it is NaN
            return "difference", f"the {name} after two steps is off by {gap:.2g}"
    return "read", ""


def _law(rows):
    """The mean and the covariance, which do not change if the reader rotates the draws."""
    responses = rows[1:] - rows[0]
    return rows[0], responses.T @ responses


def failures(outcomes):
    return [x for x in outcomes if x.kind in ("difference", "crash")]


def share_read(outcomes):
    """The share of the programs without a bug that were read rightly."""
    correct = [x for x in outcomes if not x.bug]
    return sum(x.kind == "read" for x in correct) / max(len(correct), 1)


def counts(outcomes):
    found = Counter((bool(x.bug), x.kind) for x in outcomes)
    kinds = Counter(x.kind for x in outcomes)
    return (
        f"bug-free {found[False, 'read']} read, {found[False, 'refused']} refused; "
        f"buggy {found[True, 'read']} read, {found[True, 'refused']} refused; "
        f"{kinds['difference']} differences; {kinds['crash']} crashes"
    )


def refusals(outcomes):
    """Group the refusals by their message, without what it quotes. The commonest come first."""
    groups = defaultdict(list)
    for outcome in (x for x in outcomes if x.kind == "refused"):
        groups[re.sub(r"'.*'|`.*?`|\d+", "…", outcome.message)].append(outcome)
    return [*map(_refusal, sorted(groups.values(), key=len, reverse=True))]


def _refusal(group):
    examples = ", ".join(f"{x.language} {x.seed}" for x in group[:3])
    return f"{len(group):5}  {group[0].message}  [{examples}]"


class _Dumper(yaml.SafeDumper):
    def represent_str(self, text):
        return self.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)


_Dumper.add_representer(str, _Dumper.represent_str)


def shown(language, seed):
    """The method file of a program, as YAML."""
    program = generate(language, seed)
    title = f"# {language} {seed}: {program.plan.scheme}, {program.plan.bug or 'no bug'}\n"
    return title + yaml.dump(program.file, Dumper=_Dumper, sort_keys=False, default_flow_style=None)


def _options():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=100, help="programs for each language")
    parser.add_argument("--first-seed", type=int, default=0, help="an odd seed has a bug")
    parser.add_argument("--language", choices=[*WRITERS], help="all three, if it is left out")
    parser.add_argument("--show", type=int, metavar="SEED", help="print this method file")
    parser.add_argument("--source", action="store_true", help="with --show, print what is run")
    return parser.parse_args()


def main():
    options, outcomes = _options(), []
    languages = [options.language] if options.language else [*WRITERS]
    if (seed := options.show) is not None:
        texts = (generate(x, seed).source if options.source else shown(x, seed) for x in languages)
        print("---\n".join(texts), end="")
        return 0
    for language in languages:
        if not can_run(language):
            print(f"{language}: skipped, since its compiler is missing")
            continue
        found = [*compare(language, range(options.first_seed, options.first_seed + options.count))]
        print(f"{language}: {counts(found)}", flush=True)
        outcomes += found
    print(f"all: {counts(outcomes)}; {share_read(outcomes):.1%} of the bug-free are read")
    sections = {
        "Refusals of buggy programs": refusals(x for x in outcomes if x.bug),
        "Refusals of bug-free programs": refusals(x for x in outcomes if not x.bug),
        "Failures": failures(outcomes),
    }
    for title, lines in sections.items():
        if lines:
            print(f"\n{title}:", *lines, sep="\n")
    return int(bool(failures(outcomes)))


if __name__ == "__main__":
    sys.exit(main())
