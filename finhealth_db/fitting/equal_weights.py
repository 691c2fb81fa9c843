"""A simple-intuitive model (Ooghe, Spaenjers and Vandermoere 2005): the mean of ratios squeezed to 0..1.

The paper's mean is high for the healthy. Every fitted score is high for the risky, so ours is 1 less that mean.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from finhealth_db.arrays import Flags, Floats
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.metrics import classifications, own_direction
from finhealth_db.regression.estimate import Estimate
from finhealth_db.regression.terms import INTERCEPT

LOGIT_PREFIX = "ooghe_logit_"


def estimate_equal_weights(
    features: pd.DataFrame, failed: Flags, signs: Mapping[str, int], weights: Floats
) -> Estimate:
    """A feature with no sign takes its own direction in the training rows."""
    terms = [INTERCEPT]
    for name in map(str, features):
        values = features[name].to_numpy(float)
        is_risky = (signs.get(name) or own_direction(failed, values, weights)) > 0
        if not name.startswith(LOGIT_PREFIX):
            terms.append(f"falling({name})" if is_risky else f"rising({name})")
        elif is_risky:
            raise FinhealthError(f"{name} has the paper's sign built in. Leave out its --direction.")
        else:
            terms.append(name)
    count = len(terms) - 1
    coefficients = np.r_[1, np.full(count, -1 / count)]
    return Estimate(terms, coefficients, np.full(len(terms), np.nan))


def least_error_cutoff(failed: Flags, risk: Floats, weights: Floats) -> Floats:
    """Halfway between the last filing that passes and the first that does not."""
    first_failing = classifications(failed, risk, weights)["least_error"].cutoff
    passing = risk[risk < first_failing]
    return np.array([(passing.max() + first_failing) / 2] if len(passing) else [])
