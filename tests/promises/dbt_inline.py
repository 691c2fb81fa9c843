"""Has dbt render a piece of Jinja in a finhealth project."""

import json
import os
import subprocess
import tempfile

from helpers import PATH, STOCK_DBT, libpq_variables


def _new_process(arguments, environment, folder):
    return subprocess.run([STOCK_DBT, *arguments], env=environment, cwd=folder, capture_output=True, text=True)


def render(project, url, jinja, variables, run=_new_process):
    """A warning from our macros, such as that of a variable that is not read, is an error."""
    with tempfile.TemporaryDirectory() as scratch:
        arguments = ["compile", "--quiet", "--inline", jinja, "--vars", json.dumps(variables)]
        arguments += ["--warn-error-options", "{error: [JinjaLogWarning]}", "--no-populate-cache", "--no-write-json"]
        arguments += ["--profiles-dir", str(project), "--target-path", scratch, "--log-path", scratch]
        done = run(arguments, os.environ | {"PATH": PATH} | libpq_variables(url), project)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout
