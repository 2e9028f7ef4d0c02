"""The integrators of ASE."""

from ase import units
from ase.md.langevin import Langevin
from ase.md.langevinbaoab import LangevinBAOAB
from ase.md.verlet import VelocityVerlet


def velocity_verlet(q, p, h, steps, probe):
    atoms = probe.atoms(q, p)
    VelocityVerlet(atoms, h).run(steps)
    return atoms.get_positions(), atoms.get_momenta()


def langevin(q, p, h, steps, probe, fixcm=False):
    atoms, kelvin = probe.atoms(q, p), probe.kT / units.kB
    options = {"friction": probe.gamma, "rng": probe.rng, "fixcm": fixcm}
    Langevin(atoms, h, temperature_K=kelvin, **options).run(steps)
    return atoms.get_positions(), atoms.get_momenta()


def langevin_baoab(q, p, h, steps, probe):
    atoms, kelvin = probe.atoms(q, p), probe.kT / units.kB
    LangevinBAOAB(atoms, h, temperature_K=kelvin, T_tau=1 / probe.gamma, rng=probe.rng).run(steps)
    return atoms.get_positions(), atoms.get_momenta()
