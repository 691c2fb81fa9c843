"""Has dbt render a piece of Jinja in a finhealth project."""

import json
import os
import subprocess
import tempfile

from helpers import PATH, libpq_variables


def render(project, url, jinja, variables):
    """A warning from our macros, such as that of a variable that is not read, is an error."""
    with tempfile.TemporaryDirectory() as scratch:
        command = ["dbt", "compile", "--quiet", "--inline", jinja, "--vars", json.dumps(variables)]
        command += ["--warn-error-options", "{error: [JinjaLogWarning]}", "--no-populate-cache", "--no-write-json"]
        command += [
            "--project-dir",
            project,
            "--profiles-dir",
            project,
            "--target-path",
            scratch,
            "--log-path",
            scratch,
        ]
        environment = os.environ | {"PATH": PATH} | libpq_variables(url)
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout
