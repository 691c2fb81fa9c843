"""The commands and code in the docs run, and what the pages show is true."""

import os
import re
import subprocess

import pandas as pd
import pytest
from helpers import PATH, ROOT, copy_projects, libpq_variables

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
OTHER_PAGES = [ROOT / "CONTRIBUTING.md", ROOT / "examples/README.md", *(ROOT / "dbt_project/models").rglob("README.md")]
RUNNERS = {
    "sh": ["bash", "-euc"],
    "bash": ["bash", "-euc"],
    "sql": ["finhealth", "sql", "--"],
    "python": ["python", "-c"],
}
BLOCK = re.compile(r"^ *```(\w+)\n(.*?)^ *```", re.DOTALL | re.MULTILINE)


def blocks(page):
    """Each block's language and text."""
    return BLOCK.findall(page.read_text())


def prose(page):
    return BLOCK.sub("", page.read_text())


def is_runnable(language, block):
    """The two set-up scripts are what CI itself runs, and the benchmarks take too long."""
    return language in RUNNERS and not block.startswith(("./run", "python benchmarks/"))


def words(text):
    """The lines of a table, without the padding and the rules."""
    return [line.split() for line in text.splitlines() if line.strip("─ ")]


@pytest.fixture
def managed_db(embedded):
    yield from embedded.lend(None)


def write_polish_source(data, folder):
    """The shared copy has 13 of the source's 64 ratios. This puts them back in their places."""
    table = pd.read_csv(data / "labelled/poland_5year.csv")
    numbers = [1, 2, 3, 4, 6, 7, 9, 10, 26, 29, 40, 44, 46]
    ratios = table.iloc[:, 3:].set_axis(numbers, axis=1).reindex(columns=range(1, 65))
    header = "".join(f"@attribute Attr{number} numeric\n" for number in ratios)
    rows = ratios.assign(failed=table.failed).to_csv(header=False, index=False, na_rep="?")
    (folder / "5year.arff").write_text(f"@relation 5year\n{header}@attribute class {{0,1}}\n@data\n{rows}")


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(is_runnable(*block) for block in blocks(page))], ids=lambda page: page.name
)
def test_what_a_page_shows_runs(request, db, managed_db, registers, tmp_path, page):
    """In a tutorial, a block of text is part of what the command before it prints. A fetch goes to the stand-ins."""
    copy_projects(tmp_path)
    registers["NO"].add(2022, company="NO915330193")
    registers["DK"].add(2022, company="DK15231599")
    if page.name == "fetching.md":
        db.api.load(pd.DataFrame([{"company_id": "NO915330193", "portfolio": "trade", "exposure": 1000}]))
    if page.name == "tutorial-fitting.md":
        write_polish_source(request.getfixturevalue("data"), tmp_path)
    env = os.environ | {"FINHEALTH_DB": db.url, "PATH": PATH, "MANAGED_DB": managed_db.url} | libpq_variables(db.url)
    for language, block in blocks(page):
        if is_runnable(language, block):
            done = subprocess.run([*RUNNERS[language], block], cwd=tmp_path, env=env, capture_output=True, text=True)
            assert done.returncode == 0, block + done.stdout + done.stderr
        elif language == "text" and page.name.startswith("tutorial"):
            assert [line for line in words(block) if line not in words(done.stdout)] == [], done.stdout


@pytest.mark.slow
def test_the_daily_script_writes_the_news_also_when_a_register_fails(db, registers, tmp_path):
    bank, centre = registers["BE"], registers["NO"]
    (script,) = [block for language, block in blocks(DOCS / "fetching.md") if language == "bash"]
    db.api.load(pd.DataFrame({"company_id": [bank.first, centre.first], "portfolio": "trade", "exposure": 1000}))
    env = os.environ | {"FINHEALTH_DB": db.url, "PATH": PATH}

    def morning():
        status = subprocess.run(["bash", "-c", script], cwd=tmp_path, env=env, capture_output=True).returncode
        return status, (tmp_path / "digest.txt").read_text()

    assert morning() == (0, "")
    bank.key = "another"
    centre.companies[centre.first] = {"konkurs": True, "konkursdato": "2024-03-04"}
    status, digest = morning()
    assert (status, "FJORDFISK AS" in digest) == (1, True)
    assert "FINHEALTH_BE_KEY" in (tmp_path / "outcomes.txt").read_text()


@pytest.mark.slow
def test_the_compiled_score_is_the_one_that_a_build_makes(db):
    """PostgreSQL prints both queries in its own layout. To mend the page, follow its last section."""
    pieces = {}
    for language, block in blocks(DOCS / "compiled-score.md"):
        if language == "pgsql":
            name, text = block.removeprefix("-- ").split("\n", 1)
            pieces[name] = re.sub(r"<\w+>", lambda earlier: pieces[earlier[0]], text)
    db.rows("call activate_model('altman_z_prime', 1)")
    db.api.build()
    db.rows(f"create view shown as {pieces['<branch>']}")
    built = "select definition from pg_views where viewname ~ '^scores__part_' and definition ~ 'altman_z_prime'"
    assert db.value("select pg_get_viewdef('shown')") == db.value(built)


def test_the_tutorial_quotes_the_example_filing():
    (quoted,) = [block for language, block in blocks(DOCS / "tutorial.md") if language == "csv"]
    lines = (ROOT / "examples/filings/consult_bakery_2022.csv").read_text().splitlines()
    assert set(quoted.splitlines()) <= set(lines)


def test_the_lineage_names_only_views_that_exist():
    drawn = set(re.findall(r"\b(?:int|stg|nbb|dn)_[a-z0-9_]+", (DOCS / "lineage.svg").read_text()))
    assert "int_amounts" in drawn
    assert drawn <= {file.stem for file in (ROOT / "dbt_project/models").rglob("*.sql")}


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES + OTHER_PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    def is_broken(link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        return not target.exists() or (anchor and anchor not in anchors(target))

    assert list(filter(is_broken, re.findall(r"\]\(([^):]+)\)", prose(page)))) == []


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\(docs/([\w-]+\.md)", (ROOT / "README.md").read_text()))
    assert linked == {page.name for page in DOCS.glob("*.md")}
