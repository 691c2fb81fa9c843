"""What a portfolio's expected loss assumes and what it leaves out, in sentences.

`debtors` are a portfolio's rows of portfolio_risk, and `total` is its row `all` of portfolio_summary.
"""

from collections import defaultdict
from typing import Any

from finhealth_db.watching.stress import BY_SCORE
from finhealth_db.wording import Words, has_ended, horizon_end

Row = dict[str, Any]


def _by_score(debtors: list[Row]) -> list[Row]:
    return [row for row in debtors if row["loss_basis"] in BY_SCORE]


def _owed(debtors: list[Row]) -> float:
    return float(sum(row["exposure"] for row in debtors))


def gaps(debtors: list[Row], total: Row, words: Words) -> list[str]:
    """A paragraph on the losses that are unknown, and one on those that rest on old accounts, if there are any."""

    def say(key: str, exposure: float) -> list[str]:
        if exposure <= 0:
            return []
        share = words.percent(exposure / total["exposure"])
        return [words.say(key, exposure=words.number(exposure, 0), share=share)]

    unscored = [row for row in debtors if row["loss_basis"] in ("no_score", "merged")]
    unknown = [
        *say("unknown_loss", total["unscored_exposure"]),
        *say("unknown_ranked", total["no_probability_exposure"]),
        *say("unknown_unscored", _owed(unscored)),
    ]
    ended = [row for row in _by_score(debtors) if has_ended(row["closing_date"], row["horizon_days"], total["as_of"])]
    ranked = [row for row in debtors if row["loss_basis"] == "no_probability"]
    stale = [row for row in _by_score(debtors) + ranked if row["has_stale_accounts"]]
    old = say("stale_exposure", _owed(stale)) + say("ended_exposure", _owed(ended))
    return [" ".join(sentences) for sentences in (unknown, old) if sentences]


def _periods(debtors: list[Row], words: Words) -> str:
    """For the debtors of one model."""
    closing_dates = [row["closing_date"] for row in debtors]
    first, last = min(closing_dates), max(closing_dates)
    name, days = words.model_name(debtors[0]["model"]), debtors[0]["horizon_days"]
    if first == last:
        return words.say("periods_one", model=name, period=words.period(first, days))
    starts = words.say("periods_many", model=name, within=words.horizon(days), first=first, last=last)
    if days is None:
        return starts
    return f"{starts} {words.say('periods_end', first=horizon_end(first, days), last=horizon_end(last, days))}"


def _level(debtor: Row, words: Words) -> str:
    """What a model's probabilities rest on, unless that is simply the failures that it was fitted on."""
    return words.say("by_class_rate") if debtor["loss_basis"] == "class_rate" else words.indicative(debtor)


def _for_one_year(total: Row, words: Words) -> str:
    if total["annual_expected_loss"] is None:
        return ""
    said = words.say("annual_loss", loss=words.number(total["annual_expected_loss"], 0))
    left_out = total["no_annual_loss_exposure"] - total["unscored_exposure"]
    if round(left_out) > 0:
        said += " " + words.say("annual_loss_leaves_out", exposure=words.number(left_out, 0))
    return said


def _lost_share(counted: list[Row], words: Words) -> str:
    assumed = [row for row in counted if row["is_loss_assumed"]]
    if not assumed:
        return words.say("loss_given")
    share = words.share(assumed[0]["loss_given_default"])
    return words.say("loss_assumed", share=share, count=len(assumed), exposure=words.number(_owed(assumed), 0))


def assumptions(debtors: list[Row], total: Row, words: Words) -> list[str]:
    """The share that is lost in a failure, each model's periods, and the loss for one year, if there is a loss."""
    counted = [row for row in debtors if row["expected_loss"] is not None]
    if not counted:
        return []
    said = [f"{words.say('loss_formula')} {_lost_share(counted, words)}"]
    by_model: dict[str, list[Row]] = defaultdict(list)
    for row in _by_score(debtors):
        by_model[row["model"]].append(row)
    for rows in by_model.values():
        said.append(f"{_periods(rows, words)} {_level(rows[0], words)}".rstrip())
    horizons = {rows[0]["horizon_days"] for rows in by_model.values()}
    if len(horizons) > 1:
        said.append(f"{words.say('mixed_horizons')} {_for_one_year(total, words)}".rstrip())
    elif horizons - {365, None}:
        said.append(_for_one_year(total, words))
    return said


def cures(debtors: list[Row], words: Words) -> list[str]:
    """For each model that gives no probability, the command that gives it one."""
    owed: dict[str, float] = defaultdict(float)
    for row in debtors:
        if row["loss_basis"] == "no_probability":
            owed[row["model"]] += row["exposure"]
    return [words.say("no_probability", model=name, exposure=words.number(total, 0)) for name, total in owed.items()]
