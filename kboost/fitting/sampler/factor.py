"""The state of one factor in a chain, and its update."""

import math
from collections.abc import Mapping

import numpy as np

from kboost.fitting.sampler.conditionals import draw_coefficients, draw_effects, draw_shape
from kboost.fitting.sampler.design import (
    GROUP_SHAPES,
    NO_DIFFERENCE,
    OWN_SHAPE,
    SHRUNK,
    TRAIT_SCALE,
    Design,
)
from kboost.fitting.sampler.exposures import Link
from kboost.fitting.sampler.kernels import add_up, gamma_evidence, log_linear, multiply
from kboost.model.arrays import Floats, Ints

STUDENT_FREEDOM = 2


class FactorState:
    """A factor's parameters. Its units are the people, or the ties, that its rows name."""

    def __init__(self, design: Design, link: Link) -> None:
        self.design = design
        self.seen, units = np.unique(link.units, return_inverse=True)
        self.link = Link(link.rows, units.astype(np.int32))
        self.features = design.features[self.seen]
        self.groups = {name: groups[self.seen] for name, (groups, _) in design.groups.items()}
        self.is_shrunk = np.array([prior is SHRUNK for prior in design.priors])
        self.prior_means = np.array([prior.mean if prior else 0.0 for prior in design.priors])
        deviations = [prior.deviation if prior else TRAIT_SCALE for prior in design.priors]
        self.prior_variances = np.square(deviations)

        self.coefficients = self.prior_means.copy()
        self.by_covariates = log_linear(self.features, self.coefficients)
        self.group_effects = {name: np.ones(size) for name, (_, size) in design.groups.items()}
        self.group_shapes = dict.fromkeys(design.groups, NO_DIFFERENCE)
        self.own = np.ones(len(self.seen))
        self.own_shape = OWN_SHAPE.median
        self.own_posterior = (self.own, self.own)  # the shape and rate that `own` was drawn from

    def update(
        self, random: np.random.Generator, expected: Floats, hits: Floats, odds: Mapping[str, float]
    ) -> None:
        """Draw the parameters anew, and bring the rows' expected hits up to date.

        `odds` are the prior odds that the groups of each trait differ.
        """
        counts = add_up(hits, *self.link, len(self.seen))
        before = np.maximum(add_up(expected, *self.link, len(self.seen)), 0)
        change = self._update_coefficients(random, counts, before)
        for trait in self.groups:
            change *= self._update_groups(random, trait, odds[trait], counts, before * change)
        if self.design.has_own_effects:
            change *= self._update_own(random, counts, before * change)
        multiply(expected, *self.link, change)

    def values_for(self, units: Ints) -> Floats:
        """The factor of any people or ties. An own effect that is not known is 1."""
        values = log_linear(self.design.features[units], self.coefficients)
        for trait, (groups, _) in self.design.groups.items():
            values *= self.group_effects[trait][groups[units]]
        own = np.ones(len(self.design.features))
        own[self.seen] = self.own
        return values * own[units]

    def mean_log(self) -> float:
        return float(np.log(self.values_for(self.seen)).mean())

    def _update_coefficients(
        self, random: np.random.Generator, counts: Floats, expected: Floats
    ) -> Floats:
        # Student's prior is a normal one whose variance is drawn too.
        squares = STUDENT_FREEDOM * TRAIT_SCALE**2 + self.coefficients[self.is_shrunk] ** 2
        freedom = STUDENT_FREEDOM + 1
        self.prior_variances[self.is_shrunk] = squares / random.chisquare(freedom, len(squares))
        old = self.by_covariates
        prior = (self.prior_means, self.prior_variances)
        self.coefficients = draw_coefficients(
            random, self.features, self.coefficients, prior, counts, expected / old
        )
        self.by_covariates = log_linear(self.features, self.coefficients)
        return self.by_covariates / old

    def _update_groups(
        self, random: np.random.Generator, trait: str, odds: float, counts: Floats, expected: Floats
    ) -> Floats:
        groups, old = self.groups[trait], self.group_effects[trait]
        counts = np.bincount(groups, counts, len(old)).astype(float)
        exposures = np.bincount(groups, expected, len(old)) / old
        shapes = (NO_DIFFERENCE, *GROUP_SHAPES)
        evidence = np.array([gamma_evidence(shape, counts, exposures) for shape in shapes])
        evidence[1:] += math.log(odds * self.design.group_odds / len(GROUP_SHAPES))
        shape = shapes[(evidence + random.gumbel(size=len(shapes))).argmax()]  # a weighted draw
        self.group_shapes[trait] = shape
        self.group_effects[trait] = draw_effects(random, shape, counts, exposures)
        return (self.group_effects[trait] / old)[groups]

    def _update_own(self, random: np.random.Generator, counts: Floats, expected: Floats) -> Floats:
        old = self.own
        exposures = expected / old
        self.own_shape = draw_shape(random, self.own_shape, OWN_SHAPE, counts, exposures)
        self.own = draw_effects(random, self.own_shape, counts, exposures)
        self.own_posterior = (self.own_shape + counts, self.own_shape + exposures)
        return self.own / old
