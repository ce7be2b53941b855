"""A system of equations with its data, checked before anything is estimated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvcost.models.core.errors import ModelError, NotIdentifiedError
from pvcost.models.core.inputs import Floats, finite_array

CONSTANT = "constant"


@dataclass(frozen=True)
class Equation:
    """One linear equation of a `System`."""

    name: str
    """Its name in the results."""
    dependent: str
    """The variable on its left."""
    regressors: Sequence[str]
    """The variables on its right. A constant is added."""


@dataclass(frozen=True)
class System:
    """Linear simultaneous equations with their data, checked before anything is estimated.

    Raises
    ------
    NotIdentifiedError
        If an equation fails the rank condition or fits exactly, or the data cannot tell its terms
        or the instruments apart.
    ModelError
        If data are missing, not finite or of unequal length; if there is not one equation or
        identity for each endogenous variable; or if there are no more observations than instruments
        and equations together.

    References
    ----------
    Breitschopf, "Impact of RE Policy on Technology Costs – PV System Costs in Germany", formulas 1
        to 3, for the system of cost, demand and return that pvcost fits.
    """

    equations: Sequence[Equation]
    """The equations to estimate."""
    data: Mapping[str, ArrayLike]
    """Each variable's observations, by name. They enter as given: take logs for elasticities."""
    identities: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """Variables that are exact weighted sums of others: for each, the weights by name."""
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
        """The equations' dependent variables, then the identities', then `also_endogenous`."""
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
        """`endogenous`, then `exogenous`."""
        return self.endogenous + self.exogenous

    @cached_property
    def terms(self) -> list[tuple[str, str]]:
        """The equation and the variable of each coefficient, in order."""
        return [
            (each.name, name) for each in self.equations for name in (*each.regressors, CONSTANT)
        ]

    @cached_property
    def equation_of_term(self) -> NDArray[np.intp]:
        """For each of `terms`, the position of its equation."""
        sizes = [len(equation.regressors) + 1 for equation in self.equations]
        return np.repeat(np.arange(len(sizes)), sizes)

    @property
    def n(self) -> int:
        """How many observations there are."""
        return int(np.size(self.data[self.endogenous[0]]))

    def columns(self, names: Sequence[str]) -> Floats:
        """Gather variables into a matrix.

        Parameters
        ----------
        names
            Keys of `data`, or `constant` for a column of ones.

        Returns
        -------
        columns
            Observations by names.
        """
        values = [np.ones(self.n) if name == CONSTANT else self.data[name] for name in names]
        return np.array(values, float).reshape(len(names), self.n).T

    @cached_property
    def regressors(self) -> Floats:
        """The data on the right: observations by `terms`."""
        return self.columns([name for _, name in self.terms])

    @cached_property
    def dependents(self) -> Floats:
        """The data on the left: observations by equations."""
        return self.columns([equation.dependent for equation in self.equations])

    def projected(self, columns: Floats) -> Floats:
        """Project columns on the instruments: the first stage of 2SLS.

        Parameters
        ----------
        columns
            A vector or a matrix, with one row for each observation.

        Returns
        -------
        projected
            What the instruments explain of them, in the same shape.
        """
        basis = np.linalg.qr(self.columns(self.exogenous)).Q
        return basis @ (basis.T @ columns)

    def residuals(self, coefficients: Floats) -> Floats:
        """Work out each equation's errors at given coefficients.

        Parameters
        ----------
        coefficients
            One for each of `terms`.

        Returns
        -------
        residuals
            Left side less right: observations by equations.
        """
        membership = np.eye(len(self.equations))[self.equation_of_term]
        return self.dependents - (self.regressors * coefficients) @ membership

    def structure(self, coefficients: Floats) -> Floats:
        """Arrange coefficients as the matrix A, such that A times `variables` is the errors.

        Parameters
        ----------
        coefficients
            The last axis follows `terms`. Leading axes, such as draws, stay.

        Returns
        -------
        structure
            A row for each equation and then each identity, and a column for each of `variables`.
        """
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
        """Solve for the reduced form.

        Parameters
        ----------
        coefficients
            The last axis follows `terms`. Leading axes, such as draws, stay.

        Returns
        -------
        multipliers
            `endogenous` by `exogenous`: each one's total response to a unit change in the other.
        """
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
