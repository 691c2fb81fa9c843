"""The table that says what became of each subject."""

from finhealth_db.database.rows import Rows
from finhealth_db.fetching.visit import Visit
from finhealth_db.readers.company_numbers import has_wrong_check_digit

# The gravest first. The first three make the command fail.
OUTCOMES = ("failed", "refused", "bad_id", "no_register", "unknown", "no_data", "no_filings", "updated", "unchanged")
FAILURES = OUTCOMES[:3]
_NAMED = 3
_NO_REGISTER = (
    "It is no number of a register that we can ask. Give one such as BE0405404273, DK15231599, GB09113928,"
    " NO915330193 or US0001640147, or an LEI."
)
_NO_NUMBER = "It has no number in a register that we can ask."


def _outcome(visit: Visit) -> str:
    subject = visit.subject
    if subject.register is None:
        return "bad_id" if subject.is_typed else "no_register"
    if visit.failures:
        return "failed"
    if visit.refusals:
        return "refused"
    if not visit.is_known:
        return "unknown"
    lacks_newest = visit.without_data and visit.without_data[-1] is visit.listed[-1]
    if lacks_newest and not visit.has_many_owners:
        return "no_data"
    if visit.stored:
        return "updated"
    return "unchanged" if visit.listed else "no_filings"


def _without_data(visit: Visit, why: str) -> str:
    """The newest are named, since the class then rests on older accounts, or on ones that were corrected."""
    if not visit.without_data[0].filed_on:
        return f"{why}."
    if visit.has_many_owners:
        return f"{why}: {len(visit.without_data):,} of the filings."
    named = []
    for filing in visit.without_data[::-1][:_NAMED]:
        named.append(f"the {'correction' if filing.is_correction else 'filing'} of {filing.filed_on}")
    if len(visit.without_data) > _NAMED:
        named.append(f"and {len(visit.without_data) - _NAMED} older")
    return f"{why}: {', '.join(named)}."


def _notes(visit: Visit, outcome: str) -> str:
    subject = visit.subject
    notes = list(dict.fromkeys([*visit.failures, *visit.refusals]))[:_NAMED] + visit.notes[:_NAMED]
    if subject.register is None:
        notes.append(_NO_REGISTER if subject.is_typed else _NO_NUMBER)
    elif visit.without_data:
        notes.append(_without_data(visit, subject.register.no_data))
    if outcome == "unknown":
        notes.append("The register has no such company, or no accounts of it.")
    if outcome in ("bad_id", "no_register", "unknown", "no_filings") and has_wrong_check_digit(subject.name):
        notes.append("Its check digits are wrong.")
    return " ".join(note[0].upper() + note[1:] for note in notes)


def outcomes(visits: list[Visit]) -> Rows:
    rows = []
    for visit in sorted(visits, key=lambda visit: OUTCOMES.index(_outcome(visit))):
        register, outcome = visit.subject.register, _outcome(visit)
        code = register.service.code if register else None
        rows.append((visit.subject.name, code, outcome, visit.downloaded, visit.stored, _notes(visit, outcome)))
    return Rows(["subject", "register", "outcome", "files", "stored", "notes"], rows)
