"""Shows the results of the daily commands to a person."""

from itertools import groupby
from typing import Any

from rich.text import Text

from finhealth_db.cli.people import class_cell, money, right, show, tell, who
from finhealth_db.database.rows import Rows, Tables
from finhealth_db.progress import log
from finhealth_db.reports import expected_loss
from finhealth_db.watching.stress import BY_SCORE
from finhealth_db.watching.watchlist import fold
from finhealth_db.wording import ENGLISH

Row = dict[str, Any]
say = ENGLISH.say
DEBTORS_SHOWN, FILINGS_SHOWN = 20, 50


def _standing(row: Row) -> Text | None:
    return Text(say(f"standing_{row['standing']}"), "bold red") if row["standing"] not in (None, "active") else None


def _class(row: Row, models: set[str]) -> Row:
    """The model is named only if the table has several."""
    is_impaired = row.get("standing") not in (None, "active") or row.get("severity") == 1
    return {
        "model": row["model"] if len(models) > 1 and row["health_class"] else None,
        "class": class_cell(row, is_plain=is_impaired),
        "override": row["final_class"] if row.get("final_class") not in (None, row["health_class"]) else None,
    }


def _models(rows: list[Row]) -> set[str]:
    return {row["model"] for row in rows if row["health_class"]}


def show_found(found: Rows) -> None:
    rows = found.records()
    models = _models(rows)
    show(
        [
            who(row)
            | {"postcode": row["postal_code"], "sector": row["sector"] and say(f"sector_{row['sector']}")}
            | {"accounts": row["fiscal_year"], **_class(row, models), "standing": _standing(row)}
            for row in rows
        ]
    )


def show_watchlist(flags: Rows, everything: bool) -> None:
    folded = fold(flags, ENGLISH)
    rows = folded.grave + (folded.minor if everything else [])
    models = _models(rows)
    show(
        [
            {"severity": row["severity"], **who(row), "accounts": row["fiscal_year"], **_class(row, models)}
            | {"exposure": money(row["exposure"]), "overdue": money(row["overdue_exposure"] or None)}
            | {"why": ", ".join(row["flags"])}
            for row in rows
        ]
    )
    if not rows:
        tell(say("no_warning"))
    if folded.minor and not everything:
        tell()
        tell(f"{folded.minor_in_words} --all lists them.")


def _group(row: Row, has_several_models: bool) -> Row:
    member = row["member"]
    name = member if member.isdigit() else say("no_class" if member == "no class" else f"standing_{member}")
    return {"model": row["model"] if has_several_models and member.isdigit() else None, "class": name} | _totals(row)


def _totals(row: Row) -> Row:
    line, is_stressed = {}, "exposure_as_filed" in row
    for column in ("companies", "exposure", "expected_loss"):
        heading = column.replace("_", " ")
        line[heading] = money(row[f"{column}_as_filed" if is_stressed else column])
        if is_stressed:
            line[f"stressed {heading.split()[-1]}"] = money(row[column])
    return line


def _debtor(row: Row, models: set[str]) -> Row:
    line = who(row) | {"accounts": row["fiscal_year"]}
    if "not_stressed" in row:
        line |= _class(row | {"health_class": row["health_class_as_filed"], "outlook": None}, models)
        line |= {"stressed class": class_cell(row, is_plain=bool(_standing(row))), "exposure": money(row["exposure"])}
        line |= {"expected loss": money(row["expected_loss_as_filed"]), "stressed loss": money(row["expected_loss"])}
        return line | {"note": _standing(row) or (row["not_stressed"] and "not stressed")}
    probability = (
        right(ENGLISH.rate(row["applied_probability"])) if row["loss_basis"] in (*BY_SCORE, "override") else None
    )
    line |= _class(row, models) | {"probability": probability}
    line |= {"exposure": money(row["exposure"]), "expected loss": money(row["expected_loss"])}
    return line | {"note": _standing(row) or _note_on_loss(row)}


def _note_on_loss(debtor: Row) -> str | None:
    if debtor["loss_basis"] == "override":
        return "override"
    if debtor["status"] == "no_filing":
        return "no accounts"
    notes = {"no_score": "no score", "no_probability": "loss unknown", "class_rate": "class rate"}
    return notes.get(debtor["loss_basis"], "indicative" if debtor["assumed_rate"] else None)


def _loss(total: Row) -> str:
    if total["expected_loss"] is None:
        return "expected loss unknown"
    if total.get("expected_loss_as_filed") is None:
        return f"expected loss {total['expected_loss']:,.0f}"
    return f"expected loss {total['expected_loss_as_filed']:,.0f} as filed and {total['expected_loss']:,.0f} stressed"


