"""The commands and code in the docs run, and their links lead somewhere."""

import os
import re
import subprocess

import pytest
from helpers import PATH, ROOT, copy_projects, libpq_variables

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def is_runnable(block):
    """The two set-up scripts are what CI itself runs, and the benchmarks take too long."""
    return not block.startswith(("./run", "python benchmarks/"))


@pytest.fixture
def managed_db(embedded):
    yield from embedded.lend(None)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(map(is_runnable, blocks(page, "(?:sh|bash|sql|python)")))],
    ids=lambda page: page.name,
)
@pytest.mark.slow
def test_what_a_page_shows_runs(db, managed_db, tmp_path, page):
    copy_projects(tmp_path)
    env = os.environ | {"FINHEALTH_DB": db.url, "PATH": PATH, "MANAGED_DB": managed_db.url} | libpq_variables(db.url)
    runners = {"(?:sh|bash)": ["bash", "-euc"], "sql": ["finhealth", "sql", "--"], "python": ["python", "-c"]}
    for language, runner in runners.items():
        for block in filter(is_runnable, blocks(page, language)):
            done = subprocess.run([*runner, block], cwd=tmp_path, env=env, capture_output=True, text=True)
            assert done.returncode == 0, block + done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^):#]+)[^):]*\)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
