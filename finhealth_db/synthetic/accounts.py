"""Draws balanced accounts whose ratios are spread roughly as in Vivet (2011), annex 3."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from finhealth_db.arrays import Floats

Accounts = dict[str, NDArray[np.int64]]

_PERCENTILES = (0, 0.01, 0.02, 0.05, 0.25, 0.5, 0.75, 0.95, 0.98, 0.99, 1)
# For each trait: its percentiles, its weight on a common factor of health, and its likeness from year to year.
_TRAITS = {
    "log_total": (tuple(np.log([5.1e4, 5.4e4, 5.7e4, 6.6e4, 1.5e5, 3.4e5, 9e5, 5.5e6, 1.8e7, 5e7, 2e9])), 0.1, 0.995),
    "short_term_debt": ((0.001, 0.004, 0.01, 0.04, 0.19, 0.38, 0.63, 1.0, 1.36, 1.8, 4), -0.45, 0.9),
    "long_term_debt": ((0, 0, 0, -0.3, 0, 0.11, 0.35, 0.75, 0.9, 1.05, 2), -0.2, 0.95),
    "current_share": ((0.003, 0.01, 0.02, 0.05, 0.26, 0.56, 0.84, 0.99, 1, 1, 1), 0.15, 0.95),
    "cash_share": ((0, 0, 0, 0.003, 0.05, 0.22, 0.56, 0.97, 1, 1, 1), 0.55, 0.8),
    "gross_return": ((-1.2, -0.33, -0.19, -0.07, 0.04, 0.11, 0.2, 0.41, 0.55, 0.66, 1.5), 0.5, 0.6),
    "interest": ((0, 0, 0, 0.001, 0.007, 0.017, 0.032, 0.06, 0.09, 0.12, 0.3), -0.45, 0.85),
    "staff": ((0, 0, 0, -0.1, 0, 0.05, 0.26, 0.75, 1.1, 1.45, 3), -0.05, 0.97),
    "bank_share": ((0, 0, 0, 0, 0.3, 0.85, 1, 1, 1, 1, 1), 0, 0.97),
    "stock_share": ((0, 0, 0, -0.3, 0, 0, 0.35, 0.8, 0.9, 0.95, 1), -0.1, 0.97),
    "wear": ((0, 0, 0, 0.01, 0.06, 0.13, 0.24, 0.45, 0.6, 0.7, 0.9), 0.1, 0.9),
}


class Traits:
    """What each company is like, as correlated normal variables that drift from year to year."""

    def __init__(self, random: np.random.Generator, companies: int) -> None:
        self._random = random
        self._own = {name: random.standard_normal(companies) for name in ("health", *_TRAITS)}

    def advance(self) -> None:
        for name, values in self._own.items():
            likeness = _TRAITS[name][2] if name in _TRAITS else 0.85
            self._own[name] = likeness * values + np.sqrt(1 - likeness**2) * self._random.standard_normal(len(values))

    def of(self, companies: NDArray[np.intp]) -> dict[str, Floats]:
        own = {name: values[companies] for name, values in self._own.items()}
        # Companies with long debts have fewer short ones, and more fixed assets.
        own["long_term_debt"] = (
            0.66 * own["long_term_debt"] - 0.55 * own["short_term_debt"] - 0.51 * own["current_share"]
        )
        return {
            name: np.interp(ndtr(weight * own["health"] + np.sqrt(1 - weight**2) * own[name]), _PERCENTILES, spread)
            for name, (spread, weight, _) in _TRAITS.items()
        }


def draw_accounts(traits: dict[str, Floats], random: np.random.Generator) -> Accounts:
    """Amounts in cents, by rubric. Each subtotal is the exact sum of its parts."""
    total = np.rint(100 * np.exp(traits["log_total"])).astype(np.int64)

    def share(whole: NDArray[np.int64], fraction: Floats | float) -> NDArray[np.int64]:
        part: NDArray[np.int64] = np.rint(whole * fraction).astype(np.int64)
        return part

    def sometimes(chance: float | Floats, largest: float) -> Floats:
        return (random.random(len(total)) < chance) * largest * random.random(len(total)) ** 2

    a: Accounts = {"20/58": total, "10/49": total, "29/58": share(total, traits["current_share"])}
    a["21/28"] = total - a["29/58"]
    cash = share(a["29/58"], traits["cash_share"])
    a["50/53"] = share(cash, sometimes(0.2, 1))
    a["54/58"] = cash - a["50/53"]
    a["3"] = share(a["29/58"] - cash, traits["stock_share"].clip(0))
    a["490/1"] = share(a["29/58"] - cash - a["3"], sometimes(0.6, 0.1))
    a["40/41"] = a["29/58"] - cash - a["3"] - a["490/1"]

    a["42/48"] = share(total, traits["short_term_debt"])
    long_term = share(total, traits["long_term_debt"].clip(0))
    a["16"] = share(long_term, sometimes(0.15, 0.3))
    a["17"] = a["170/4"] = long_term - a["16"]
    a["172/3"] = a["173"] = share(a["17"], traits["bank_share"])
    a["42"] = np.minimum(share(a["17"], 0.2), share(a["42/48"], 0.5))
    a["43"] = a["430/8"] = share(a["42/48"] - a["42"], sometimes(0.6 * (1 - traits["cash_share"]) ** 3, 0.9))
    a["45"] = share(a["42/48"] - a["42"] - a["43"], 0.05 + sometimes(0.9, 0.5))
    a["9072"] = share(a["45"], sometimes(0.12 * (1 - traits["cash_share"]) ** 4, 0.6))
    a["9076"] = share(a["9072"], sometimes(0.5, 0.6))
    a["492/3"] = share(a["42/48"], sometimes(0.45, 0.05))
    a["17/49"] = a["17"] + a["42/48"] + a["492/3"]
    a["10/15"] = total - a["16"] - a["17/49"]
    a["100"] = share(total, 0.03 + sometimes(1, 0.4))
    a["13"] = share((a["10/15"] - a["100"]).clip(0), 0.6)
    a["14"] = a["10/15"] - a["100"] - a["13"]

    a["630"] = share(a["21/28"], traits["wear"])
    a["9901"] = share(total, traits["gross_return"]) - a["630"]
    a["62"] = share(total, traits["staff"].clip(0))
    a["9900"] = a["9901"] + a["630"] + a["62"] + share(total, 0.01)
    a["65"] = a["650"] = share(total, traits["interest"])
    a["9903"] = a["9901"] - a["65"] + share(total, sometimes(0.9, 0.03))
    a["67/77"] = a["9134"] = share(a["9903"].clip(0), 0.25)
    a["9904"] = a["9903"] - a["67/77"]
    a["694"] = a["694/7"] = share(a["9904"].clip(0), (a["14"] > 0) * sometimes(0.28, 1))
    return a
