"""The types of NumPy arrays."""

from collections.abc import Sized

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
# Sampling weights, each above zero. None counts every row once.
Weights = Floats | None


def or_ones(weights: Weights, rows: Sized) -> Floats:
    return np.ones(len(rows)) if weights is None else weights
