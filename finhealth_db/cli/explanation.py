"""Shows the tables of `explain` to a person, as phrases and percentages."""

from typing import Any

from finhealth_db.cli.people import class_cell, right, show, tell
from finhealth_db.database.rows import Tables
from finhealth_db.explaining.credit import credit_in_words
from finhealth_db.explaining.subject import is_impaired
from finhealth_db.wording import ENGLISH, written_number

Row = dict[str, Any]
say = ENGLISH.say


def _chance(row: Row) -> str | None:
    """One figure: the company's own probability, else the failure rate of its class."""
    if is_impaired(row):
        return None
    period = ENGLISH.period(row["closing_date"], row["horizon_days"])
    if row["probability"] is not None:
        chance = f"Its probability of failure is {ENGLISH.rate(row['probability'])} {period}. {ENGLISH.indicative(row)}"
        return chance.rstrip(". ")
    if row["failure_rate"] is not None:
        return f"By the failure rate of its class, its risk is {ENGLISH.rate(row['failure_rate'])} {period}"
    return "This model ranks companies, and gives no probability of failure"


def _verdict(row: Row) -> str:
    notes = ", ".join(ENGLISH.about(row["country"]).reasons(row))
    if row["score"] is None:
        return f"No class: {notes}."
    if row["health_class"] is None:
        sentences = [f"No class: {say('too_few_for_deciles')}" if row["class_count"] else "The model has no classes"]
    else:
        name = say("by_accounts") if is_impaired(row) else ENGLISH.class_name(row)
        sentences = [f"{say('class_of', number=row['health_class'], count=row['class_count'])}, {name}"]
    if chance := _chance(row):
        sentences.append(chance)
    if notes:
        sentences.append(f"It is provisional: {notes}" if row["status"] == "provisional" else f"Not checked: {notes}")
    return ". ".join(sentences) + "."


def _compare_with_class(row: Row) -> None:
    if row["probability"] is None or row["failure_rate"] is None or is_impaired(row):
        return
    rate, within = ENGLISH.rate(row["failure_rate"]), ENGLISH.horizon(row["horizon_days"])
    tell()
    tell(say("class_comparison", number=row["health_class"], rate=rate, within=within))


def _own(own: float | None, used: float | None, unit: str) -> str:
    given, counted = ENGLISH.value(own, unit), ENGLISH.value(used, unit)
    if own is None and used is not None:
        return f"{counted}, {say('assumed')}"
    return given if given == counted else f"{given}, {say('clipped', value=counted)}"


def _effects(rows: list[Row], title: str, filing: Row, other: str) -> None:
    """`other` heads the column of the reference, which is the median company or the filing before."""
    is_change = "previous_score" in rows[0]
    digits = 2 if abs(rows[0]["effect"]) >= 0.2 else 3
    lines = [
        {
            "reason": row["explanation"],
            "measure": row["label"],
            "company": right(row["level"] or _own(row["own_value"], row["value"], row["unit"])),
            other: right(
                row["previous_level"] or _own(row["previous_own_value"], row["previous_value"], row["unit"])
                if is_change
                else say("most_common")
                if row["unit"] == "level"
                else ENGLISH.value(row["median_company"], row["unit"])
            ),
            "effect": right(ENGLISH.signed(row["effect"], digits)),
        }
        for row in rows
    ]
    show(lines, title)
    start = rows[0]["previous_score" if is_change else "reference_score"]
    ends = {"start": ENGLISH.number(start, digits), "score": ENGLISH.number(filing["score"], digits)}
    tell(say("adds_up_risky" if filing["higher_is_riskier"] else "adds_up_healthy", **ends))


def _opinion(row: Row, filed: Row) -> Row:
    has_probability = row["probability"] is not None and not is_impaired(filed)
    return {
        "model": row["model"],
        "class": class_cell(row, is_plain=is_impaired(filed)),
        "opinion": ENGLISH.class_name(row) if row["health_class"] and not is_impaired(filed) else None,
        "probability": right(ENGLISH.rate(row["probability"])) if has_probability else None,
        "period": ENGLISH.period(filed["closing_date"], row["horizon_days"]) if has_probability else None,
        "notes": ", ".join(ENGLISH.about(filed["country"]).reasons(row)),
        "level": ENGLISH.indicative(row) if has_probability else None,
    }


def show_explanation(tables: Tables) -> None:
    records = {name: rows.records() for name, rows in tables.items()}
    filed, last = records["health"][0], records["health"][-1]
    notices = {row["topic"]: row["notice"] for row in records["notices"]}
    aside = notices.pop("what_if", None)
    for notice in notices.values():
        tell(notice)
    number = written_number(filed["company_id"], filed["country"])
    name = f"{filed['company_name']} ({number})" if filed["company_name"] else number
    tell()
    if filed["closing_date"] is None:
        tell(name)
    else:
        tell(f"{name}, {say('accounts_at', date=filed['closing_date'])}, model {filed['model']}")
        for row in records["health"]:
            tell(f"{row['scenario'].capitalize()}: {_verdict(row)}" if aside else _verdict(row))
    for sentence in credit_in_words(tables, ENGLISH):
        tell(sentence)
    if aside:
        show(records["what_if"], "The what-if")
        tell(aside)
    if reasons := records["reasons"]:
        source = reasons[0]["reference_source"]
        title = ENGLISH.about(filed["country"]).say(f"against_{source}", year=reasons[0]["fiscal_year"])
        _effects(reasons, title.removesuffix("."), last, "typical" if source == "typical" else "median")
    if changes := records["since_last_year"]:
        _effects(changes, say("since", date=changes[0]["previous_closing_date"]), last, "before")
    _compare_with_class(last)
    show([_opinion(row, filed) for row in records["models"]], say("other_models"))
    show([{"date": row["event_date"], "event": row["event"].replace("_", " ")} for row in records["events"]], "Events")
