"""Checks the dbt project's Jinja, which sqlfluff sees only as the SQL that comes out.

It finds long lines, macros with no header, unused macros, unknown names, and variables that hide a macro.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

import jinja2
from jinja2 import meta, nodes

PROJECT = Path(__file__).resolve().parents[1] / "dbt_project"
LONGEST_LINE = 120
# What dbt gives to a template. Add a name here when you first use it.
FROM_DBT = """
    adapter apply_grants builtins config context dbt env_var exceptions execute get_assert_columns_equivalent graph
    invocation_args_dict kwargs load_cached_relation local_md5 log model modules persist_docs post_hooks pre_hooks
    project_name render return run_hooks run_query run_started_at selected_resources should_full_refresh sql statement
    target this var
    varargs zip
"""
# Some are hooks.
CALLED_BY_DBT = re.compile(
    r"\w+__.*|attach_export|materialization|generate_(schema|alias)_name|load_csv_rows|refresh_marts|log_models_in_use"
)


def parse(text: str) -> nodes.Template:
    text = re.sub(r"materialization \w+, adapter='\w+'", "macro materialization()", text)
    text = text.replace("endmaterialization", "endmacro")
    return jinja2.Environment(extensions=["jinja2.ext.do"]).parse(text)


def problems(text: str, tree: nodes.Template, macros: set[str], used: set[str]) -> Iterator[tuple[int, str]]:
    lines = text.splitlines()
    for number, line in enumerate(lines, 1):
        if len(line) > LONGEST_LINE:
            yield number, f"the line has {len(line)} characters, and may have {LONGEST_LINE}"
    for macro in tree.find_all(nodes.Macro):
        if not lines[macro.lineno - 2].endswith("#}") and "__" not in macro.name:
            yield macro.lineno, f"{macro.name} needs a header that says what goes in and what comes out"
        if macro.name not in used and not CALLED_BY_DBT.fullmatch(macro.name):
            yield macro.lineno, f"nothing calls {macro.name}"
    unknown = meta.find_undeclared_variables(tree) - macros - set(FROM_DBT.split())
    assigned = {name.name for name in tree.find_all(nodes.Name) if name.ctx != "load"}
    for name in tree.find_all(nodes.Name):
        if name.ctx != "load" and name.name in macros:
            yield name.lineno, f"the variable {name.name} hides a macro"
        elif name.name in unknown - assigned:
            yield name.lineno, f"{name.name} is not defined"


def main() -> int:
    files = [file for folder in ("macros", "models", "tests") for file in sorted((PROJECT / folder).rglob("*.sql"))]
    texts = {file: file.read_text(encoding="utf-8") for file in files}
    trees = {file: parse(text) for file, text in texts.items()}
    macros = {macro.name for tree in trees.values() for macro in tree.find_all(nodes.Macro)}
    used = {name.name for tree in trees.values() for name in tree.find_all(nodes.Name) if name.ctx == "load"}
    found = [
        f"{file.relative_to(PROJECT.parent)}:{line}: {problem}"
        for file in files
        for line, problem in sorted(problems(texts[file], trees[file], macros, used))
    ]
    print("\n".join(found) or f"The Jinja of {len(files)} files is in order.")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
