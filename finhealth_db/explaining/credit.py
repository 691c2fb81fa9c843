"""A company's suggested limit and its override, and both in words."""

from typing import Any

from finhealth_db.database.rows import Tables, query
from finhealth_db.database.target import Connection
from finhealth_db.wording import Words

Row = dict[str, Any]


def credit_tables(connection: Connection, company_id: str) -> Tables:
    """They follow the latest accounts and the models in use, whichever year or model is explained."""
    running = "select * from overrides where company_id = %s and state not in ('replaced', 'ended')"
    return {
        "limit": query(connection, "select * from suggested_limits where company_id = %s", [company_id]),
        "override": query(connection, running, [company_id]),
    }


def _limit(row: Row, words: Words) -> str:
    if row["limit_basis"] != "accounts":
        why = words.say(f"limit_{row['limit_basis']}")
        return words.say("no_suggested_limit" if row["suggested_limit"] is None else "no_credit", why=why)
    if not row["equity_share"] and not row["working_capital_share"]:
        return words.say("no_credit", why=words.say("limit_class", number=row["final_class"]))

    def amount(value: float | None, currency: str) -> str:
        return f"{words.number(max(value or 0, 0), 0)} {currency}"

    said = words.say(
        "suggested_limit_is",
        limit=amount(row["suggested_limit"], row["currency"]),
        equity_share=words.share(row["equity_share"]),
        equity=amount(row["tangible_equity"], row["accounts_currency"]),
        capital_share=words.share(row["working_capital_share"]),
        capital=amount(row["working_capital"], row["accounts_currency"]),
        date=row["closing_date"],
        number=row["final_class"],
    )
    notes = [words.say(f"limit_{code}") for code in (row["assumed"] or "").split(",") if code]
    return " ".join([said, *notes])


def override_in_words(row: Row, words: Words) -> str:
    said = words.say(
        "override_is", number=row["override_class"], author=row["author"], date=row["ends_on"], reason=row["reason"]
    )
    notes = [] if row["state"] == "holds" else [words.say(f"override_{row['state']}")]
    if row["needs_review"]:
        notes.append(words.say("override_review"))
    return " ".join([said, *notes])


def credit_in_words(tables: Tables, words: Words) -> list[str]:
    overrides = [override_in_words(row, words) for row in tables["override"].records()]
    return overrides + [_limit(row, words) for row in tables["limit"].records()]
