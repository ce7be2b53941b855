"""A system of equations with its data, checked before anything is estimated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvcost.models.errors import ModelError, NotIdentifiedError
from pvcost.models.inputs import Floats, finite_array

CONSTANT = "constant"


@dataclass(frozen=True)
class Equation:
    name: str
    dependent: str
    regressors: Sequence[str]
    """A constant is added."""


@dataclass(frozen=True)
class System:
    equations: Sequence[Equation]
    data: Mapping[str, ArrayLike]
    identities: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """Variables that are exact weighted sums of others."""
    also_endogenous: Sequence[str] = ()
    """Endogenous variables that no equation has on its left, such as a market's price."""

    def __post_init__(self) -> None:
        if missing := [name for name in self.variables if name not in (*self.data, CONSTANT)]:
            raise ModelError(f"there are no data for {', '.join(missing)}")
        if len({len(finite_array(self.data[name], name)) for name in self.variables[:-1]}) > 1:
            raise ModelError("the variables differ in length")
        if len(self.endogenous) != len(self.equations) + len(self.identities):
            raise ModelError("there must be one equation or identity for each endogenous variable")
        self._require_identified()
        # With fewer, the likelihood has no maximum (Sargan, 1975).
        if self.n <= (needed := len(self.exogenous) + len(self.equations)):
            raise ModelError(
                f"{len(self.equations)} equations with {len(self.exogenous)} instruments need "
                f"more than {needed} observations, and there are {self.n}"
            )
        self._require_variation()

    @cached_property
    def endogenous(self) -> list[str]:
        left = (equation.dependent for equation in self.equations)
        return list(dict.fromkeys([*left, *self.identities, *self.also_endogenous]))

    @cached_property
    def exogenous(self) -> list[str]:
        """The instruments. The constant is last."""
        right = [*(each.regressors for each in self.equations), *self.identities.values()]
        names = dict.fromkeys(name for names in right for name in names)
        return [name for name in names if name not in self.endogenous] + [CONSTANT]

    @property
    def variables(self) -> list[str]:
        return self.endogenous + self.exogenous

    @cached_property
    def terms(self) -> list[tuple[str, str]]:
        """The equation and the variable of each coefficient, in order."""
        return [
            (each.name, name) for each in self.equations for name in (*each.regressors, CONSTANT)
        ]

    @cached_property
    def equation_of_term(self) -> NDArray[np.intp]:
        sizes = [len(equation.regressors) + 1 for equation in self.equations]
        return np.repeat(np.arange(len(sizes)), sizes)

    @property
    def n(self) -> int:
        return int(np.size(self.data[self.endogenous[0]]))

    def columns(self, names: Sequence[str]) -> Floats:
        values = [np.ones(self.n) if name == CONSTANT else self.data[name] for name in names]
        return np.array(values, float).reshape(len(names), self.n).T

    @cached_property
    def regressors(self) -> Floats:
        return self.columns([name for _, name in self.terms])

    @cached_property
    def dependents(self) -> Floats:
        return self.columns([equation.dependent for equation in self.equations])

    def projected(self, columns: Floats) -> Floats:
        """What the instruments explain of them."""
        basis = np.linalg.qr(self.columns(self.exogenous)).Q
        return basis @ (basis.T @ columns)

    def residuals(self, coefficients: Floats) -> Floats:
        membership = np.eye(len(self.equations))[self.equation_of_term]
        return self.dependents - (self.regressors * coefficients) @ membership

    def structure(self, coefficients: Floats) -> Floats:
        """A, such that A times `variables` is the errors. Leading axes of `coefficients` stay."""
        place = self.variables.index
        matrix = np.zeros((*coefficients.shape[:-1], len(self.endogenous), len(self.variables)))
        matrix[..., self.equation_of_term, [place(name) for _, name in self.terms]] = -coefficients
        for row, equation in enumerate(self.equations):
            matrix[..., row, place(equation.dependent)] = 1
        for row, (total, weights) in enumerate(self.identities.items(), len(self.equations)):
            matrix[..., row, place(total)] = 1
            matrix[..., row, list(map(place, weights))] = -np.array(list(weights.values()))
        return matrix

    def multipliers(self, coefficients: Floats) -> Floats:
        """The reduced form: each endogenous variable's response to each exogenous one."""
        left, right = np.split(self.structure(coefficients), [len(self.endogenous)], axis=-1)
        return np.asarray(-np.linalg.solve(left, right), float)

    def _require_identified(self) -> None:
        """The rank condition, which holds for almost all coefficients if for arbitrary ones."""
        arbitrary = self.structure(np.random.default_rng(0).uniform(0.2, 0.9, len(self.terms)))
        for equation, row in zip(self.equations, arbitrary, strict=False):
            excluded = arbitrary[:, row == 0]
            if (np.linalg.matrix_rank(excluded) if excluded.size else 0) < len(arbitrary) - 1:
                raise NotIdentifiedError(
                    f"the equation for {equation.name} is not identified: it must leave out more "
                    "of the variables that move the other equations"
                )

    def _require_variation(self) -> None:
        if not _has_full_rank(self.columns(self.exogenous)):
            raise NotIdentifiedError(
                "an instrument is constant, or follows exactly from the others"
            )
        for number, equation in enumerate(self.equations):
            own = self.regressors[:, self.equation_of_term == number]
            if not _has_full_rank(self.projected(own)):
                raise NotIdentifiedError(f"the terms of {equation.name} cannot be told apart")
            if not _has_full_rank(np.column_stack([own, self.dependents[:, number]])):
                raise NotIdentifiedError(f"the equation for {equation.name} is an exact identity")


def _has_full_rank(columns: Floats) -> bool:
    lengths = np.linalg.norm(columns, axis=0)
    return bool(lengths.all() and np.linalg.cond(columns / lengths) < 1e8)
