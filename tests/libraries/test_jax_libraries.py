"""BlackJAX, jax-md and Diffrax, as they are installed. `make test-libraries` runs these."""

import adapt_blackjax
import adapt_diffrax
import adapt_jax_md
import diffrax
import pytest
from blackjax.mcmc import integrators
from findings import check


@pytest.mark.parametrize("name", ["velocity_verlet", "mclachlan", "yoshida", "omelyan"])
def test_blackjax(name):
    check("BlackJAX", name, adapt_blackjax.adapted(getattr(integrators, name)))


@pytest.mark.parametrize("name", ["nve", "nvt_langevin"])
def test_jax_md(name):
    check("jax-md", name, getattr(adapt_jax_md, name))


@pytest.mark.parametrize("name", ["ALIGN", "ShOULD", "QUICSORT"])
def test_diffrax(name):
    check("Diffrax", name, adapt_diffrax.adapted(getattr(diffrax, name)()))
