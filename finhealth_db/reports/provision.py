"""What a provision rests on and assumes, in sentences. `lines` are one portfolio's rows of the view provisions."""

from typing import Any

from finhealth_db.watching.provision import added_up, grouped
from finhealth_db.wording import Words

Row = dict[str, Any]
_ASSUMED = (
    *("items_without_rate", "fallback_probability", "loss_given_default", "stale_accounts", "indicative_level"),
    "no_due_date",
)


def by_basis(lines: list[Row]) -> list[Row]:
    """The largest provision first."""
    rows = [
        {"basis": basis, "debtors": len({line["company_id"] for line in own})} | added_up(own, "exposure", "provision")
        for basis, own in grouped((line for line in lines if line["exposure"]), "basis").items()
    ]
    return sorted(rows, key=lambda row: -row["provision"])


def reconciliation(total: Row, words: Words) -> list[str]:
    """For the row `all` of the ageing. Nothing if the exposure is the ledger's total."""
    if not total["in_credit"]:
        return []
    amounts = {
        "exposure": total["exposure"],
        "credit": -total["in_credit"],
        "total": total["exposure"] + total["in_credit"],
    }
    return [words.say("reconciles", **{name: words.number(amount) for name, amount in amounts.items()})]


def assumptions(lines: list[Row], words: Words) -> list[str]:
    said = []
    for code in _ASSUMED:
        own = [line for line in lines if code in (line["assumed"] or "").split(",")]
        exposure = added_up(own, "exposure")["exposure"]
        if exposure or (own and code == "items_without_rate"):
            said.append(
                words.say(
                    f"assumes_{code}",
                    exposure=words.number(exposure, 0),
                    count=len({line["company_id"] for line in own}),
                    probability=words.rate(own[0]["probability"]),
                    share=words.share(own[0]["loss_given_default"]),
                )
            )
    if all(line["matrix_rate"] is None for line in lines):
        said.append(words.say("no_matrix"))
    return said
