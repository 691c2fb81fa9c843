"""Official filings from abroad in the database."""

from abroad import DANISH_REGISTER, FILINGS


def test_every_format_is_stored_and_a_second_load_changes_nothing(db, tmp_path):
    for name in FILINGS.keys() - {"ifrs.json", "french_simplified.xml"}:
        (tmp_path / name).write_text(FILINGS[name][0], encoding="utf-8")
    (tmp_path / "register.json").write_text(DANISH_REGISTER)
    for _ in range(2):
        db.api.load(tmp_path)
        assert db.value("select count(*) from filings") == 8
    assert db.value("select count(*) from ratios where short_term_debt_ratio = 0.5") == 8
    assert db.value("select count(*) from statements where is_complete or revenue is not null") == 0
    assert db.value("select founded_on::text from companies where company_id = 'DK12345678'") == "1890-05-17"


def test_the_real_folders_load_with_no_option(db, data):
    files = {"denmark": 16, "denmark_cvr": 0, "uk": 48, "ifrs": 2, "sec": 9, "france": 39, "norway": 44}
    db.api.load(*(data / "abroad" / folder for folder in files))
    assert db.value("select count(*) from filings") == db.value("select count(*) from ratios") == sum(files.values())
    assert db.value("select count(*) from companies where company_id !~ '^(DK|GB|US|FR|NO)|^.{20}$'") == 0
    assert db.value("select count(*) from filing_extras where not auditor_remark") == 1