def _headline(total: Row) -> str:
    debtors = "1 debtor" if total["companies"] == 1 else f"{total['companies']:,} debtors"
    exposure = f"exposure {total['exposure']:,.0f} {total['currency']}"
    return f"Portfolio {total['portfolio']} as of {total['as_of']}: {debtors}, {exposure}, {_loss(total)}."


def _caveats(debtors: list[Row], total: Row) -> list[str]:
    sentences = expected_loss.gaps(debtors, total, ENGLISH)
    later = sum(1 for row in debtors if row["later_closing_date"])
    if later:
        sentences.append(f"Accounts that closed after the as-of date are not used. Debtors that have them: {later:,}.")
    overdue = sum(row["overdue_exposure"] for row in debtors)
    if overdue:
        sentences.append(f"The expected loss ignores that {overdue:,.0f} is past due. `finhealth provision` counts it.")
    return sentences + expected_loss.assumptions(debtors, total, ENGLISH) + expected_loss.cures(debtors, ENGLISH)


def show_portfolio(tables: Tables) -> None:
    summary = tables["summary"].records()
    for number, (name, group) in enumerate(groupby(tables["debtors"].records(), lambda row: row["portfolio"])):
        debtors, groups = list(group), [row for row in summary if row["portfolio"] == name]
        total, models = next(row for row in groups if row["dimension"] == "all"), _models(debtors)
        for _ in range(2 if number else 0):
            tell()
        for sentence in [_headline(total), *_caveats(debtors, total)]:
            tell(sentence)
        classes = [row for row in groups if row["dimension"] == "class"]
        classes.sort(key=lambda row: (0, row["model"], int(row["member"])) if row["member"].isdigit() else (1, "", 0))
        show([_group(row, len(models) > 1) for row in classes], say("by_class"))
        if countries := [row for row in groups if row["dimension"] == "country"]:
            show([{"country": ENGLISH.country(row["member"])} | _totals(row) for row in countries], say("by_country"))
        owners = [row for row in tables["groups"].records() if row["portfolio"] == name] if "groups" in tables else []
        lines = [{"group": row["group_id"], "name": row["group_name"]} | _totals(row) for row in owners]
        show(lines, say("groups"), DEBTORS_SHOWN)
        title = "Debtors" if len(debtors) <= DEBTORS_SHOWN else f"The first {DEBTORS_SHOWN} debtors"
        show([_debtor(row, models) for row in debtors[:DEBTORS_SHOWN]], f"{title}, by expected loss and exposure")
        if len(debtors) > DEBTORS_SHOWN:
            log.info("--format csv gives every debtor.")


def _news(row: Row, models: set[str]) -> Row:
    if row["portfolio"]:
        heading = "past due" if row["change"] == "overdue" else "over by"
        facts = {"portfolio": row["portfolio"], "ledger": row["happened_on"], heading: money(row["amount"])}
    elif row["event"]:
        what = row["event"].replace("_", " ")
        if row["kind"] == "register":
            what += " (register)"
        facts = {"date": row["happened_on"], "what": what, "standing": _standing(row)}
    else:
        has_moved = row["change"] in ("downgrade", "upgrade")
        facts = {"accounts": row["happened_on"], "from": row["previous_class"] if has_moved else None}
        notes = []
        if row["kind"] == "correction":
            notes.append("correction")
        if row["change"] == "lost_class":
            notes.append("lost its class")
        facts |= _class(row, models) | {"note": _standing(row) or ", ".join(notes)}
    return who(row) | facts | {"exposure": money(row["exposure"])}


def show_changes(news: Rows, since: str) -> None:
    """With no news it prints nothing on standard output, so that a scheduler can send no mail."""
    rows = news.records()
    if not rows:
        log.info("Nothing has changed since %s.", since)
        return
    sections = {
        "Failures and other changes of standing": ("standing",),
        "Other events": ("event",),
        "Breached limits": ("over_limit",),
        "Arrears": ("overdue",),
        "Moves to a worse class": ("downgrade", "lost_class"),
        "Moves to a better class": ("upgrade",),
        "Other new filings": ("correction", "filing"),
    }
    parted = {title: [row for row in rows if row["change"] in kinds] for title, kinds in sections.items()}
    tell(
        f"Since {since}: "
        + ", ".join(f"{title.lower()}: {len(part):,}" for title, part in parted.items() if part)
        + "."
    )
    models = _models(rows)
    for title, part in parted.items():
        # Of the bad news only arrears are cut short, since each ledger repeats them.
        shown = part[:FILINGS_SHOWN] if title in ("Arrears", "Moves to a better class", "Other new filings") else part
        heading = f"{title} (the first {len(shown)} of {len(part):,})" if len(shown) < len(part) else title
        show([_news(row, models) for row in shown], heading, limit=None)
