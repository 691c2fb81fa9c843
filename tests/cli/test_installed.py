"""The package as users install it: outside the checkout, and with no network."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from datetime import date

import pytest
from helpers import OFFLINE, ROOT


def run(*command, stderr=subprocess.PIPE, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=stderr, text=True, **options)
    assert done.returncode == 0, (done.stdout, done.stderr)
    return done.stdout


def install(package, site):
    """Returns the content of each file of the package."""
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--target", site]
    run(sys.executable, "-m", "pip", "install", *options, package)
    files = [file for file in (site / "finhealth_db").rglob("*") if file.is_file() and file.suffix != ".pyc"]
    return {file.relative_to(site): file.read_bytes() for file in files}


@pytest.mark.slow
def test_a_wheel_and_a_git_url_install_the_same_files_and_demo_and_score_work_from_them(folder):
    source, site = folder / "source", folder / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__"))
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, source)
    for step in ("init", "add .", "-c user.name=test -c user.email=test@example.com commit -m Test"):
        run("git", *step.split(), cwd=source)
    assert install(*folder.glob("*.whl"), site) == install(f"git+{source.as_uri()}", folder / "from git")
    examples = shutil.copytree(source / "examples/filings", folder / "filings")
    shutil.rmtree(source)
    shutil.copy(OFFLINE / "sitecustomize.py", site)
    installed = set(site.rglob("*"))

    # -S keeps the checkout, which a .pth file names, off the path.
    paths = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    env = os.environ | {"PYTHONPATH": paths, "XDG_DATA_HOME": str(folder / "data"), "PYTHONDONTWRITEBYTECODE": "1"}

    def finhealth(*arguments, **options):
        return run(sys.executable, "-S", site / "bin/finhealth", *arguments, env=env, cwd=folder, **options)

    shown = finhealth("demo", stderr=subprocess.STDOUT)
    assert "Example Bakery" in shown
    assert "Warning" not in shown
    assert {file.name for file in (folder / "finhealth-demo").iterdir()} == {
        "company.html",
        "model.html",
        "portfolio.html",
        "portfolio.xlsx",
    }
    assert "On synthetic failures" in (folder / "finhealth-demo/model.html").read_text()
    # Some debtors have no accounts or are too small for the model, which the portfolio report must say.
    for name, notices in {"company": [], "portfolio": ["The loss on 25,441"]}.items():
        page = (folder / f"finhealth-demo/{name}.html").read_text()
        assert f"Situation on {date.today()}" in page
        assert re.findall(r'class="notice[^>]*>(.{0,18})', page) == notices
    assert "Example Haulage" in finhealth("score", examples)
    count = ["sql", "select count(*) from financial_health", "--format", "csv"]
    assert finhealth(*count).split() == ["count", "7"]
    assert int(finhealth(*count, "--demo").split()[1]) > 30000
    assert set(site.rglob("*")) == installed
