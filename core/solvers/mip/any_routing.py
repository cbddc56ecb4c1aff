"""Asks the exact model for any routing that keeps the rules, whatever it overloads."""

import math

import numpy as np

from core.solvers.exact.amounts import exact_versions
from core.solvers.mip.arc_model import ArcModel
from core.solvers.mip.corridors import corridors_of
from core.solvers.mip.whole_sinks import solved
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control

_MOST_CHOICES = 30_000


def any_routing(arrays: Arrays, control: Control) -> tuple[list[ScaledPath] | None, bool]:
    """Returns a routing if one is found, and whether it is proved that there is none."""
    if (corridors := corridors_of(arrays, _MOST_CHOICES)) is None:
        return None, False
    model, unlimited = ArcModel(arrays), np.full(len(arrays.tails), np.inf)
    model.add_paths(corridors, unlimited)
    model.add_design(unlimited)
    table, bound = solved(model, {}, control)
    versions = exact_versions(arrays, table) if table else ()
    return next(filter(arrays.problem.is_kept_by, versions), None), bound == math.inf
