"""Shows the results of a credit manager's commands to a person."""

from typing import Any

from rich.text import Text

from finhealth_db.cli.people import money, right, show, tell, who
from finhealth_db.database.rows import Rows, Tables
from finhealth_db.progress import log
from finhealth_db.reports import provision
from finhealth_db.watching.provision import MOVEMENTS, grouped
from finhealth_db.wording import ENGLISH

Row = dict[str, Any]
say = ENGLISH.say
LINES_SHOWN = 20


def _cents(amount: float) -> Text:
    return right(ENGLISH.number(amount))


def _in_portfolio(row: Row, rows: list[Row]) -> Row:
    """The portfolio is named only if the table has several."""
    return {"portfolio": row["portfolio"] if rows[0]["portfolio"] != rows[-1]["portfolio"] else None} | who(row)


def show_unmatched(found: Rows) -> None:
    rows = found.records()
    if not rows:
        tell("Every debtor has accounts.")
        return
    lines, before = [], None
    for row in rows:
        debtor = _in_portfolio(row, rows) | {"exposure": money(row["exposure"])}
        likeness = row["likeness"] and right(ENGLISH.percent(row["likeness"], 0))
        candidate = {"candidate": row["candidate_id"], "its name": row["candidate_name"], "likeness": likeness}
        lines.append((dict.fromkeys(debtor) if debtor == before else debtor) | candidate)
        before = debtor
    show(lines)
    tell()
    tell(
        "Nothing is linked by its name. `finhealth match CUSTOMER COMPANY` links one. For the others, load their accounts."
    )


def _ageing(row: Row) -> Row:
    share = right(ENGLISH.percent(row["provision"] / row["exposure"])) if row["exposure"] else None
    amounts = {"exposure": _cents(row["exposure"]), "provision": _cents(row["provision"]), "share": share}
    return {"days past due": say(f"bucket_{row['bucket']}"), "debtors": money(row["debtors"])} | amounts


def show_movement(row: Row) -> None:
    if row["since"] is None:
        tell()
        tell(say("no_close"))
        return
    names = {"opening": say("movement_opening", date=row["since"])}
    names |= {name: say(f"movement_{name}") for name in (*MOVEMENTS, "closing")}
    show([{"movement": text, "provision": _cents(row[name])} for name, text in names.items()], say("movement"))


def _line(row: Row) -> Row:
    return who(row) | {
        "days past due": say(f"bucket_{row['bucket']}"),
        "exposure": _cents(row["exposure"]),
        "probability": right(ENGLISH.rate(row["probability"])),
        "lost": right(ENGLISH.share(row["loss_given_default"])),
        "provision": _cents(row["provision"]),
        "rests on": say(f"basis_{row['basis']}"),
    }


def show_provision(tables: Tables) -> None:
    lines, ageing, movement = (
        grouped(tables[name].records(), "portfolio") for name in ("provisions", "ageing", "movement")
    )
    for name, own in lines.items():
        total = ageing[name][-1]
        amounts = f"{total['provision']:,.2f} {total['currency']} on an exposure of {total['exposure']:,.2f}"
        tell(f"Portfolio {name}, ledger of {total['ledger_date']}: a provision of {amounts}.")
        for sentence in provision.reconciliation(total, ENGLISH) + provision.assumptions(own, ENGLISH):
            tell(sentence)
        show(list(map(_ageing, ageing[name])), say("by_age"))
        show_movement(movement[name][0])
        owing = sorted((line for line in own if line["exposure"]), key=lambda line: -line["provision"])
        show(list(map(_line, owing[:LINES_SHOWN])), say("largest_provisions"))
        if len(owing) > LINES_SHOWN:
            log.info("The first %s of %s lines. --format csv gives them all.", LINES_SHOWN, f"{len(owing):,}")
        tell()
    first = tables["provisions"].records()[0]
    tell(f"{say('provision_rule', date=first['as_of'])} {say('provision_policy')}")


def _limit(row: Row) -> Row:
    is_over = row["headroom"] is not None and round(row["headroom"], 2) < 0
    why = None if row["limit_basis"] == "accounts" else say(f"limit_{row['limit_basis']}")
    return {
        "class": row["final_class"] and right(f"{row['final_class']} of {row['class_count']}"),
        "exposure": money(row["exposure"]),
        "overdue": money(row["overdue_exposure"] or None),
        "limit": money(row["credit_limit"]),
        "headroom": Text(ENGLISH.number(row["headroom"], 0), "bold red", justify="right")
        if is_over
        else money(row["headroom"]),
        "suggested": money(row["suggested_limit"]),
        "note": why or ("old accounts" if "stale_accounts" in (row["assumed"] or "") else None),
    }


def show_limits(limits: Rows) -> None:
    rows = limits.records()
    show([_in_portfolio(row, rows) | _limit(row) for row in rows])
    tell()
    tell(f"Amounts are in {rows[0]['currency']}. The suggestion is a rule of thumb: edit its shares in limit_shares.")


def show_overrides(overrides: Rows) -> None:
    if not overrides.rows:
        tell("There is no override.")
    show(
        [
            who(row)
            | {"class": row["override_class"], "model's": row["health_class"], "until": row["ends_on"]}
            | {"state": row["state"].replace("_", " "), "review": "needed" if row["needs_review"] else None}
            | {"author": row["author"], "reason": row["reason"]}
            for row in overrides.records()
        ]
    )
