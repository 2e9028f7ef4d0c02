"""ASE and mici, as they are installed."""

from functools import partial
from pathlib import Path

import adapt_ase
import adapt_mici
import adapt_numpy
import mici
import pytest
from findings import GUIDE, check

import wordcheck


@pytest.mark.parametrize(
    ("name", "run"),
    [
        ("VelocityVerlet", adapt_ase.velocity_verlet),
        ("Langevin", adapt_ase.langevin),
        ("LangevinBAOAB", adapt_ase.langevin_baoab),
    ],
)
def test_ase(name, run):
    check("ASE", name, run)


@pytest.mark.parametrize("name", ["Leapfrog", "BCSSTwoStage", "BCSSThreeStage", "BCSSFourStage"])
def test_mici(name):
    check("mici", name, adapt_mici.adapted(getattr(mici.integrators, f"{name}Integrator")))


@pytest.mark.filterwarnings("ignore:.*fixcm")
def test_the_default_of_ase_is_refused_with_what_to_turn_off():
    with pytest.raises(wordcheck.InputError, match="fixcm=False"):
        wordcheck.from_python(partial(adapt_ase.langevin, fixcm=True), system="langevin")


def test_numpy():
    method = wordcheck.from_python(adapt_numpy.baoab, system="langevin")
    assert "each runs the same flows" in str(wordcheck.compare(method, "baoab"))


@pytest.mark.parametrize("name", ["ase", "blackjax"])
def test_the_guide_shows_the_adapters_that_are_tested(name):
    blocks = GUIDE.read_text(encoding="utf-8").split("```python\n")[1:]
    shown = [block.partition("```")[0] for block in blocks]
    text = Path(__file__).with_name(f"adapt_{name}.py").read_text(encoding="utf-8")
    assert any(block in text for block in shown)
