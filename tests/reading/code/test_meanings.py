"""Each construct gets the meaning that its language gives it, or is refused with its line.

A case in `meanings/` has `code`, and one of these: the `lines` that do the same, which do not pass
through the reader of code; the `order` that the code has when it is run; or a `refusal`, with the
number of a line of the code and words of the cause.
"""

from pathlib import Path

import numpy as np
import pytest
import yaml
from conftest import invoke
from numerical_map import map_of

import wordcheck

FOLDER = Path(__file__).with_name("meanings")
SHARED = yaml.safe_load((FOLDER / "shared.yaml").read_text(encoding="utf-8"))
CASES = {
    f"{path.stem}: {name}": case
    for path in sorted(FOLDER.glob("*.yaml"))
    if path.stem != "shared"
    for name, case in yaml.safe_load(path.read_text(encoding="utf-8")).items()
}
READ = [name for name, case in CASES.items() if "lines" in case]
ORDERED = [name for name, case in CASES.items() if "order" in case]
REFUSED = [name for name in CASES if name not in (*READ, *ORDERED)]
_FIRST_LINE = 4  # of the code, in its file


def _file(case, solver):
    system = case.get("system", "newton")
    system = SHARED["systems"][system] if isinstance(system, str) else system
    letters = [*system["drift"], *system.get("noise", ())]
    keys = {"system": system, "split": {"S": letters}, "sequence": "S"}
    keys |= {"carried": case["carried"]} if "carried" in case else {}
    return solver + yaml.safe_dump(keys, sort_keys=False)


def with_code(case):
    code = "".join(f"      {line}\n" for line in case["code"].splitlines())
    keys = {key: case[key] for key in ("names", "language") if key in case}
    beside = "".join(f"    {line}\n" for line in yaml.safe_dump(keys).splitlines()) if keys else ""
    return _file(case, f"solvers:\n  S:\n    code: |2\n{code}{beside}").encode()


def with_lines(case):
    lines = SHARED["lines"][case["lines"]] if isinstance(case["lines"], str) else case["lines"]
    return _file(case, yaml.safe_dump({"solvers": {"S": lines}}, sort_keys=False)).encode()


@pytest.mark.parametrize("name", READ)
def test_code_is_read_as_the_lines_that_do_the_same_and_new_prints_such_lines(write, name):
    case = CASES[name]
    wanted, path = map_of(write(with_lines(case), "lines.yaml")), write(with_code(case))
    np.testing.assert_allclose(map_of(path), wanted, atol=1e-12)
    printed = invoke("new", path)
    assert printed.exit_code == 0 and "code: |" not in printed.stdout
    np.testing.assert_allclose(map_of(write(printed.stdout.encode())), wanted, atol=1e-12)


@pytest.mark.parametrize("name", ORDERED)
def test_code_gets_the_order_that_it_runs_at(write, name):
    result = wordcheck.verify(write(with_code(CASES[name])))
    assert (result.strong.order, result.strong.sharp) == (CASES[name]["order"], True)


@pytest.mark.parametrize("name", REFUSED)
def test_what_has_no_sure_meaning_is_refused_with_its_line_and_its_cause(write, name):
    line, cause = CASES[name]["refusal"]
    with pytest.raises(wordcheck.InputError) as caught:
        wordcheck.load(write(with_code(CASES[name])))
    assert cause in caught.value.cause
    assert caught.value.line == _FIRST_LINE + line - 1
