"""What demographic indexing leaves of each cohort's pension, given its floor."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ssfund.core.ledger import Array


@dataclass(frozen=True, eq=False)
class Slide:
    """The factor on the pension of cohort c in year t. Each array is by year, then by any path.

        level(t, c) = max(aim(t), level(t − 1, c) / R(t))        level(c, c) = new(c)

    `aim` is the factor if there were no floor, and `new` that on new pensions, whose floor is the
    rise in wages. R is the factor by which a pension in payment would rise into year t, but at
    least 1, and `risen` is its running product. So level · risen is a running maximum. In years
    that the rule is not `in_force`, each level stays as it is. The effect of a rule that `ends` or
    levels off is a series of steps, and no trend that the years after a horizon could carry on.

    A rule that `spares_new` pensions has new(c) = 1, and aim(t) / aim(c) in the place of aim(t).
    """

    in_force: Array
    aim: Array
    new: Array
    risen: Array
    ends: bool
    spares_new: bool = False

    def scaled_levels(self, oldest: Array, youngest: Array) -> Iterator[Array]:
        """For each year, level · risen of its cohorts from `oldest` to `youngest`.

        Both are positions by year, and `oldest` never falls. A cohort that is yet to be eligible
        has the level of new pensions. Each array is written over by the next.
        """
        aim, new = ((factor.T * self.risen.T).T for factor in (self.aim, self.new))
        scaled = np.ones(np.broadcast_shapes(aim.shape, new.shape))
        for year, (first, last) in enumerate(zip(oldest.tolist(), youngest.tolist(), strict=True)):
            if self.in_force[year]:
                own = aim[year] / self.aim[first:year] if self.spares_new else aim[year]
                np.maximum(scaled[first:year], own, out=scaled[first:year])
            scaled[year : max(year, last) + 1] = new[year]
            yield scaled[first : last + 1]

    @cached_property
    def levels(self) -> Array:
        """The level by year and cohort, where there is one path."""
        count = len(self.aim)
        rows = self.scaled_levels(np.zeros(count, int), np.full(count, count - 1))
        return np.array([row / risen for row, risen in zip(rows, self.risen, strict=True)])
