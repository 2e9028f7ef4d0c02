"""What a function is handed: masses, a force and draws, all of which are watched."""

from collections.abc import Callable
from math import prod, sqrt
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from wordcheck.errors import InputError

Array = NDArray[np.float64]
Shape = int | tuple[int, ...] | None
MOST_CALLS = 20_000  # of the force, or for draws, in one run
SINGLE = (
    "the function computes in single precision, whose rounding would pass for an error of the "
    "method: run it in float64, and with JAX set jax_enable_x64"
)


class PathStep(NamedTuple):
    """The increment of a Brownian path over one step, and its two Lévy areas."""

    W: Array
    H: Array
    K: Array


class Probe:
    """The system that `run(q, p, h, steps, probe)` is to integrate.

    `mass` is an array like q, and `gamma` and `kT` are floats.
    """

    def __init__(
        self,
        mass: Array,
        gamma: float,
        kT: float,
        force: Callable[[Array], Array],
        draw: Callable[[int], Array],
    ) -> None:
        self.mass, self.gamma, self.kT = mass.copy(), gamma, kT
        self.rng: np.random.Generator = _Generator(self)
        self._size, self._force, self._draw = len(mass), force, draw
        self._calls = self._drawn = 0
        self._kinds: dict[int, str] = {}  # the draws that were declared to be of the path
        self._refusal: InputError | None = None  # JAX wraps what a callback raises

    def _refuse(self, cause: str) -> NoReturn:
        self._refusal = InputError(cause)
        raise self._refusal

    def _count(self) -> None:
        self._calls += 1
        if self._calls > MOST_CALLS:
            self._refuse(
                f"the function has called the force, or drawn, {MOST_CALLS:,} times in a few "
                "steps: an iteration to a tolerance cannot be read, so fix its number of rounds"
            )

    def _force_at(self, q: Any) -> Array:
        self._count()
        if (q := np.asarray(q)).dtype == np.float32:
            self._refuse(SINGLE)
        if q.size != self._size:
            self._refuse(f"the force takes all {self._size} positions at once, and got {q.size}")
        return self._force(q.astype(float).ravel()).reshape(q.shape).copy()

    def force(self, q: Any) -> Any:
        """The force at these positions, in their shape. It works under JAX too."""
        if not type(q).__module__.startswith("jax"):
            return self._force_at(q)
        import jax

        return jax.pure_callback(self._force_at, jax.ShapeDtypeStruct(q.shape, q.dtype), q)

    def potential(self, q: Any) -> Any:
        """A potential whose gradient under JAX is minus the force. Its value is always zero."""
        if not type(q).__module__.startswith("jax"):
            return 0.0
        import jax

        def zero(x: Any) -> Any:
            return jax.numpy.zeros((), x.dtype)

        def change(at: Any, along: Any) -> Any:
            return zero(at[0]), -jax.numpy.sum(self.force(at[0]) * along[0])

        potential = jax.custom_jvp(zero)
        potential.defjvp(change)
        return potential(q)

    def normal(self, shape: Shape = None) -> Any:
        """Standard normal numbers. They fill one array like q after another."""
        self._count()
        sizes = () if shape is None else tuple(map(int, np.atleast_1d(shape)))
        first, self._drawn = self._drawn, self._drawn + prod(sizes)
        arrays = range(first // self._size, -(-self._drawn // self._size))
        stream = np.concatenate([np.empty(0), *map(self._draw, arrays)])
        numbers = stream[first % self._size :][: prod(sizes)]
        if len(sizes) == 2 and sizes[0] == self._size:  # a column for each array
            return numbers.reshape(sizes[::-1]).T.copy()
        return float(numbers[0]) if shape is None else numbers.reshape(sizes)

    def brownian(self, h: float, shape: Shape = None) -> PathStep:
        """New draws, declared to be W, H and K of the path over one step of length h."""
        self._kinds |= {self._drawn // self._size + k: kind for k, kind in enumerate("WHK")}
        return PathStep(*(self.normal(shape or self._size) * sqrt(h / n) for n in (1, 12, 720)))

    def atoms(self, q: Array, p: Array) -> Any:
        """An `Atoms` of ASE with these positions and momenta, and these masses and this force."""
        from ase import Atoms
        from ase.calculators.calculator import Calculator

        force = self.force

        class Probing(Calculator):
            implemented_properties = ["energy", "forces"]  # noqa: RUF012

            def calculate(self, atoms: Any = None, *args: Any, **kwargs: Any) -> None:
                super().calculate(atoms, *args, **kwargs)
                self.results = {"energy": 0.0, "forces": force(atoms.get_positions())}

        atoms = Atoms(positions=np.reshape(q, (-1, 3)), masses=self.mass[::3], calculator=Probing())
        atoms.set_momenta(np.reshape(p, (-1, 3)))
        return atoms


class _Generator(np.random.Generator):
    """It hands out the draws of a probe."""

    def __init__(self, probe: Probe) -> None:
        super().__init__(np.random.PCG64(0))
        self._probe = probe

    def standard_normal(self, size: Any = None, dtype: Any = float, out: Any = None) -> Any:
        if np.dtype(dtype) == np.float32:
            self._probe._refuse(SINGLE)
        if out is None:
            return self._probe.normal(size)
        out[...] = self._probe.normal(out.shape)
        return out

    def normal(self, loc: Any = 0.0, scale: Any = 1.0, size: Any = None) -> Any:
        shape = np.broadcast(loc, scale).shape if size is None else size
        return loc + scale * self._probe.normal(None if shape == () else shape)

    def spawn(self, n_children: int) -> list[np.random.Generator]:
        return [self] * n_children

    def random(self, *args: Any, **kwargs: Any) -> NoReturn:
        self._probe._refuse(
            "the function draws numbers that are not normal, as a Metropolis test does: "
            "only normal draws can be read"
        )

    uniform = integers = choice = random
