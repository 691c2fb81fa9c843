"""What is known about a company apart from its score, in words. The view company_standing decides it."""

from datetime import date

from finhealth_db.explaining.subject import Known, Subject, is_impaired
from finhealth_db.wording import ENGLISH, Words, has_ended, horizon_end

_BY_CAUSE = {"bankruptcy": "bankrupt", "bankrupt": "bankrupt", "merger": "merged", "merged_or_split": "merged"}


def standing_name(known: Known, words: Words = ENGLISH) -> str:
    if known["standing"] is None:
        return words.say("not_known")
    return words.say(f"standing_{_BY_CAUSE.get(known['standing_cause'], known['standing'])}")


def standing_in_words(known: Known, words: Words = ENGLISH) -> str:
    """For a company that is not active."""
    source = "by_event" if known["standing_since"] else "by_snapshot" if known["registered_on"] else "by_register"
    return words.say(
        source, standing=standing_name(known, words), date=known["standing_since"] or known["registered_on"]
    )


def notices(subject: Subject, words: Words = ENGLISH) -> dict[str, str]:
    """What a reader must know before the class, by topic, the gravest first."""
    known, filing, said = subject.known, subject.filing, {}
    words = words.about(known["country"])

    def say(topic: str, day: date | None = None) -> None:
        said[topic] = words.say(topic, date=day, as_of=known["as_of"], months=known["accounts_age_months"])

    if is_impaired(known):
        said["standing"] = standing_in_words(known, words)
        if known["legal_situation"] == "normal":
            say("register_differs")
        if filing:
            say("accounts_only")
    if known["later_event_on"]:
        say("later_event", known["later_event_on"])
    if not filing:
        say("no_accounts")
        return said
    closing_date, days = filing["closing_date"], filing["horizon_days"]
    if closing_date > known["as_of"]:
        say("later_accounts", closing_date)
        return said
    say("stale_accounts" if known["has_stale_accounts"] else "accounts_age", known["last_closing_date"])
    if known["later_closing_date"]:
        say("later_not_counted", known["later_closing_date"])
    if closing_date != known["last_closing_date"]:
        say("earlier_accounts", closing_date)
    has_rate = filing["probability"] is not None or filing["failure_rate"] is not None
    if has_rate and not is_impaired(known) and has_ended(closing_date, days, known["as_of"]):
        say("horizon_ended", horizon_end(closing_date, days))
    return said
